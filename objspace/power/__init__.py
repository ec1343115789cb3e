"""Power studies: models by spaces by tests."""
