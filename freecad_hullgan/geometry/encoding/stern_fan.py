"""Sections that start along the stern's profile, and straighten as they go forward.

The first runs up the sternpost, around the boss and the aperture, along the counter and up the
transom's edge. So none is cut in two by the aperture. Hulls are in the unit box.
"""

import numpy as np
from scipy.ndimage import gaussian_filter1d, maximum_filter1d, uniform_filter1d

from ...arguments import Array
from ...errors import GeometryError
from ..mesh.triangles import outline, sections, value_range
from ..surface.grid import resample
from .outlines import DENSE, INSET, without_deck

_LEVELS = 1500
_FOOT = 30  # levels, within which a transom's foot turns upward
_REACH = 0.14  # the profile is followed no further forward than this
_STEEP = 1.3  # a post or a transom runs less far than this for each unit of its rise
_SHORTEST_POST = 0.03  # of the depth
_LEAST_HEIGHT = 0.06  # of the depth, for the first section of a pointed stern
_STRAIGHTENING = 3.0  # times the profile's own length
_CAMBERS = INSET + np.linspace(0.0, 0.0015, 7)  # a transom with no more is drawn flat


class SternFan:
    """A station is how far a section lies ahead of the first. From `end` on they are transverse."""

    def __init__(self, triangles: Array, size: Array) -> None:
        self._size = size
        aft = triangles[value_range(triangles[..., 0])[0] < _STRAIGHTENING * _REACH + 0.05]
        self._z = np.linspace(aft[..., 2].min() + 1e-7, aft[..., 2].max() - 1e-7, _LEVELS)
        level, self._segments = sections(aft[..., ::-1], self._z)
        profile = np.ones(_LEVELS)
        np.minimum.at(profile, level, self._segments[..., 1].min(axis=1))
        # The waterlines are laid end to end, so that one call outlines them all.
        self._segments[..., 1] += 2 * level[:, None]

        heel, top = self._heel_and_top(profile)
        self._setback = maximum_filter1d(profile[heel : top + 1], 3)[
            np.clip(np.arange(_LEVELS), heel, top) - heel
        ]
        self.end = max(_STRAIGHTENING * float(self._setback.max()), 0.01)
        breadths = self._half_breadths(
            self._setback + np.append(_CAMBERS, 2 * _CAMBERS[-1])[:, None]
        )
        upright = np.abs(np.gradient(self._setback, self._z * size[2] / size[0])) < _STEEP
        areas = breadths[:, upright & (self._setback < 0.03)].sum(axis=1)
        is_flat = areas[:-1] >= 0.9 * areas[-1]
        self.first = float(_CAMBERS[np.argmax(is_flat)])

    def curves(self, stations: Array) -> Array:
        """Dense sections (stations, points, 3), from the keel to the deck's edge."""
        x = np.array([self._side_view(station) for station in stations])
        x = np.maximum.accumulate(x - 0.1 * stations[:, None]) + 0.1 * stations[:, None]
        return np.array([self._curve(*row) for row in zip(x, self._half_breadths(x), strict=True)])

    def _heel_and_top(self, profile: Array) -> tuple[int, int]:
        """The levels of the lowest point of a post or transom, and of the top of the stern."""
        rise = (self._z[1] - self._z[0]) * self._size[2] / self._size[0]
        steep = (np.abs(np.diff(profile)) < _STEEP * rise) & (profile[1:] < _REACH)
        # A boss or a sole piece may reach further aft than the transom.
        upper = int(0.7 * np.flatnonzero(profile < profile.min() + 0.05)[-1])
        aftmost = upper + int(np.argmax(profile[upper:] < profile[upper:].min() + INSET))
        mostly = uniform_filter1d(1.0 * steep, round(_SHORTEST_POST * _LEVELS), mode="nearest")
        # From its aftmost point, a transom may go on up.
        above = np.append(steep | (mostly > 0.6), np.zeros(_FOOT, bool))[aftmost:]
        foot = int(np.argmax(above[:_FOOT]))
        top = aftmost + foot + int(np.argmin(above[foot:]))
        posts = np.flatnonzero(steep & (mostly > 0.45))
        heel = posts[0] if len(posts) else top
        if profile[heel:top].max(initial=0.0) > _REACH:
            heel += np.flatnonzero(profile[heel:top] > _REACH)[-1] + 1
        near = int(np.argmax(profile < 0.02))
        return min(int(heel), max(top - round(_LEAST_HEIGHT * _LEVELS), near)), top

    def _side_view(self, station: float) -> Array:
        """A section's x at each level."""
        ahead = station - self.first
        spread = 0.1 * ahead * self._size[0] / self._size[2] / (self._z[1] - self._z[0])
        setback = gaussian_filter1d(self._setback, np.clip(spread, 1e-3, 100), mode="nearest")
        return station + setback * max(1 - ahead / (self.end - self.first), 0.0) ** 2

    def _half_breadths(self, x: Array) -> Array:
        """The half-breadths at x (sections, levels), which rises from one section to the next."""
        stacked = x.T + 2 * np.arange(_LEVELS)[:, None]
        return outline(self._segments, stacked.ravel()).reshape(stacked.shape).T

    def _curve(self, x: Array, y: Array) -> Array:
        inside = np.flatnonzero(y > 0)
        if len(inside) < 2:
            raise GeometryError(f"The hull has no section at {x.min():.0%} of its length.")
        curve = np.stack([x, y, self._z], axis=1)[inside[0] : inside[-1] + 1]
        curve = np.vstack([curve[0] * [1.0, 0.0, 1.0], curve]) * self._size
        edge = len(without_deck(curve * [0.0, 1.0, 1.0]))
        return resample(curve[:edge], DENSE) / self._size
