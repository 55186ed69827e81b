"""Version 1 of the body-plan grid: plane sections, with evenly spaced points.

It fills in an aperture. Stored sterns are rebuilt on it, and a fit takes its first steps on it.
"""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import maximum_filter, minimum_filter

from ...arguments import Array
from ..hull import SectionHull
from ..mesh.triangles import area_vectors, contour, value_range
from ..quality.validity import valid_sections
from ..surface.bspline import ROUND, Creases, closed_sections, control_net, girthwise
from ..surface.grid import (
    AFT_SECTIONS,
    HUB_SECTION,
    POINT_NODES,
    POINTS,
    SECTIONS,
    resample,
    section_planes,
    spread_points,
)
from .creases import find_creases, rows_for, sharpened
from .outlines import INSET, fan_hub, section_outline

_SHEARED = 0.2  # of the length: so much of the stern is sheared to square its transom
_OVERSHOOT = 0.004  # of the half-beam or depth: how far a pole may pass the points around it
_BOW = np.interp(np.arange(SECTIONS), [HUB_SECTION - 2, HUB_SECTION + 4], [0, 1])
_ENDS = _BOW + np.interp(np.arange(SECTIONS), [AFT_SECTIONS - 6, AFT_SECTIONS], [1, 0])
_ROUNDINGS = (0 * _BOW, _BOW / 2, _ENDS / 2, _BOW, _ENDS, np.ones(SECTIONS))


@dataclass(frozen=True)
class _Transom:
    """The surface x = foot + rake z + camber y², which the aftmost section follows."""

    foot: float = 0.0
    rake: float = 0.0
    camber: float = 0.0

    def setback(self, y: Array | float, z: Array) -> Array:
        return self.foot + self.rake * z + self.camber * y**2


def plain_grid(triangles: Array, size: Array, sharp: bool) -> SectionHull:
    transom = _find_transom(triangles, size)
    triangles[..., 0] = _squared_off(triangles, transom)
    planes = np.stack(section_planes(fan_hub(triangles)), axis=1)
    planes[0, 0] = _first_station(triangles)
    curves = np.array([section_outline(triangles, size, *plane) for plane in planes])
    curves[0, :, 0] = 0.0
    setback = transom.setback(0.0, curves[..., 2])
    curves[..., 0] += (setback - setback[0].min()) * _fade(curves[..., 0])

    if sharp and (creased := _with_creases(curves * size)):
        return creased
    through = _without_ringing(spread_points(curves * size) / size)
    # With the points as poles the surface rounds corners off, but it cannot overshoot and fold.
    rounded = spread_points(curves * size, ROUND.pole_nodes) / size
    for share in _ROUNDINGS:
        net = through + share[:, None, None] * (rounded - through)
        sections = closed_sections(net) * size
        if valid_sections(sections[None])[0]:
            break
    return SectionHull(sections)


def _with_creases(curves: Array) -> SectionHull | None:
    shares = find_creases(curves)
    if not shares.size:
        return None
    creases = rows_for(shares.mean(axis=0), POINTS - 1)
    size, rows = curves.max(axis=(0, 1)), np.array([0, *creases, POINTS - 1]) / (POINTS - 1)

    def spread(nodes: Array) -> Array:
        points = resample(curves, np.array([np.interp(nodes, rows, [0, *s, 1]) for s in shares]))
        points[:, creases] = sharpened(curves, shares)
        return points / size

    through = _without_ringing(spread(POINT_NODES), creases)
    rounded = spread(girthwise(creases).pole_nodes)
    for share in _ROUNDINGS:
        net = through + share[:, None, None] * (rounded - through)
        sections = closed_sections(net, creases) * size
        if valid_sections(sections[None], creases)[0]:
            return SectionHull(sections, creases=creases)
    return None


def _fade(x: Array) -> Array:
    return np.clip(1 - x / _SHEARED, 0.0, 1.0)


def _squared_off(triangles: Array, transom: _Transom) -> Array:
    """x, with the stern sheared so that the transom lies at zero."""
    x, y, z = np.moveaxis(triangles, -1, 0)
    setback = np.minimum(transom.setback(y, z), 0.15)
    return np.where(x < _SHEARED, (x - setback) / (1 - setback / _SHEARED), x)


def _find_transom(triangles: Array, size: Array) -> _Transom:
    normals = area_vectors(triangles * size)
    areas = np.linalg.norm(normals, axis=1)
    flat_aft = (normals[:, 0] < -0.7 * areas) & (np.abs(normals[:, 1]) < 0.45 * areas)
    flat_aft &= triangles[..., 0].max(axis=1) < 0.08
    points, weights = triangles[flat_aft].reshape(-1, 3), np.repeat(areas[flat_aft], 3)
    # Refitting without the outliers sheds a skeg's trailing edge and a steep counter.
    for spread in (0.02, 0.01, 0.005, 0.003):
        if weights.sum() / 3 < 0.02 * size[1] * size[2]:
            return _Transom()
        terms = np.stack([np.ones(len(points)), points[:, 2], points[:, 1] ** 2], axis=1)
        root = np.sqrt(weights * np.exp(-points[:, 0] / 0.02))
        fitted = np.linalg.lstsq(terms * root[:, None], points[:, 0] * root, rcond=None)[0]
        weights = np.where(np.abs(terms @ fitted - points[:, 0]) < spread, weights, 0.0)
    transom = _Transom(*fitted)
    on_it = points[weights > 0]
    return transom if len(on_it) and transom.setback(0.0, on_it[:, 2]).min() < 0.005 else _Transom()


def _first_station(triangles: Array) -> float:
    """The first section's x: just forward of the transom's edge, where that strays from the fit."""
    x = INSET + np.linspace(0.0, 0.004, 9)
    aft = triangles[value_range(triangles[..., 0])[0] < x[-1]]
    cuts = [contour(aft, aft[..., 0] - station)[0] for station in x]
    areas = np.array(
        [np.abs(cut[..., 1].clip(0).sum(axis=1) @ np.diff(cut[..., 2])[:, 0]) for cut in cuts]
    )
    return float(x[np.argmax(areas >= 0.8 * areas[-1])])


def _without_ringing(sections: Array, creases: Creases = ()) -> Array:
    """The control net, held back where a chine or a step would make the surface overshoot."""
    net = control_net(sections, creases)
    window, slack = (3, 3, 1), np.array([0.1, 1.0, 1.0]) * _OVERSHOOT
    low, high = minimum_filter(sections, window), maximum_filter(sections, window)
    # Only a point that stands alone at an extreme is a true crest, such as the tip of a bulb.
    return np.clip(net, low - slack * _crest(-sections), high + slack * _crest(sections))


def _crest(sections: Array) -> Array:
    return sections - minimum_filter(sections, (3, 3, 1)) > _OVERSHOOT / 4
