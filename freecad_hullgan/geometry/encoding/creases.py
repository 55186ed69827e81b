"""Finding chines and knuckles on a hull's sections, and giving them rows of a grid."""

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.signal import find_peaks

from ...arguments import Array
from ..surface.bspline import DEGREE, Creases
from ..surface.grid import HUB_SECTION, resample

_LEAST_TURN = np.radians(14)
_NARROW, _WIDE = 3, 12  # points to each side, on a section of 400
_SHARPNESS = 0.75  # the share of the wide turn that a corner makes within the narrow one
_LEAST_RUN = 14  # sections; a shorter crease is a coarse mesh's facet
_MAX_CREASES = 4
_SEARCHED_SECTIONS = (8, 14, 21, 28, 36)  # a crease is followed from a corner of one of these
_REACH = 0.06  # of the girth: how far from where it is expected a crease may be found


def rows_for(shares: Array, intervals: int) -> Creases:
    """Rows for creases at these shares of the girth, leaving each band enough for a cubic."""
    spare = intervals - DEGREE * (len(shares) + 1)
    return tuple(DEGREE * (k + 1) + round(spare * share) for k, share in enumerate(shares))


def _turn(curve: Array, reach: int) -> Array:
    index = np.arange(len(curve))
    before = curve - curve[np.maximum(index - reach, 0)]
    after = curve[np.minimum(index + reach, len(curve) - 1)] - curve
    return np.arctan2(np.linalg.norm(np.cross(before, after), axis=1), (before * after).sum(axis=1))


def _corners(curve: Array) -> Array:
    narrow = _turn(curve, _NARROW)
    peaks = find_peaks(narrow, height=_LEAST_TURN, distance=2 * _NARROW)[0]
    sharp = narrow[peaks] > _SHARPNESS * _turn(curve, _WIDE)[peaks]
    return peaks[sharp & (peaks > _NARROW) & (peaks < len(curve) - _WIDE)]


def _followed(curves: Array, corners: list[Array], start: int, index: int) -> tuple[Array, int]:
    """A crease's place on every section, and on how many of them it is a corner."""
    track, is_corner = np.full(len(curves), index), np.arange(len(curves)) == start
    for order in (range(start + 1, len(curves)), range(start - 1, -1, -1)):
        last = start
        for k in order:
            # In the bow's fan the sections turn, so there the height alone is the guide.
            weights = [0, 0.5, 1] if k <= HUB_SECTION else [0, 0, 1]
            apart = (curves[k] - curves[last, track[last]]) * weights
            expected = np.argmin(
                (apart**2).sum(axis=1) + 1e-9 * abs(np.arange(len(apart)) - track[last])
            )
            near = corners[k][np.abs(corners[k] - expected) < _REACH * curves.shape[1]]
            track[k] = near[np.argmin(np.abs(near - expected))] if len(near) else expected
            is_corner[k], last = len(near) > 0, k
    smooth = gaussian_filter1d(track.astype(float), 1.0, mode="nearest")
    return np.where(is_corner, track, smooth), int(is_corner.sum())


def find_creases(curves: Array) -> Array:
    """The creases as shares of the girth (sections, creases), on dense, evenly spaced sections."""
    corners = [_corners(curve) for curve in curves]
    tracks = [
        _followed(curves, corners, start, index)
        for start in _SEARCHED_SECTIONS
        for index in corners[start]
    ]
    creases: list[Array] = []
    for track, corner_count in sorted(tracks, key=lambda pair: -pair[1]):
        apart = all(max((track - other).min(), (other - track).min()) > 2 for other in creases)
        if corner_count >= _LEAST_RUN and apart and len(creases) < _MAX_CREASES:
            creases.append(np.clip(track, 2, curves.shape[1] - 3))
    return np.sort(np.reshape(creases, (-1, len(curves))).T, axis=1) / (curves.shape[1] - 1)


def sharpened(curves: Array, shares: Array) -> Array:
    """The creases' points (sections, creases, 3): where the lines to either side of each meet."""
    on = resample(curves, shares)
    last, section = curves.shape[1] - 1, np.arange(len(curves))[:, None]
    index = np.round(shares * last).astype(int)
    a, b, c, d = (curves[section, np.clip(index + k, 0, last)] for k in (-4, -2, 2, 4))
    normal = np.cross(b - a, d - c)
    squared = (normal**2).sum(axis=-1, keepdims=True)
    reach = (np.cross(c - b, d - c) * normal).sum(axis=-1, keepdims=True)
    reach /= np.maximum(squared, 1e-300)
    is_bent = squared > 0.04 * ((b - a) ** 2).sum(axis=-1, keepdims=True) ** 2
    is_corner = is_bent & (abs(reach - 1) < 1)
    return np.where(is_corner, b + reach * (b - a), on)
