"""Read a series from a file: delimited text, xlsx, npy or npz, or the Human Mortality Database's tables."""

from objspace.io.reading import Data, read

__all__ = ["Data", "read"]
