"""The compiled loops: the FFT, and lagged products."""
