"""The models on which the omnibus test's weights were chosen, and others that played no part. Each has its space."""

from functools import partial

import numpy as np

from objspace import simulate
from studies.model_cases import symmetric_exponential
from studies.other_models import SEASONAL, UNSEEN

BURN_IN = 100
VECTOR = "vector:euclidean"


def recursion(rule, n, rng, shape=(), noise=np.random.Generator.standard_normal):
    """y[t] = rule(y, e, t)"""
    e = noise(rng, (n + BURN_IN, *shape))
    y = e.copy()
    for t in range(4, len(y)):
        y[t] = rule(y, e, t)
    return y[-n:]


def garch(constant, shock, memory, n, rng, leverage=0):
    y, variance = rng.normal(size=n + BURN_IN), 1
    for t in range(1, len(y)):
        variance = constant + (shock + leverage * (y[t - 1] < 0)) * y[t - 1] ** 2 + memory * variance
        y[t] *= variance**0.5
    return y[-n:]


def linked_uniforms(n, rng):
    """Density 1 + (1 - 2u[t])(1 - 2u[t-1])(1 - 2u[t-2]): each pair is independent."""
    u = rng.random(n + BURN_IN)
    for t in range(2, len(u)):
        c = (1 - 2 * u[t - 1]) * (1 - 2 * u[t - 2])
        u[t] = 2 * u[t] / (1 + c + np.sqrt((1 + c) ** 2 - 4 * c * u[t]))  # solves v + c v (1 - v) = u
    return u[-n:]


def noisy_parity(n, rng):
    bits = rng.integers(0, 2, n + BURN_IN)
    for t in range(3, len(bits)):
        bits[t] = bits[t - 1] ^ bits[t - 3] ^ (rng.random() < 0.36)
    return bits[-n:]


def joint_matrices(n, rng):
    """The logarithm of a 2 x 2 covariance is noise, plus 0.35 times the product of the two earlier noises."""
    e = rng.normal(size=(n + 2, 2, 2))
    e = (e + e.mT) / 2
    return symmetric_exponential(0.4 * (e[2:] + 0.35 * e[1:-1] @ e[:-2]))


def joint_curves(n, rng):
    """A Brownian motion, plus half the pointwise product of the two earlier ones."""
    e = simulate.brownian_motion(n + 2, rng, points=30)
    return e[2:] + 0.5 * e[1:-1] * e[:-2]


def scalar(rule, **options):
    return partial(recursion, rule, **options), VECTOR


def heavy(rng, size):
    return rng.standard_t(3, size)


IN_THE_MEAN = {
    "AR(1), 0.2": scalar(lambda y, e, t: 0.2 * y[t - 1] + e[t]),
    "AR(1), -0.2": scalar(lambda y, e, t: -0.2 * y[t - 1] + e[t]),
    "AR(1), 0.15, t(3) noise": scalar(lambda y, e, t: 0.15 * y[t - 1] + e[t], noise=heavy),
    "y = 0.25 y[t-3] + e": scalar(lambda y, e, t: 0.25 * y[t - 3] + e[t]),
    "y = 0.4 y[t-12] + e": (SEASONAL["y = 0.4 y[t-12] + e"], VECTOR),
    "y = 0.4 abs(y[t-1]) + e": scalar(lambda y, e, t: 0.4 * abs(y[t - 1]) + e[t]),
    "y = 0.5 sin(2 y[t-1]) + e": scalar(lambda y, e, t: 0.5 * np.sin(2 * y[t - 1]) + e[t]),
    "VAR(1), 0.12, d = 5": (partial(simulate.var, dim=5, rho=0.12), VECTOR),
    "VAR(1) that rotates, d = 2": scalar(lambda y, e, t: 0.17 * y[t - 1, ::-1] * [1, -1] + e[t], shape=(2,)),
    "CAW, 3 x 3": (partial(simulate.caw, dim=3, rho=0.55), "spd:frobenius"),
}
IN_THE_SPREAD = {
    "ARCH(1), 0.3": (partial(garch, 1, 0.3, 0), VECTOR),
    "GARCH(1, 1), 0.15 and 0.8": (partial(garch, 0.05, 0.15, 0.8), VECTOR),
    "FARCH(0.4)": (partial(simulate.farch, norm=0.4, points=30), "functional:l2"),
}
IN_TRIPLES = {
    "y = e + 0.35 y[t-2] e[t-1]": scalar(lambda y, e, t: e[t] + 0.35 * y[t - 2] * e[t - 1]),
    "y = e + 0.3 e[t-1] e[t-2]": scalar(lambda y, e, t: e[t] + 0.3 * e[t - 1] * e[t - 2]),
    "uniforms linked in triples": (linked_uniforms, VECTOR),
    "u = (u[t-1] + u[t-2] + 0.2 e) mod 1": scalar(lambda y, e, t: (y[t - 1] + y[t - 2] + 0.2 * e[t]) % 1),
}
TUNED = IN_THE_MEAN | IN_THE_SPREAD | IN_TRIPLES

UNTUNED = {
    "y = e + 0.3 e[t-1] e[t-3]": scalar(lambda y, e, t: e[t] + 0.3 * e[t - 1] * e[t - 3]),
    "y = e + 0.25 e[t-1] e[t-2], t(3) noise": scalar(lambda y, e, t: e[t] + 0.25 * e[t - 1] * e[t - 2], noise=heavy),
    "y = e + 0.3 sign(y[t-1]) y[t-2]": scalar(lambda y, e, t: e[t] + 0.3 * np.sign(y[t - 1]) * y[t - 2]),
    "noisy parity of lags 1 and 3": (noisy_parity, VECTOR),
    "GARCH with leverage": (partial(garch, 0.1, 0.02, 0.75, leverage=0.25), VECTOR),
    "ARCH at lag 2": scalar(lambda y, e, t: e[t] * np.sqrt(1 + 0.35 * y[t - 2] ** 2)),
    **{name: (model, VECTOR) for name, model in UNSEEN.items()},
    "joint dependence in matrices": (joint_matrices, "spd:log-euclidean"),
    "joint dependence in curves": (joint_curves, "functional:l2"),
}
