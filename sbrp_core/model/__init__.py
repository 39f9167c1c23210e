"""Districts, plans and the rules. Times are seconds, and clock times count from midnight."""
