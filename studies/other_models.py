"""Kinds of dependence that the paper does not have. Only SEASONAL was seen while the adaptive test was designed."""

from functools import partial

import numpy as np

from objspace import simulate


def recursion(step, lag, n, rng, noise=lambda rng, size: rng.normal(size=size)):
    """y_t = step(y_{t-lag}, y_{t-1}, e_t, e_{t-1})"""
    e = noise(rng, n + 200)
    y = e.astype(float)
    for t in range(lag, len(y)):
        y[t] = step(y[t - lag], y[t - 1], e[t], e[t - 1])
    return y[-n:]


def switching(n, rng, scale, shift):
    """Two hidden regimes that last 20 steps on average."""
    regime = np.cumsum(rng.random(n) < 0.05) % 2
    return rng.normal(size=n) * scale**regime + shift * regime


def counts(n, rng):
    """INAR(1): each of the last count survives with probability 0.2, and Poisson(1) arrive."""
    y = [1]
    for _ in range(n + 50):
        y.append(rng.binomial(y[-1], 0.2) + rng.poisson(1))
    return np.array(y[-n:])


def correlation_drift(n, rng):
    """Pairs with unit variances, whose correlation wanders."""
    rho, e = np.tanh(0.5 * simulate.var(n, rng, dim=1, rho=0.95)), rng.normal(size=(2, n))
    return np.column_stack([e[0], rho * e[0] + np.sqrt(1 - rho**2) * e[1]])


def one_of_ten(n, rng):
    """One AR(1) component with coefficient 0.5, among nine of noise."""
    return np.column_stack([simulate.var(n, rng, dim=1, rho=0.5), rng.normal(size=(n, 9))])


def noisy_logistic_map(n, rng):
    x = [rng.uniform(0.1, 0.9)]
    for _ in range(n + 50):
        x.append(3.99 * x[-1] * (1 - x[-1]))
    return np.array(x[-n:]) + 0.3 * rng.normal(size=n)


def heavy(rng, size):
    return rng.standard_t(1.5, size)


SEASONAL = {"y = 0.4 y[t-12] + e": partial(recursion, lambda past, y, e, _: 0.4 * past + e, 12)}
UNSEEN = {
    "y = -0.35 y[t-24] + e": partial(recursion, lambda past, y, e, _: -0.35 * past + e, 24),
    "y = 0.3 y[t-5] + e": partial(recursion, lambda past, y, e, _: 0.3 * past + e, 5),
    "MA(1), 0.2": partial(recursion, lambda past, y, e, last: e + 0.2 * last, 1),
    "MA(1), 0.1, t(1.5) noise": partial(recursion, lambda past, y, e, last: e + 0.1 * last, 1, noise=heavy),
    "bilinear, 0.4 y[t-2] e[t-1]": partial(recursion, lambda past, y, e, last: 0.4 * past * last + e, 2),
    "exponential AR": partial(recursion, lambda past, y, e, _: 1.2 * y * np.exp(-(y**2)) + e, 1),
    "sign AR, 0.25": partial(recursion, lambda past, y, e, _: 0.25 * np.sign(y) + e, 1),
    "noisy logistic map": noisy_logistic_map,
    "switching variance": partial(switching, scale=2, shift=0),
    "switching mean": partial(switching, scale=1, shift=0.8),
    "INAR(1) counts": counts,
    "drifting correlation": correlation_drift,
    "one AR component of ten": one_of_ten,
}
