"""Series of distributions on [0, 1], as quantile functions at even levels: shape (n, points)."""

from collections.abc import Sequence

import numpy as np
from scipy.interpolate import CubicSpline

from objspace._utils.arguments import one_of, whole_number
from objspace._utils.types import Floats, Seed
from objspace.simulate.recursion import with_burn_in

COEFFICIENTS = {"0": [], "1": [0.5], "4": [0.2, -0.5, 0.1, -0.3]}


def atm(n: int, rng: Seed = None, *, order: int = 1, rho: float = 1.0, points: int = 101) -> Floats:
    """The autoregressive transport model ATM(0), ATM(1) or ATM(4). Test it with form="quantile".

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    order
        0, 1 or 4.
    rho
        The coefficients are this times 0.5 for order 1, and this times (0.2, -0.5, 0.1, -0.3) for order 4.
    points
        How many even probability levels each quantile function has.

    Returns
    -------
    numpy.ndarray
        Of shape (n, points).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.atm(100, rng=0).shape
    (100, 101)
    """
    coefficients = [rho * beta for beta in COEFFICIENTS[one_of("order", str(order), COEFFICIENTS)]]
    if any(abs(beta) > 1 for beta in coefficients):
        raise ValueError(f"rho={rho} takes a coefficient outside [-1, 1]")
    return transport_autoregression(distortions(with_burn_in(n), rng, points), coefficients)[-n:]


def distortions(n: int, rng: Seed, points: int) -> Floats:
    """The model's innovations: random increasing maps of [0, 1], near the identity on average."""
    x = np.linspace(0, 1, whole_number("points", points, least=2))
    fine = np.linspace(0, 1, 4 * points)
    g = CubicSpline([0, 0.33, 0.66, 1], [0, 0.2, 0.8, 1], bc_type="natural")(fine)
    # With u = h^-1(x), both x and the innovation at x are explicit in u.
    shares = np.random.default_rng(rng).uniform(0, 1, n)
    return np.array([np.interp(x, (1 - s) * g + s * fine, s * g + (1 - s) * fine) for s in shares]).clip(0, 1)


def transport_autoregression(innovations: Floats, coefficients: Sequence[float]) -> Floats:
    """T_t = e_t o (b_1 . T_{t-1}) o ... o (b_p . T_{t-p}), where b . T goes the share b of T's way."""
    x = np.linspace(0, 1, innovations.shape[1])
    maps = [x] * len(coefficients)
    for innovation in innovations:
        image = x
        for lag, beta in reversed(list(enumerate(coefficients, 1))):
            moved = np.interp(image, x, maps[-lag]) if beta > 0 else np.interp(image, maps[-lag], x)
            image = image + abs(beta) * (moved - image)
        maps.append(np.interp(image, x, innovation))
    return np.array(maps[len(coefficients) :])
