"""Series -> validated objects -> distance matrix, in a space that is found by name."""
