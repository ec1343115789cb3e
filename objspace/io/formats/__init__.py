"""Bytes -> cells."""
