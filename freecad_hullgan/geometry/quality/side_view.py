"""A cheap proof that a surface does not pass through itself.

Seen from the side, tilted to show the bottom from below and the bow from ahead, a usual hull
covers each point of the view once. If the view's outline is a simple curve, a point is covered
more often only where some cell shows its back. Only there can the surface intersect itself.
"""

import numpy as np

from ...arguments import Array
from ..surface.grid import HUB_SECTION

ON_CENTREPLANE = 1e-7  # of the length
_TOP_ROWS = 6


class SideViews:
    """The side views of nets of points (count, sections, points, 3).

    `sound` is true for a net that is closed, lies to port and under its deck, has a stern that
    can be closed straight across, and has a simple outline. `backward` marks the cells that show
    their back.
    """

    def __init__(self, nets: Array, version: int, refinement: int = 1) -> None:
        x, y, z = np.moveaxis(nets, -1, 0)
        x, z = (v - v.min(axis=(1, 2), keepdims=True) for v in (x, z))
        length, breadth, depth = (
            np.maximum(v.max(axis=(1, 2), keepdims=True), 1e-300) for v in (x, y, z)
        )
        self._view = view = _tilted(x / length, y / breadth, z / depth, HUB_SECTION * refinement)
        along, up = np.diff(view, axis=1).conj(), np.diff(view, axis=2)
        turning = np.minimum((along[..., :-1] * up[:, :-1]).imag, (along[..., 1:] * up[:, 1:]).imag)
        self.backward: Array = ~(turning > 0)
        outline = [view[:, :-1, 0], view[:, -1, :-1], view[:, :0:-1, -1], view[:, 0, ::-1]]
        is_simple = _simple(np.concatenate(outline, axis=1))
        self.sound: Array = _well_bounded(x / length, y / length, z / length, version) & is_simple

    def hidden_cells(self, index: int) -> Array:
        """The cells of one net that may lie over or under a backward cell."""
        view = self._view[index]
        corners = np.stack([view[:-1, :-1], view[1:, :-1], view[:-1, 1:], view[1:, 1:]])
        backward = self.backward[index]
        hidden = np.zeros_like(backward)
        boxes = [(part.min(axis=0), part.max(axis=0)) for part in (corners.real, corners.imag)]
        for section in np.flatnonzero(backward.any(axis=1)):
            cells = (section, backward[section])
            near = [(low <= high[cells].max()) & (high >= low[cells].min()) for low, high in boxes]
            hidden |= near[0] & near[1]
        return hidden


def is_under_deck(x: Array, z: Array) -> Array:
    """Whether each net stays under its deck, which runs forward. A flat flare may lean into it."""
    advance = np.diff(x[..., -1])
    sheer = (np.diff(z[..., -1]) / np.maximum(advance, 1e-9))[..., None]
    behind, below = (v[..., -1:] - v[..., -_TOP_ROWS:-1] for v in (x, z))
    is_clear = below[:, 1:] > sheer * np.maximum(behind[:, 1:], 0)
    is_clear &= below[:, :-1] > sheer * np.minimum(behind[:, :-1], 0)
    is_highest = (z[..., -1:] > z[..., :-1]).all(axis=(1, 2))
    return is_highest & is_clear.all(axis=(1, 2)) & (advance > 0).all(axis=1)


def least_stern_rise(x: Array, z: Array) -> Array:
    """The rise that the stern's edge needs between points, for nets (count, sections, points).

    Where the edge runs forward, it must rise faster than the surface that leaves it. Else that
    surface cuts the face that closes the stern.
    """
    slopes = (z[:, 1] - z[:, 0]) / np.maximum(x[:, 1] - x[:, 0], 1e-3)
    return np.maximum(slopes[:, :-1], 0) * np.maximum(np.diff(x[:, 0]), 0)


def _well_bounded(x: Array, y: Array, z: Array, version: int) -> Array:
    edge = np.concatenate([y[:, :, 0], y[:, -1, :]], axis=1)
    closed = (np.abs(edge) < ON_CENTREPLANE).all(axis=1)
    to_port = (y[:, :-1, 1:] > 0).all(axis=(1, 2))
    # The face that closes the stern cannot pass through itself if its edge never comes down.
    rising = (np.diff(z[:, 0]) >= 0).all(axis=1)
    decked = (z[..., -1:] > z[..., :-1]).all(axis=(1, 2)) & (np.diff(x[..., -1]) > 0).all(axis=1)
    # A few stored hulls of version 1 graze their deck at the stem, and must still give a solid.
    if version > 1:
        rising &= (np.diff(z[:, 0]) >= least_stern_rise(x, z)).all(axis=1)
        rising &= (x[:, 1] > x[:, 0]).all(axis=1)
        decked = is_under_deck(x, z)
    transom = x[:, 0] - x[:, 0, :1] + 1j * (z[:, 0] - z[:, 0, :1])
    bent = np.abs((transom * transom[:, -1:].conj()).imag)
    flat = (bent <= ON_CENTREPLANE * np.abs(transom[:, -1:])).all(axis=1)
    return closed & to_port & decked & (flat | rising)


def _tilted(x: Array, y: Array, z: Array, hub: int) -> Array:
    """The view of points in the unit box, as complex numbers."""
    aft_bottom = np.clip(7.5 - 10 * x, 0, 1) * (1 - z)
    near_keel = np.clip(1 - 8 * (z - z[:, hub, :1, None]), 0, 1)
    lift = 0.15 * y * np.maximum(1 - 3 * z, aft_bottom) + 0.03 * near_keel * y / (np.abs(y) + 0.02)
    return x - 0.1 * y / (1 + 2 * np.abs(y)) * np.clip(10 * x - 8, 0, 1) + 1j * (z + lift)


def _simple(polygons: Array) -> Array:
    """Whether each closed polygon runs anticlockwise, with no two sides crossing."""
    sides = np.diff(polygons)
    offsets = (sides.conj() * polygons[:, :-1]).imag
    lines = np.stack([-sides.imag, sides.real, -offsets], axis=-1)
    points = np.stack([polygons.real, polygons.imag, np.ones(polygons.shape)], axis=1)
    simple = offsets.sum(axis=1) < 0
    for k in np.flatnonzero(simple):  # one at a time, the matrices stay in the processor's cache
        left = lines[k] @ points[k]
        beyond, within = left > 1e-13, left < -1e-13
        parted = (beyond[:, :-1] & within[:, 1:]) | (within[:, :-1] & beyond[:, 1:])
        simple[k] = not (parted & parted.T).any()
    return simple
