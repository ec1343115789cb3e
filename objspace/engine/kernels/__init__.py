"""The compiled loops: SIMD registers, the FFT, and lagged products."""
