"""Spaces that are made of others: products, and maps."""
