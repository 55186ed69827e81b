"""The generator's last layer: it puts the poles of a control net in order.

Round the bow the poles lie closer together than the network is accurate. These projections move
them by about that error, and leave a net that is already in order nearly as it is.
"""

import numpy as np

from ...arguments import Array
from ...geometry.surface.grid import HUB_SECTION, SECTIONS

_FAN_SCALE = 12.0  # makes the fan about as long as it is wide, in the unit box
_LEAST_STEP = 2e-4
_LEAST_REACH = 0.03  # of the half-beam
_RISING_FROM = 6  # below this row a section may run down into a dome


def increasing(values: Array, least_step: float) -> Array:
    """The mean of the nearest rising sequences above and below, along the last axis."""
    ramp = least_step * np.arange(values.shape[-1])
    level = values - ramp
    above = np.maximum.accumulate(level, axis=-1)
    below = np.minimum.accumulate(level[..., ::-1], axis=-1)[..., ::-1]
    return (above + below) / 2 + ramp


def _flatten_fan(x: Array, y: Array) -> None:
    """Put each section of the fan in one vertical plane through its foot, and clear of it."""
    fan = np.s_[:, HUB_SECTION + 2 : -1]
    foot = x[fan][..., :1]
    offsets = (x[fan] - foot) * _FAN_SCALE + 1j * y[fan]
    direction = offsets.sum(axis=-1, keepdims=True)
    direction /= np.abs(direction)
    least = _LEAST_REACH * np.minimum(np.arange(offsets.shape[-1]) / _RISING_FROM, 1)
    offsets = np.maximum((offsets * direction.conj()).real, least) * direction
    x[fan], y[fan] = foot + offsets.real / _FAN_SCALE, offsets.imag


def _keep_behind_stem(x: Array, z: Array) -> None:
    """Seen from the side, each of the last sections stays inside the next."""
    for section in range(SECTIONS - 2, SECTIONS - 5, -1):
        inner, outer = (x[:, k] * _FAN_SCALE + 1j * z[:, k] for k in (section, section + 1))
        tangent = np.gradient(outer, axis=-1)
        outward = -1j * tangent / np.abs(tangent)
        gap = ((outer - inner) * outward.conj()).real
        least = 0.002 * np.maximum(outward.real, 0.0)
        inner = inner - outward * np.maximum(least - gap, 0.0)
        x[:, section, 1:], z[:, section, 1:] = inner.real[:, 1:] / _FAN_SCALE, inner.imag[:, 1:]


def untangled(nets: Array) -> Array:
    """The control nets (count, 56, 25, 3), in the unit box, with their poles in order."""
    x, y, z = np.moveaxis(nets, -1, 0).copy()
    stations = np.swapaxes(x[:, 1 : HUB_SECTION + 1], 1, 2)
    stations[:] = increasing(stations, 5 * _LEAST_STEP)
    x[..., 0] = increasing(x[..., 0], _LEAST_STEP)
    _flatten_fan(x, y)
    _keep_behind_stem(x, z)
    z[..., _RISING_FROM:] = increasing(z[..., _RISING_FROM:], _LEAST_STEP)
    x[..., -1] = increasing(x[..., -1], _LEAST_STEP / 2)
    return np.stack([x, y, z], axis=-1)
