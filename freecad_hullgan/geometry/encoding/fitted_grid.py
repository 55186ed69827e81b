"""Version 2 of the body-plan grid, which holds apertures, counters, chines and deck steps."""

from dataclasses import replace
from itertools import combinations

import numpy as np
from scipy.ndimage import maximum_filter1d

from ...arguments import Array
from ..hull import SectionHull
from ..mesh.triangles import value_range
from ..quality.validity import valid_sections
from ..surface.bspline import (
    ALONG,
    Creases,
    closed_sections,
    flatten_end,
    girthwise,
    keep_end_rising,
    limited_poles,
)
from ..surface.camber import camber_of
from ..surface.grid import HUB_SECTION, SECTIONS, SHAPES, resample, section_planes
from .creases import find_creases, rows_for, sharpened
from .outlines import DENSE, fan_hub, section_outline
from .spacing import adapted_stations, aligned_rows, girth_measure, turning_angles
from .stern_fan import SternFan

_ROWS = SHAPES[2][1]
_SURVEYED, _HALVINGS = 60, 5
_JUMP = 0.004  # of the length: where deck or keel moves more than this sideways or up, look closer
_SETTLING = 0.04  # of the length
_CROWDED = 0.002  # of the length, between sections
_KINK = 0.12  # radians: where deck or keel turns more than this, look closer
_FLAT_TRANSOM = 6e-4  # of the length
_BOW = np.interp(np.arange(SECTIONS), [HUB_SECTION - 2, HUB_SECTION + 4], [0, 1])
_STERN = np.interp(np.arange(SECTIONS), [8, 14], [1, 0])
_ROUNDINGS = (0 * _BOW, _BOW / 2, _STERN / 2, (_BOW + _STERN) / 2, _BOW + _STERN, 1 + 0 * _BOW)


def fitted_grid(triangles: Array, size: Array, sharp: bool) -> SectionHull:
    """The grid of a port side in the unit box. `size` scales that box to metres."""
    cutter = _Cutter(triangles, size)
    stations = adapted_stations(*cutter.survey())
    planes = np.stack(section_planes(cutter.hub), axis=1)[HUB_SECTION + 1 :]
    bow = triangles[value_range(triangles[..., 0])[1] > cutter.hub]
    fan = [section_outline(bow, size, *plane) * size for plane in planes]
    curves = np.concatenate([cutter.curves(stations), fan])
    # The first section was cut just inside the hull.
    fade = np.clip(1 - (stations - stations[0]) / _SETTLING, 0.0, 1.0)[:, None]
    curves[: len(stations), :, 0] -= fade * curves[0, :, 0].min()

    shares = find_creases(curves) if sharp else np.zeros((SECTIONS, 0))
    # A crease that folds the surface is left out, the faintest first.
    count, order = shares.shape[1], np.argsort(-_sharpness(curves, shares))
    for chosen in (k for n in range(count, -1, -1) for k in combinations(order, n)):
        hull, is_valid = _lofted(curves, shares[:, sorted(chosen)])
        if is_valid:
            break
    return replace(hull, camber=camber_of(triangles * size, hull.surface.net[:, -1]))


class _Cutter:
    """The sections aft of the bow's fan, in metres, at any rising stations."""

    def __init__(self, triangles: Array, size: Array) -> None:
        self._triangles, self._size = triangles, size
        self._aft, self._fore = value_range(triangles[..., 0])
        self.stern, self.hub = SternFan(triangles, size), fan_hub(triangles)

    def curves(self, stations: Array) -> Array:
        bent = stations < self.stern.end
        outlines = list(self.stern.curves(stations[bent])) if bent.any() else []
        for x in stations[~bent]:
            near = self._triangles[(self._aft <= x) & (self._fore >= x)]
            outlines.append(section_outline(near, self._size, x, 0.0, 1.0))
        return np.array(outlines) * self._size

    def survey(self) -> tuple[Array, Array]:
        """Stations and their sections, with more wherever the deck or the keel jumps or turns."""
        stations = np.interp(
            np.linspace(0, 1, _SURVEYED) ** 1.3, [0, 1], [self.stern.first, self.hub]
        )
        curves = self.curves(stations)
        for _ in range(_HALVINGS):
            moves = np.abs(np.diff(curves[:, [0, -1], 1:], axis=0)).max(axis=(1, 2)) / self._size[0]
            gaps = np.diff(stations)
            turns = np.pad(turning_angles(curves[:, [0, -1]].swapaxes(0, 1)).max(axis=0), 1)
            is_kinked = (np.maximum(turns[1:], turns[:-1]) > _KINK) & (gaps > 3e-3)
            jumps = np.flatnonzero(
                is_kinked | (moves > np.maximum(_JUMP, 0.6 * gaps)) & (gaps > 1e-3)
            )
            middles = stations[jumps] + gaps[jumps] / 2
            if len(jumps):
                curves = np.insert(curves, jumps + 1, self.curves(middles), axis=0)
                stations = np.insert(stations, jumps + 1, middles)
        return stations, curves


def _sharpness(curves: Array, shares: Array) -> Array:
    """The mean angle by which the sections turn across each crease."""
    across = [resample(curves, np.clip(shares + k, 0, 1)) for k in (-0.02, 0.0, 0.02)]
    return turning_angles(np.stack(across, axis=-2)).mean(axis=(0, 2))


def _lofted(curves: Array, shares: Array) -> tuple[SectionHull, bool]:
    """The hull through the sections, creased at `shares` of their girths, and its validity."""
    measure = girth_measure(curves)
    corners = np.array([np.interp(s, DENSE, m) for s, m in zip(shares, measure, strict=True)])
    creases: Creases = rows_for(corners.mean(axis=0), _ROWS - 1)
    rows, girth = np.arange(_ROWS), girthwise(creases, _ROWS)
    even = np.array([np.interp(rows, [0, *creases, _ROWS - 1], [0, *c, 1]) for c in corners])
    places = aligned_rows(curves, measure, even, creases)

    def points_at(nodes: Array) -> Array:
        points = resample(
            curves, np.array([np.interp(nodes, girth.nodes, p) for p in places]), measure
        )
        if creases:
            points[:, creases] = sharpened(curves, shares)
        return points

    through = limited_poles(limited_poles(points_at(girth.nodes), girth, -2), ALONG, -3)
    # With the points as poles the surface rounds corners off, but it cannot overshoot and fold.
    rounded = points_at(girth.pole_nodes)
    gaps = np.diff(through[:, -1, 0], prepend=-np.inf) / np.ptp(through[..., 0])
    crowded = maximum_filter1d(1.0 * (gaps < _CROWDED), 5) * (1 - _BOW)
    for share in (0 * _BOW, *(np.maximum(rounding, crowded) for rounding in _ROUNDINGS)):
        net = through + share[:, None, None] * (rounded - through)
        sections = closed_sections(_with_a_plain_end(net), creases)
        if is_valid := bool(valid_sections(sections[None], creases)[0]):
            break
    return SectionHull(sections, creases=creases), is_valid


def _with_a_plain_end(net: Array) -> Array:
    """The net, with its first section made plane if it nearly is."""
    keep_end_rising(net)
    flat = net[0].copy()
    flatten_end(flat)
    if np.abs(flat - net[0]).max() < _FLAT_TRANSOM * np.ptp(net[..., 0]):
        net[0] = flat
    return net
