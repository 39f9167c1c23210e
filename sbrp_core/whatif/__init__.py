"""Plans made from other plans: solved again, edited by hand, uploaded, and compared."""
