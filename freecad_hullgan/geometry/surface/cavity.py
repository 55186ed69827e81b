"""The inside of a hollow model: all that lies more than a wall's thickness from the hull's skin.

The hull's half-breadths are laid out as a side view, and a ball is rolled inside them. Where the
hull is thinner than two walls nothing is left, so a skeg or a fine stem stays solid.
"""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d, label, maximum_filter, maximum_filter1d

from ...arguments import Array
from ...errors import GeometryError, InputError
from ..encoding.spacing import turning_angles
from ..hull import Hull, LoftHull
from ..mesh.triangles import sections, spans
from .grid import DECK_EDGE_SLOPE, resample

_SECTIONS, _ROWS = 91, 41
_THINNEST_WALL = 1 / 2000  # of the length
_LEAST_WALL = 0.5  # of that asked, anywhere
_CELLS, _FEWER_CELLS = (3, 7), (2, 4)  # in the ball's radius: along, and up
_LONGEST_PROFILE = 0.18  # of the length
_NARROWEST = np.array([0.15, 0.5, 1.2])  # of the wall: the cavity's half-breadth at its ends
_PULLS = 3
_TOO_THICK = "The hull is nowhere thicker than two walls. Make the wall thinner."
_STRAIGHTENING = 2.5  # times the length of an end's profile


@dataclass(frozen=True, eq=False)
class _SideView:
    """Half-breadths (x, z); negative where the centreplane is outside."""

    x: Array
    z: Array
    y: Array

    def at(self, x: Array, z: Array) -> Array:
        """In the nearest cell."""
        i, j = (
            np.searchsorted((sites[1:] + sites[:-1]) / 2, wanted)
            for sites, wanted in ((self.x, x), (self.z, z))
        )
        return self.y[i, j]


@dataclass(frozen=True, eq=False)
class Cavity:
    """`loft` is in the hull's frame, and ends well above the deck."""

    loft: LoftHull
    _bound: _SideView

    def may_hold(self, points: Array) -> Array:
        """True for every point inside it, and false for those on the hull's skin."""
        return np.abs(points[:, 1]) < self._bound.at(points[:, 0], points[:, 2])


def cavity_of(hull: Hull, wall: float) -> Cavity:
    if wall < _THINNEST_WALL * hull.length:
        raise InputError(
            f"wall must be at least {_THINNEST_WALL * hull.length:.3g} m, a two-thousandth of the "
            f"length, not {wall:g} m. Scale the hull to the model's size first."
        )
    if wall > hull.beam / 2:
        raise GeometryError(_TOO_THICK)
    cells = _CELLS if wall > hull.length / 800 else _FEWER_CELLS
    skin = _half_breadths(hull, wall, cells)
    inside, bound = _eroded(skin, wall), _eroded(skin, _LEAST_WALL * wall)
    for narrowest in _NARROWEST * wall:
        net = _net(_sections(inside, _region(inside, narrowest, wall, hull), narrowest, wall))
        for _ in range(_PULLS):
            loft = LoftHull(net, np.linspace(0.0, 1.0, len(net)))
            x, y, z = np.moveaxis(loft.surface.points(3, 3), -1, 0)
            if not (pierced := y >= bound.at(x, z)).any():
                return Cavity(loft, bound)
            # The surface cuts across a hollow corner. There its poles are pulled inboard.
            excess = np.where(pierced, y - np.maximum(inside.at(x, z), narrowest), 0.0)
            pull = maximum_filter(excess, 9)[::3, ::3]
            net = net.copy()
            net[..., 1] -= np.clip(pull, 0.0, np.maximum(net[..., 1] - narrowest, 0.0))
    raise GeometryError(
        f"The inside cannot follow the hull near x = {np.median(x[pierced]):.3g} m, where the "
        "wall would be too thin. Try another thickness."
    )


def _half_breadths(hull: Hull, ball: float, cells: tuple[int, int]) -> _SideView:
    """Half-breadths to the nearest skin, so twin skegs stay solid; extended up from the deck."""
    triangles = hull.port_triangles
    (dx, dz), low = ball / np.array(cells), triangles[..., 2].min()
    x = np.arange(-dx / 2, hull.length + dx, dx)
    z = np.arange(low - dz / 2, hull.depth + 4 * ball, dz)
    station, segments = sections(triangles, x)
    (y0, z0), (y1, z1) = segments[:, 0].T, segments[:, 1].T
    cut, level = spans(*(np.searchsorted(z, end(z0, z1)) for end in (np.minimum, np.maximum)))
    reach = y0[cut] + (z[level] - z0[cut]) / (z1 - z0)[cut] * (y1 - y0)[cut]
    order = np.argsort(-reach)  # the nearest skin is written last, and so stays
    y = np.full((len(x), len(z)), -1.0, np.float32)
    y[station[cut][order], level[order]] = np.where(z1 < z0, 1, -1)[cut][order] * reach[order]

    tops = np.where(y > 0, z, -np.inf).max(axis=1)
    near_the_top = (y > 0) & (z > tops[:, None] - 0.25 * y.max(axis=1, keepdims=True))
    edge = np.where(near_the_top, z + DECK_EDGE_SLOPE * y, -np.inf).argmax(axis=1)
    # An end may be lower than the deck amidships, but a transom that leans forward is no deck.
    heights = np.maximum(tops, 0.0)
    is_level = np.abs(np.gradient(heights, dx)) < 1
    is_deck = (tops > hull.deck_height - ball) | is_level & (tops > 0.9 * hull.deck_height)
    is_open = is_deck[:, None] & (np.arange(len(z)) > edge[:, None])
    return _SideView(x, z, np.where(is_open, y[np.arange(len(x)), edge][:, None], y))


def _eroded(view: _SideView, ball: float) -> _SideView:
    """How far out the centre of a ball can go."""
    dx, dz = view.x[1] - view.x[0], view.z[1] - view.z[0]
    along, up, (length, height) = round(ball / dx), round(ball / dz), view.y.shape
    padded = np.pad(view.y, ((along, along), (up, up)), "edge")
    inner = view.y.copy()
    for i in range(-along, along + 1):
        for j in range(-up, up + 1):
            if (left := ball**2 - (i * dx) ** 2 - (j * dz) ** 2) > -1e-6 * ball**2:
                near = padded[along + i :, up + j :][:length, :height]
                np.minimum(inner, near - np.float32(max(left, 0.0) ** 0.5), out=inner)
    return _SideView(view.x, view.z, inner)


def _region(view: _SideView, narrowest: float, ball: float, hull: Hull) -> Array:
    """The largest part of the side view that is hollow, with one stretch on each waterline."""
    parts, count = label(view.y > narrowest)
    largest = parts == 1 + np.bincount(parts.ravel(), minlength=2)[1:].argmax()
    if not count or view.z[largest.any(axis=0)][0] > hull.deck_height - ball:
        raise GeometryError(_TOO_THICK)
    # From the deck down, each level keeps the stretch that lies most under the one above it.
    stretches, _ = label(largest, [[0, 1, 0]] * 3)
    region, above = np.zeros_like(largest), np.ones(len(view.x), bool)
    for level in np.flatnonzero(largest.any(axis=0))[::-1]:
        if not len(under := stretches[above & largest[:, level], level]):
            break
        region[:, level] = above = (
            stretches[:, level] == under.min() + np.bincount(under - under.min()).argmax()
        )
    return region


def _sections(view: _SideView, region: Array, narrowest: float, ball: float) -> Array:
    """Dense curves (sections, levels + 1, 3). Toward each end they bend to follow its profile."""
    levels = np.flatnonzero(region.any(axis=0))
    region, y, z = region[:, levels], view.y[:, levels], view.z[levels]
    ends = view.x[region.argmax(axis=0)], view.x[::-1][region[::-1].argmax(axis=0)]
    aft, fore = ends[0].min(), ends[1].max()
    shares = (1 - np.cos(np.linspace(0, np.pi, _SECTIONS)))[:, None] / 2
    x = np.tile(aft + (fore - aft) * shares, (1, len(z)))
    for setback, sign, share in ((ends[0] - aft, 1, shares), (fore - ends[1], -1, 1 - shares)):
        # Further than this from the end, the profile is the keel, on which the sections stand.
        limit = max(_lowest_steep(setback, z, _LONGEST_PROFILE * (fore - aft)), ball)
        setback = np.minimum(setback, limit)
        fade = np.maximum(1 - share * (fore - aft) / (_STRAIGHTENING * limit), 0.0) ** 2
        x += sign * fade * gaussian_filter1d(maximum_filter1d(setback, 5), 1.0, mode="nearest")
    place = np.clip((x - view.x[0]) / (view.x[1] - view.x[0]), 0, len(view.x) - 1.001)
    cell, column = place.astype(int), np.arange(len(z))
    y = np.where(region, y, 0.0)
    breadths = y[cell, column] + (place - cell) * (y[cell + 1, column] - y[cell, column])

    # Each section starts above the highest level at which it is outside.
    inside = np.minimum.accumulate((region[cell, column] | region[cell + 1, column])[:, ::-1], 1)
    first = np.minimum(len(z) - inside.sum(axis=1), len(z) - 2)[:, None]
    curves = np.stack(np.broadcast_arrays(x, np.maximum(breadths, narrowest), z), axis=-1)
    curves = np.take_along_axis(curves, np.maximum(column, first)[..., None], axis=1)
    return np.concatenate([curves[:, :1] * [1.0, 0.0, 1.0], curves], axis=1)


def _lowest_steep(setback: Array, z: Array, most: float) -> float:
    """The greatest setback above the lowest place where the profile is nearer upright than flat."""
    span = min(2 * _CELLS[1], len(z) - 1)
    steep = np.abs(setback[span:] - setback[:-span]) < 1.5 * (z[span] - z[0])
    return min(float(setback[np.argmax(steep & (setback[:-span] < most)) :].max()), most)


def _net(curves: Array) -> Array:
    even = resample(curves, np.linspace(0.0, 1.0, 240))
    turns = turning_angles(gaussian_filter1d(even, 3.0, axis=1, mode="nearest"))
    turns = gaussian_filter1d(np.pad(turns, ((0, 0), (1, 1))), 4.0, axis=1)
    density = gaussian_filter1d(1 / 240 + 0.3 * turns, 1.5, axis=0, mode="nearest")
    return resample(even, np.linspace(0.0, 1.0, _ROWS), np.cumsum(density, axis=1) - density[:, :1])
