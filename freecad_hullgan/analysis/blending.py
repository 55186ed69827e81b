"""Smooth replacements for thresholds, so that no result has a step."""

import numpy as np

from ..arguments import Array


def ramp(values: Array | float, start: float, end: float) -> Array:
    """0 at `start` and 1 at `end`, which may be the smaller, and level beyond both."""
    # np.clip takes ten times as long, and a search calls this for every hull.
    share = np.minimum(np.maximum((values - start) / (end - start), 0.0), 1.0)
    return share * share * (3 - 2 * share)


def soft_positive(values: Array | float, width: Array | float) -> Array:
    """The positive part, with its corner rounded over `width`."""
    return (values + np.hypot(values, width)) / 2


def filleted_positive(values: Array | float, width: float) -> Array:
    """The positive part, exact beyond `width` on either side of its corner."""
    return np.maximum(values, 0.0) + np.maximum(width - np.abs(values), 0.0) ** 2 / (4 * width)
