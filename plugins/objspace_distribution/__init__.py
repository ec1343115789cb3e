"""Probability distributions, on the line and as point clouds."""

from collections.abc import Callable

import objspace
from objspace_distribution import binned, cumulative, transport


@objspace.hookimpl
def objspace_spaces() -> dict[str, Callable[..., objspace.ObjectSpace]]:
    return {
        "distribution:w1": transport.W1,
        "distribution:w2": transport.W2,
        "distribution:sliced-w2": transport.SlicedW2,
        "distribution:ks": cumulative.KolmogorovSmirnov,
        "distribution:energy": cumulative.Energy,
        "distribution:hellinger": binned.Hellinger,
        "distribution:kl": binned.KullbackLeibler,
        "distribution:itakura-saito": binned.ItakuraSaito,
        "distribution:log-spectral": binned.LogSpectral,
    }
