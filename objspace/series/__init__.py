"""Conversion: any container becomes a `Series` here, once."""
