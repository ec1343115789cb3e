"""Shares of a whole as the user wrote them, for the inverse map to compositions and histograms."""

import numpy as np

from objspace.kit import Floats

SAME_TOTAL = 0.01  # how far the totals of a table with rounded entries may be from each other
SMALLEST_SHARE = 1e-300


def shares_of_logs(logs: Floats) -> Floats:
    """Positive shares whose logarithms are these, but for a constant in each row."""
    parts = np.exp(logs - logs.max(axis=1, keepdims=True)).clip(SMALLEST_SHARE)
    return np.asarray(parts / parts.sum(axis=1, keepdims=True))


def unsmoothed(shares: Floats, smoothing: float) -> Floats:
    """The shares that give these when `smoothing` is added to each. One that would be negative is zero."""
    parts = (shares * (1 + shares.shape[1] * smoothing) - smoothing).clip(0)
    return np.asarray(parts / parts.sum(axis=1, keepdims=True))


def shared_total(totals: Floats) -> float:
    """The total that all the observations have, such as 100. If they differ it is 1, since no model predicts it."""
    usual = float(np.median(totals))
    return usual if np.abs(totals - usual).max() <= SAME_TOTAL * usual else 1.0
