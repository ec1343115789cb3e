"""Other readings of the paper's transport models, and other ways to simulate ours, under W1, CvM and permutation."""

from functools import partial

import numpy as np
from scipy.interpolate import PchipInterpolator

import objspace
from objspace.simulate.distributions import COEFFICIENTS, distortions, transport_autoregression
from objspace.simulate.recursion import with_burn_in
from studies import common
from studies.model_cases import autoregress
from studies.paper import SEED

X = np.linspace(0, 1, 101)


def innovation_first(innovations, betas):
    """The sum of two maps read as their composition in the other order."""
    maps = [X] * len(betas)
    for image in innovations:
        for lag, beta in enumerate(betas, 1):
            moved = np.interp(image, X, maps[-lag]) if beta > 0 else np.interp(image, maps[-lag], X)
            image = image + abs(beta) * (moved - image)
        maps.append(image)
    return np.array(maps)


def moving_average(innovations, betas):
    """Past innovations in place of past maps."""
    order = len(betas)
    maps = []
    for t in range(order, len(innovations)):
        image = X
        for lag in range(order, 0, -1):
            past, beta = innovations[t - lag], betas[lag - 1]
            image = image + abs(beta) * ((np.interp(image, X, past) if beta > 0 else np.interp(image, past, X)) - image)
        maps.append(np.interp(image, X, innovations[t]))
    return np.array(maps)


def by_monotone_splines(n, rng, betas):
    """On 201 points, with a monotone spline wherever `simulate.atm` interpolates."""
    x = np.linspace(0, 1, 201)
    g, maps = PchipInterpolator([0, 0.33, 0.66, 1], [0, 0.2, 0.8, 1])(x), [x] * len(betas)
    for share in rng.uniform(0, 1, with_burn_in(n)):
        image = x
        for lag, beta in reversed(list(enumerate(betas, 1))):
            past = PchipInterpolator(x, maps[-lag]) if beta > 0 else PchipInterpolator(maps[-lag], x)
            image = image + abs(beta) * (past(image) - image)
        maps.append(PchipInterpolator((1 - share) * g + share * x, share * g + (1 - share) * x)(image))
    return np.array(maps[-n:]).clip(0, 1)


def without_burn_in(n, rng, betas):
    return transport_autoregression(distortions(n, rng, len(X)), betas)


def distribution_functions(n, rng, betas):
    """The inverse of each map."""
    maps = transport_autoregression(distortions(with_burn_in(n), rng, len(X)), betas)[-n:]
    return np.array([np.interp(X, each, X) for each in maps])


def scalar(n, rng, betas):
    """An autoregression of numbers with the same uniform innovations, as point masses. W1 is then their distance."""
    values = autoregress(rng.uniform(-1, 1, with_burn_in(n)), *betas)[-n:]
    return np.column_stack([values, values])


VARIANTS = {
    "monotone splines": by_monotone_splines,
    "no burn-in": without_burn_in,
    "distribution functions": distribution_functions,
    "scalar autoregression": scalar,
}
READINGS = {
    "the text": lambda e, base, rho: transport_autoregression(e, rho * base),
    "innovation applied first": lambda e, base, rho: innovation_first(e, rho * base),
    "past innovations": lambda e, base, rho: moving_average(e, rho * base),
    "coefficients reversed": lambda e, base, rho: transport_autoregression(e, rho * base[::-1]),
    "rho squared": lambda e, base, rho: transport_autoregression(e, rho**2 * base),
}


def model(reading, order, rho, n, rng):
    return READINGS[reading](distortions(with_burn_in(n), rng, len(X)), np.array(COEFFICIENTS[str(order)]), rho)[-n:]


def main():
    cases = [(1, 0.2), (1, 0.5), (4, 0.5), (4, 0.8)]
    models = {
        f"{reading}|ATM({order}) rho={rho}": partial(model, reading, order, rho)
        for reading in READINGS
        for order, rho in cases
    }
    models |= {
        f"{name}|ATM({order}) rho={rho}": partial(variant, betas=rho * np.array(COEFFICIENTS[str(order)]))
        for name, variant in VARIANTS.items()
        for order, rho in cases
    }
    space = objspace.get_space("distribution:w1", form="quantile")
    rates = common.run("transport", models, space, "cvm", replications=200, n_resamples=99, rng=SEED)
    rates[["reading", "model"]] = rates["model"].str.split("|", expand=True)
    common.save(rates[["reading", "model", "replications", "rejection_rate"]], "transport_readings")


if __name__ == "__main__":
    main()
