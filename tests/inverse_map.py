"""Go back from a series' coordinates, as a model does."""

import numpy as np

from objspace.runtime.parallel import Workers
from objspace.series.conversion import as_series
from objspace.space.measuring.coordinates import coordinates_of
from objspace.space.measuring.distances import sample_of
from objspace.space.measuring.inverse_map import objects_at
from objspace.space.registry import resolve


def measured(series, space):
    sample = sample_of(as_series(series), resolve(space))
    return sample, coordinates_of(sample, Workers(1))


def combined(series, space, weights):
    """The objects at weighted sums of the observations' coordinates. Each row of weights sums to 1."""
    sample, coordinates = measured(series, space)
    values = np.atleast_2d(weights) @ coordinates.values
    return objects_at(sample, coordinates, values, np.arange(len(values)))


def round_trip(series, space):
    sample, coordinates = measured(series, space)
    return objects_at(sample, coordinates, coordinates.values, np.arange(sample.n))


def mean(series, space):
    return combined(series, space, np.full(len(series), 1 / len(series)))[0]


def beyond(series, space, factor=4):
    """The objects `factor` times as far from the mean as the observations are."""
    sample, coordinates = measured(series, space)
    return objects_at(sample, coordinates, factor * coordinates.values, np.arange(sample.n))
