"""Cells -> one object for each time."""
