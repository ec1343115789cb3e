"""How often the effective size doubts sound chains and faulty ones, and how many first draws it says to drop."""

import warnings
from functools import partial

import numpy as np
import pandas as pd
from scipy.stats import norm, poisson, t

import objspace
from studies import common
from studies.effective_size import gaussian

REPLICATIONS, SEED = 200, 73310562  # a seed that was not used while the checks were designed


def autoregressions(rng, phi=0.5, count=4, draws=500, width=3):
    return np.stack([gaussian(phi, width, draws, rng) for _ in range(count)])


def metropolis(rng, width, count=4, draws=1000):
    """A random walk at its best scale, on a standard normal from which it starts."""
    now, chains = rng.normal(size=(count, width)), []
    for _ in range(draws):
        proposal = now + 2.4 / np.sqrt(width) * rng.normal(size=now.shape)
        accepted = 2 * np.log(rng.random(count)) < (now**2 - proposal**2).sum(axis=1)
        chains.append(now := np.where(accepted[:, None], proposal, now))
    return np.stack(chains, axis=1)


def hamiltonian(rng, width=20, count=4, draws=500, step=0.45):
    """Its paths are long enough to make neighbouring draws avoid each other, as those of NUTS do."""
    now, chains = rng.normal(size=(count, width)), []
    for _ in range(draws):
        position, momentum = now, rng.normal(size=now.shape)
        before = (position**2 + momentum**2).sum(axis=1)
        for _ in range(rng.integers(2, 7)):
            half = momentum - step / 2 * position
            position = position + step * half
            momentum = half - step / 2 * position
        accepted = 2 * np.log(rng.random(count)) < before - (position**2 + momentum**2).sum(axis=1)
        chains.append(now := np.where(accepted[:, None], position, now))
    return np.stack(chains, axis=1)


def ensemble(rng, width=3, count=16, draws=1000):
    """The stretch move of Goodman and Weare (2010), which emcee uses. Its walkers depend on each other."""
    now, chains, halves = rng.normal(size=(count, width)), [], np.split(np.arange(count), 2)
    for _ in range(draws):
        for moving, others in (halves, halves[::-1]):
            stretch, partners = (1 + rng.random(len(moving))) ** 2 / 2, now[rng.choice(others, len(moving))]
            proposal = partners + stretch[:, None] * (now[moving] - partners)
            gain = (width - 1) * np.log(stretch) + (now[moving] ** 2 - proposal**2).sum(axis=1) / 2
            accepted = np.log(rng.random(len(moving))) < gain
            now[moving[accepted]] = proposal[accepted]
        chains.append(now.copy())
    return np.stack(chains, axis=1)


def with_margins(quantiles, rng):
    return quantiles(norm.cdf(autoregressions(rng)))


SOUND = {
    "4 x 500 independent draws": partial(autoregressions, phi=0),
    "4 x 500, AR(1) 0.5": autoregressions,
    "4 x 500, AR(1) 0.9": partial(autoregressions, phi=0.9),
    "4 x 500, 100 parameters": partial(autoregressions, width=100),
    "4 x 500, 100 parameters, AR(1) 0.9": partial(autoregressions, phi=0.9, width=100),
    "1 x 1,000, 100 parameters": partial(autoregressions, count=1, draws=1000, width=100),
    "2 x 100": partial(autoregressions, count=2, draws=100),
    "64 x 50": partial(autoregressions, count=64, draws=50),
    "4 x 500, Student's t with 3 degrees": partial(with_margins, t(3).ppf),
    "4 x 500, log-normal": lambda rng: np.exp(autoregressions(rng)),
    "4 x 500, counts": partial(with_margins, poisson(0.5).ppf),
    "Metropolis, 4 x 1,000, 1 parameter": partial(metropolis, width=1),
    "Metropolis, 4 x 1,000, 5 parameters": partial(metropolis, width=5),
    "Hamiltonian, 4 x 500, 20 parameters": hamiltonian,
    "ensemble, 16 x 1,000": ensemble,
}


def one_of_a_hundred(change, rng):
    chains = autoregressions(rng, width=100)
    chains[..., 0] = change(chains[..., 0], rng)
    return chains


def _held(values, chains, draws):
    values[chains, draws] = values[chains, draws][:, :1]
    return values


FAULTS = {
    "never moves": lambda values, rng: np.full_like(values, 0.3),
    "stays where each chain started": lambda values, rng: _held(values, slice(None), slice(None)),
    "stays put in one chain": lambda values, rng: _held(values, slice(1), slice(None)),
    "stays put for 50 draws of one chain": lambda values, rng: _held(values, slice(1), slice(200, 250)),
    "is shifted by 1 in one chain": lambda values, rng: values + np.eye(4)[:, :1],
    "is an AR(1) at 0.99": lambda values, rng: autoregressions(rng, phi=0.99, width=1)[..., 0],
    "is an AR(1) at 0.999": lambda values, rng: autoregressions(rng, phi=0.999, width=1)[..., 0],
}
STARTS = {"2,000 x 0.7^t": (2000, 0.7), "20 x 0.9^t": (20, 0.9), "5 x 0.97^t": (5, 0.97), "3 x 0.99^t": (3, 0.99)}


def _sizes(draw, replications, seed):
    rng = np.random.default_rng(seed)
    return [objspace.effective_size(chains=draw(rng), workers=1) for _ in range(replications)]


def sound(replications, seed):
    for name, draw in SOUND.items():
        doubts = [size.doubt for size in _sizes(draw, replications, seed)]
        kinds = ", ".join(f"{kind} {count}" for kind, count in pd.Series(doubts).value_counts().items())
        yield {"table": "sound", "chains": name, "doubted": np.mean(pd.notna(doubts)), "kinds": kinds}


def faulty(replications, seed):
    """`named` is the share that are doubted, and have that parameter first."""
    for name, change in FAULTS.items():
        sizes = _sizes(partial(one_of_a_hundred, change), replications, seed)
        doubted, first = np.array([(size.doubt is not None, size.features[0].label.value == 0) for size in sizes]).T
        yield {"table": "one of 100", "chains": name, "doubted": doubted.mean(), "named": (doubted & first).mean()}


def starts(replications, seed):
    """`named` is the share that get a burn-in. `bias` is what the median one leaves in a mean, in standard errors."""
    for name, (height, decay) in STARTS.items():
        start = height * decay ** np.arange(1000)
        sizes = _sizes(lambda rng, start=start: autoregressions(rng, draws=1000) + start[:, None], replications, seed)
        advised = [size.burn_in for size in sizes if size.burn_in]
        count = int(np.median(advised or [0]))
        yield {
            "table": "starts",
            "chains": name,
            "doubted": np.mean([size.doubt is not None for size in sizes]),
            "named": len(advised) / replications,
            "burn_in": count,
            "bias": start[count:].mean() / np.sqrt(3 / (4 * (1000 - count))),  # the classical tau is 3
        }


def main():
    with warnings.catch_warnings(action="ignore"):
        rows = [*sound(REPLICATIONS, SEED), *faulty(REPLICATIONS // 2, SEED), *starts(REPLICATIONS // 2, SEED)]
    common.save(pd.DataFrame(rows), "samplers")


if __name__ == "__main__":
    main()
