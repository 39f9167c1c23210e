"""Hostile scenarios, and what survives them."""
