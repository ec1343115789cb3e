"""Distances -> ADCV -> statistic -> null distribution. Nothing here knows a space.

Throughout, `xi` is (n - k) V_n(k) at the lags k = 1, 2, ..., along the last axis, in the units of the
rescaled distances that `Centred` holds.
"""
