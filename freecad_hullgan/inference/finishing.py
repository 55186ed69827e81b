"""Version 2's last layer: it makes flats and edges exact, which a linear basis cannot.

Nets are (count, 3, 56, 41), in the unit box. Every step is continuous.
"""

from collections.abc import Sequence

import numpy as np

from ..arguments import Array
from ..geometry.quality.side_view import least_stern_rise
from ..geometry.surface.grid import HUB_SECTION

# Poles within _FLAT of the bottom or the side snap onto it. _FILLET is the width of the blend.
_FLAT, _FILLET = 0.002, 0.003
_LEAST_FLAT = 100  # poles on the flat of side
_FAN_SCALE = 12.0  # makes the fan about as long as it is wide
_FAN = np.s_[:, HUB_SECTION + 1 : -1]
_LEAST_BREADTH = 0.002  # keeps the mirrored halves apart along a skeg
_LEAST_REACH = 0.02
_STEM_SECTIONS, _STEEPEST_SHEER = 7, 3.0
_SPARE_RISE = 1.5
_LEAST_RISE, _LEAST_ADVANCE = 2e-5, 1.5e-4  # of the stern's edge, and of the deck's


def finish(nets: Array, has_flats: bool, smooth_rows: Sequence[int]) -> None:
    """Finish the nets in place. `smooth_rows` are the creases that are no chine or knuckle."""
    x, y, z = np.moveaxis(nets, 1, 0)
    if has_flats:
        # A side that only touches the greatest breadth is cut a little further in.
        breadths = np.partition(y.reshape(len(y), -1), -_LEAST_FLAT, axis=1)
        side = np.minimum(breadths[:, -_LEAST_FLAT, None, None], 1)
        z[:], y[:] = _onto_zero(z), 1 - _onto_zero(1 - y / side)
    for row in smooth_rows:
        _put_in_line(*np.moveaxis(nets[..., row - 1 : row + 2], -1, 0))
    np.maximum(y[:, : HUB_SECTION + 1], _LEAST_BREADTH, out=y[:, : HUB_SECTION + 1])
    y[..., 0] = y[:, -1] = 0.0
    _stand_fan_in_planes(x, y, 1.0 if has_flats else np.inf)
    _ease_sheer(x[:, -_STEM_SECTIONS:], z[:, -_STEM_SECTIONS:])
    _raise_stern_edge(x, z)


def _raise_stern_edge(x: Array, z: Array) -> None:
    """The stern is closed straight across, so its edge may never be level."""
    steps = _LEAST_RISE + _SPARE_RISE * least_stern_rise(x, z)
    rise = np.cumsum(np.pad(steps, ((0, 0), (1, 0))), axis=-1)
    z[:, 0] = np.maximum.accumulate(z[:, 0] - rise, axis=-1) + rise


def _ease_sheer(x: Array, z: Array) -> None:
    """Limit the sheer's slope at a blunt stem, where the flare would cut a rising deck."""
    level = z[..., -1] - _STEEPEST_SHEER * x[..., -1]
    excess = level - np.minimum.accumulate(level, axis=1)
    z -= excess[..., None] * np.linspace(0.0, 1.0, z.shape[-1], dtype=z.dtype) ** 8


def _onto_zero(values: Array) -> Array:
    """Snap values near 0 to 0, and keep 1. The map is convex, so it adds no hollow by a flat."""
    beyond = values - _FLAT
    beyond *= beyond > 0
    eased = beyond * beyond
    beyond += _FILLET
    eased /= beyond
    eased *= (1 - _FLAT + _FILLET) / (1 - _FLAT) ** 2
    return eased


def _put_in_line(below: Array, middle: Array, above: Array) -> None:
    span = above - below
    weighted = span * np.array([_FAN_SCALE**2, 1, 1], span.dtype)[:, None]
    share = ((middle - below) * weighted).sum(axis=1) / ((span * weighted).sum(axis=1) + 1e-20)
    middle[:] = below + np.clip(share, 0.05, 0.95)[:, None] * span


def _stand_fan_in_planes(x: Array, y: Array, most_breadth: float) -> None:
    """Put each fan section in an upright plane through its foot; the deck edge runs forward."""
    foot, rows = x[_FAN][..., :1], np.linspace(0.0, 1.0, x.shape[-1], dtype=x.dtype)
    forward = (x[_FAN] - foot) * _FAN_SCALE
    sine = forward.sum(axis=-1, keepdims=True)
    cosine = np.maximum(y[_FAN].sum(axis=-1, keepdims=True), 0.01)
    sine, cosine = (component / np.hypot(sine, cosine) for component in (sine, cosine))
    reach = np.maximum(forward * sine + y[_FAN] * cosine, _LEAST_REACH * np.minimum(5 * rows, 1))
    reach = np.minimum(reach, most_breadth / cosine)
    x[_FAN], y[_FAN] = foot + reach * sine / _FAN_SCALE, reach * cosine

    steps = _LEAST_ADVANCE * np.arange(x.shape[1], dtype=x.dtype)
    edge = x[..., -1] - steps
    overshoot = (edge - np.minimum.accumulate(edge[:, ::-1], axis=1)[:, ::-1])[_FAN][..., None]
    back = np.minimum(overshoot * _FAN_SCALE / np.maximum(sine, 0.1) * rows**8, reach / 2)
    x[_FAN] -= back * sine / _FAN_SCALE
    y[_FAN] -= back * cosine
