"""Taking the network's error out of a control net, where it would show as waves.

Each step moves poles by no more than that error, so steps, skegs and chines stay.
"""

from functools import cache

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ...arguments import Array
from ...geometry.surface.bspline import ALONG
from ...geometry.surface.grid import HUB_SECTION, POINT_NODES
from .untangling import increasing

_BATTEN = 0.06  # of the length: shorter ripples than about this are smoothed out
_RIPPLE = 0.005  # in the unit box; what departs further from the batten is a feature
_WAVE = 0.015  # in the unit box; a larger wave is taken to be a feature
_SIDE = 0.8  # of the half-beam: further in, a line may narrow and widen again around a skeg or bulb
_BULB_TAIL = 36  # forward of this section the keel may dip again


@cache
def _departure_from_batten() -> Array:
    """The matrix from a row of poles aft of the fan to its correction, by Whittaker's smoother."""
    nodes = ALONG.pole_nodes[:HUB_SECTION]
    third = np.eye(len(nodes))
    for order in (1, 2, 3):
        third = np.diff(third, axis=0) * order / (nodes[order:] - nodes[:-order])[:, None]
    widths = np.gradient(nodes)
    stiffness = _BATTEN**6 * third.T @ (widths[1:-2, None] * third)
    departure = np.linalg.solve(np.diag(widths) + stiffness, -stiffness)
    fading = np.clip((nodes[-1] - nodes) / 0.25, 0, 1)
    return departure * (fading**2 * (3 - 2 * fading))[:, None]


def _without_ripples(values: Array) -> Array:
    change = _departure_from_batten() @ values
    return values + change / (1 + gaussian_filter1d(change**2, 3, axis=1) / _RIPPLE**2)


def _to_one_crest(values: Array) -> Array:
    """The change that leaves each line, along the last axis, with no crest but its highest."""
    before = np.arange(values.shape[-1]) <= np.argmax(values, axis=-1)[..., None]
    crest = values.max(axis=-1, keepdims=True)
    rising = increasing(np.where(before, values, crest), 0.0)
    falling = -increasing(-np.where(before, crest, values), 0.0)
    return np.clip(np.where(before, rising, falling) - values, -_WAVE, _WAVE)


def faired(nets: Array) -> Array:
    """The faired control nets (count, 56, 25, 3), in the unit box."""
    x, y, z = np.moveaxis(nets, -1, 0).copy()
    for values in (y, z):
        values[:, :HUB_SECTION] = _without_ripples(values[:, :HUB_SECTION])
    for lines in (y, np.swapaxes(y, 1, 2)):
        lines += _to_one_crest(lines) * np.clip((lines - _SIDE) / 0.1, 0, 1)
    z -= _to_one_crest(-z[..., -1])[..., None] * POINT_NODES**6
    z[:, :_BULB_TAIL] -= _to_one_crest(-z[:, :_BULB_TAIL, 0])[..., None] * (1 - POINT_NODES) ** 4
    return np.stack([x, y, z], axis=-1)
