"""Where the hull's panels end, and the hull that lies above the wake aft of there.

Every stern is treated alike: the panels stop where the waterline turns across the stream, and
strips of the water's surface go on from that edge. On a pointed stern they have almost no breadth.
"""

from dataclasses import dataclass

import numpy as np

from ...arguments import Array
from ...geometry.mesh.triangles import (
    area_vectors,
    clip,
    outline,
    section_outlines,
    sections,
    triangle_sides,
    value_range,
)
from ..blending import ramp, soft_positive
from ..hydrostatics.immersion import section_areas
from .boundary_layer import BASE_SUCTION, SEPARATING_SLOPES, followed_share
from .sheet import column_points
from .wetted_hull import STATIONS, WettedHull

_BLUNT_SLOPES = np.linspace(1.0, 2.5, 21)  # the edge is the mean of the places that close so fast
_CORNER, _RUN = 0.0007, STATIONS[:400]
_SHORTEST_COUNTER = 0.02
# Shares of the beam and of the draft, over which a stern changes from no counter to a full counter.
_COUNTER_BREADTHS, _COUNTER_DEPTHS = (0.6, 0.85), (0.3, 0.05)
_TRANSOM_BREADTHS = (3.0, 6.0)  # over the length aft of the edge, from round to sharp
_NARROW = 0.02  # the depth of a narrower section counts for less in where the edge lies
_HIGHEST_WAVE, _CLEAR = 0.04, 0.08  # the hull is followed so high, and open water has this roof
# Where the bottom is sampled, from the edge: densely near it, so that a transom causes no step.
_AHEAD = np.linspace(0.015, 0.0, 7)
_ASTERN = np.interp(np.arange(136), [0, 9, 73, 135], [0.0, 0.04, 0.18, 0.45]) ** 2
_THIN_KEEL = (0.001, 0.006)  # half-breadths, from counting for nothing to counting in full
_LEVELS = np.sin(np.linspace(0.0, np.pi / 2, 301)) ** 2
_STEEPEST_RISE = 0.6  # behind an edge; it lets that edge pass smoothly over the surface's points
_COVERING_GAP = 0.003  # further above that rise, the hull feels little of the pressure on it
_VENTILATED = 2.6  # the Froude number on its depth at which a transom runs dry
_BOUNDARY_LAYER = 0.004  # its thickness at the stern, which adds to that depth


def trailing_edge(hull: WettedHull) -> float:
    """The x at which the hull's panels end.

    A broad, shallow counter is left to the wake's cells even once its transom is wet. Panels
    would take over its whole length within a few centimetres of draft, with another drag.
    """
    edge, depths = _blunt_end(hull)
    breadth = np.interp(edge + _SHORTEST_COUNTER, STATIONS, hull.half_breadths)
    depth = np.interp(edge, _RUN, depths)
    is_broad = ramp(breadth / hull.half_breadths.max(), *_COUNTER_BREADTHS)
    is_shallow = ramp(depth / -hull.half.triangles[..., 2].min(), *_COUNTER_DEPTHS)
    return float((edge**4 + (_SHORTEST_COUNTER * is_broad * is_shallow) ** 4) ** 0.25)


def transom_edge(hull: WettedHull) -> float:
    """The x of a sharp transom, and the aft end itself where the stern is round."""
    edge, _ = _blunt_end(hull)
    breadth = np.interp(edge, STATIONS, hull.half_breadths)
    return float(STATIONS[0] + edge * ramp(breadth / edge, *_TRANSOM_BREADTHS))


def _blunt_end(hull: WettedHull) -> tuple[float, Array]:
    """Where the breadth and the mean depth together start to close fast; and that depth at _RUN."""
    x, triangles = _RUN, hull.half.triangles
    triangles = triangles.compress(value_range(triangles[..., 0])[0] < x[-1], axis=0)
    widest = outline(triangle_sides(triangles)[..., [1, 0]], x)
    depths = np.abs(section_areas(triangles, area_vectors(triangles), x)) / (widest + _NARROW)
    reach = (hull.half_breadths[: len(x)] + depths - _BLUNT_SLOPES[:, None] * x) / _CORNER
    weights = np.exp(reach - reach.max(axis=1, keepdims=True))
    return float(np.mean(weights @ x / weights.sum(axis=1)) + _CORNER), depths


@dataclass(frozen=True, eq=False)
class SternBottom:
    """The hull's bottom, averaged across each strip of the wake.

    For each strip: the `depths` and the `slopes` of the buttocks at the edge, and the `separated`
    share of that depth, which ends in a transom. For each cell (strips, columns) near the hull:
    the height of the `roof` over its point, and how far it is `covered` by the hull itself.
    """

    edge: float
    widths: Array
    depths: Array
    slopes: Array
    separated: Array
    roof: Array
    covered: Array
    depth_at_rest: float  # twice that of the section's centre, so a thin, deep skeg stays wet

    @classmethod
    def of(cls, hull: WettedHull, edges: Array, sides: Array) -> "SternBottom":
        """`edges` are the x of the columns, aftward from the edge, and `sides` the strips' y."""
        x, at_edge = edges[0] + np.append(_AHEAD[:-1], -_ASTERN), len(_AHEAD) - 1
        thickness, centres = (values[..., ::-1] for values in _under_water(hull, x[::-1], sides))
        clearance = _clearance(hull, x[::-1], sides)[:, ::-1]
        # Limited one by one, so that the end of a boss ahead of the edge counts for little.
        slopes = np.diff(thickness[:, : at_edge + 1]) / np.diff(_AHEAD)
        x, thickness, clearance = x[at_edge:], thickness[:, at_edge:], clearance[:, at_edge:]
        separated, effective = _shares_of_the_depth(x, thickness)
        bottom, weights = clearance - thickness, _cell_weights(x, edges)
        roof = np.minimum.accumulate(bottom + _STEEPEST_RISE * x, axis=1) - _STEEPEST_RISE * x
        return cls(
            edge=float(edges[0]),
            widths=np.diff(sides),
            depths=effective * thickness[:, 0],
            slopes=(slopes * followed_share(slopes)).mean(axis=1),
            separated=separated / effective,
            roof=np.maximum(roof, effective[:, None] * roof) @ weights,
            covered=np.exp((roof - bottom) / _COVERING_GAP) @ weights,
            depth_at_rest=max(2 * float(centres[at_edge]) - hull.stern_sinkage, 0.0),
        )

    def dead_water(self, sinkage: float, gravity: float) -> tuple[Array, Array]:
        """The dead water's depth over each strip, and its derivative by the edge's sinkage."""
        mean_depth = self.depths @ self.depths / (self.depths.sum() + 1e-5)
        froude = (gravity * (self.depth_at_rest + _BOUNDARY_LAYER)) ** -0.5
        # The boundary layer shields a narrow end from the stream that would suck on it.
        exposed = self.widths.sum() / (self.widths.sum() + _BOUNDARY_LAYER)
        dry_share = exposed * min((froude / _VENTILATED) ** 4, 4.0)
        suction, depth = exposed * BASE_SUCTION / (2 * gravity), mean_depth + sinkage
        excess = self.separated * (self.depths + sinkage) - suction - dry_share * max(depth, 0.0)
        width = 0.2 * (suction + min(dry_share, 1.0) * mean_depth)
        depths = soft_positive(excess, width)
        growth = self.separated - (dry_share if depth > 0 else 0.0)
        return depths, growth * depths / np.hypot(excess, width)


def _shares_of_the_depth(x: Array, thickness: Array) -> tuple[Array, Array]:
    """The separated share of each strip's depth, and the effective share.

    The first ends in a transom. The second adds the part that the flow follows. The rest of a
    steep overhang stays behind as a thick boundary layer.
    """
    closing = np.maximum(-np.diff(thickness), 0.0)
    slopes = closing / -np.diff(x)
    steep = closing * ramp(slopes, *SEPARATING_SLOPES)
    separated = steep.sum(axis=1) / (closing.sum(axis=1) + 1e-5)
    mean_slopes = ((closing - steep) * slopes).sum(axis=1) / ((closing - steep).sum(axis=1) + 1e-6)
    return separated, separated + (1 - separated) * followed_share(mean_slopes)


def _cell_weights(x: Array, edges: Array) -> Array:
    """Weights (x, columns) that average over about a column, so that a corner causes no step."""
    apart = (column_points(edges) - x[:, None]) / np.diff(edges)
    weights = np.exp(-((1.5 * apart) ** 2)) * -np.gradient(x)[:, None]
    return weights / weights.sum(axis=0)


def _under_water(hull: WettedHull, x: Array, sides: Array) -> tuple[Array, Array]:
    """The hull's mean thickness (strips, x), and the depth of each section's centre.

    Only hull that is continuous up to the surface counts. A boss or thin keel has its own wake.
    """
    y, z, keel = section_outlines(hull.half.triangles, x, (_LEVELS[1:] + _LEVELS[:-1]) / 2)
    steps = (z[:, -1:] - keel) * np.diff(_LEVELS) * ramp(z[:, -1:], -0.002, 0.0)
    y = np.minimum.accumulate(y[:, ::-1], axis=1)[:, ::-1]
    y *= ramp(y, *_THIN_KEEL)
    outboard = (np.maximum(y - sides[:, None, None], 0.0) * steps).sum(axis=2)
    centres = -(y * z * steps).sum(axis=1) / (outboard[0] + 1e-9)
    return -np.diff(outboard, axis=0) / np.diff(sides)[:, None], centres


def _clearance(hull: WettedHull, x: Array, sides: Array) -> Array:
    """The mean height (strips, x) of the air between the water and the hull."""
    near = hull.triangles.compress(value_range(hull.triangles[..., 0])[0] < x[-1], axis=0)
    near = clip(near, near[..., 2] - _HIGHEST_WAVE)[0]
    station, segments = sections(clip(near, -near[..., 2])[0], x)
    inner, outer = segments[..., 0].min(axis=1), segments[..., 0].max(axis=1) + 1e-9
    beyond = np.maximum(outer - sides[:, None], 0) ** 2 - np.maximum(inner - sides[:, None], 0) ** 2
    parts = beyond / (2 * (outer - inner)) * np.diff(segments[..., 1]).ravel()
    outboard = np.abs([np.bincount(station, row, len(x)) for row in parts])
    # Above its last point the hull is taken to go straight up.
    top = np.zeros((len(x), 2))
    np.maximum.at(top, station, segments.max(axis=1))
    outboard = outboard + np.maximum(top[:, 0] - sides[:, None], 0.0) * (_CLEAR - top[:, 1])
    return _CLEAR + np.diff(outboard, axis=0) / np.diff(sides)[:, None]
