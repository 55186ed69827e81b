"""Measures of a set of generated hulls: the paper's (Eqs. 13 to 16), and one of fairness.

A design is a grid of length 1. The distance between two is the RMS over their points, which makes
it a share of the length.
"""

import numpy as np

from ...arguments import Array
from ...geometry.surface.grid import HUB_SECTION

_KERNEL_WIDTH = 0.1


def as_designs(sections: Array) -> Array:
    return sections.reshape(len(sections), -1) / np.sqrt(sections[0, ..., 0].size)


def _distances(one: Array, other: Array) -> Array:
    centre = other.mean(axis=0)
    one, other = one - centre, other - centre
    squares = (one**2).sum(axis=1)[:, None] + (other**2).sum(axis=1) - 2 * one @ other.T
    return np.sqrt(np.maximum(squares, 0.0))


def sparseness(designs: Array) -> float:
    """SC: the mean distance from the designs' centroid."""
    return float(np.linalg.norm(designs - designs.mean(axis=0), axis=1).mean())


def novelty(designs: Array, training: Array) -> float:
    """The mean distance to the nearest training design."""
    return float(_distances(designs, training).min(axis=1).mean())


def maximum_mean_discrepancy(designs: Array, training: Array) -> float:
    def kernel(one: Array, other: Array) -> float:
        return float(np.exp(-_distances(one, other) / (2 * _KERNEL_WIDTH**2)).mean())

    return kernel(training, training) + kernel(designs, designs) - 2 * kernel(designs, training)


def waviness(sections: Array) -> float:
    """The mean, over hulls, of the RMS fourth difference along the body, square to its sections.

    A fourth difference hardly sees a fair line's curvature, and is 16 times a ripple's height.
    """
    body = sections[:, :HUB_SECTION, :, 1:]
    tangents = np.gradient(body, axis=2)[:, 2:-2]
    tangents /= np.linalg.norm(tangents, axis=-1, keepdims=True) + 1e-12
    change = np.diff(body, n=4, axis=1)
    outward = change[..., 0] * tangents[..., 1] - change[..., 1] * tangents[..., 0]
    return float(np.sqrt((outward**2).mean(axis=(1, 2))).mean())


def distribution_scores(sections: Array, training: Array) -> dict[str, float]:
    """The scores of grids of one type, against training grids of that type."""
    designs, known = as_designs(sections), as_designs(training)
    return {
        "sparseness": sparseness(designs),
        "novelty": novelty(designs, known),
        "mmd": maximum_mean_discrepancy(designs, known[: len(designs)]),
        "waviness": waviness(sections),
    }
