"""The What-ifs page: a new what-if, the comparison, today's routes and the list of plans."""
