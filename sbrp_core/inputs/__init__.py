"""Bytes, then tables, then a validated district."""
