"""The surface through half-breadths at stations and waterlines.

Each waterline is faired out to its own ends, and the surface is drawn from waterline to waterline.
So the profile falls between the stations, where the lines lead, rather than in steps.
"""

import math

import numpy as np
from scipy.interpolate import PchipInterpolator

from ...arguments import Array
from ...errors import GeometryError
from ..hull import MeshHull, frame_origin
from ..mesh.repair import welded
from ..mesh.triangles import clip, grid_faces
from .fair_curves import fair_curve

_STRIPS, _LAYERS = 100, 56  # in each half of the length, and in the height
_THIN = 1e-3  # of the half-beam: the web between separate parts of a waterline


def through_waterlines(x: Array, z: Array, breadths: Array, deck: Array | None) -> MeshHull:
    """`breadths` (x, z) is zero outside the hull; `deck` is a height a station."""
    wet = np.flatnonzero(breadths.any(axis=0))
    lines = [_waterline(x, breadths[:, j]) for j in wet]
    ends, levels = np.array([line[0][[0, -1]] for line in lines]), z[wet]
    has_keel = wet[0] > 0  # the waterline below the first has no breadth
    if has_keel:
        step = (z[wet[0] - 1] - levels[0]) / np.diff(levels[:2]) if len(wet) > 1 else 0.0
        drawn_in = np.clip((ends[:2][-1] - ends[0]) * step * [1, -1], 0.0, 0.25 * np.ptp(ends[0]))
        ends = np.vstack([ends[0] + drawn_in * [1, -1], ends])
        levels = np.append(z[wet[0] - 1], levels)
    if len(levels) < 2:
        raise GeometryError("Only its lowest waterline has any breadth.")

    along = _columns(ends)
    across = np.zeros_like(along)
    for k, line in enumerate(lines, start=int(has_keel)):
        across[k] = fair_curve(*line)(along[k])
        across[k, 1:-1] = np.maximum(across[k, 1:-1], _THIN * breadths.max())
    parts = math.ceil(_LAYERS / (len(levels) - 1))
    heights = np.interp(
        np.arange((len(levels) - 1) * parts + 1) / parts, range(len(levels)), levels
    )
    rows = PchipInterpolator(levels, np.dstack([along, across]))(heights)
    if not has_keel:  # the bilge leaves a flat bottom at a tangent
        rise = np.linspace(0.0, 1.0, parts + 1)
        heights[: parts + 1] = levels[0] + (levels[1] - levels[0]) * rise**2 * (2 - rise)
    points = np.dstack([rows, np.broadcast_to(heights[:, None], rows.shape[:2])])
    points[points[..., 1] < 1e-6 * breadths.max(), 1] = 0.0
    points = np.concatenate([points[:1] * [1.0, 0.0, 1.0], points]).transpose(1, 0, 2)
    triangles = points.reshape(-1, 3)[grid_faces(*points.shape[:2])]
    if deck is not None:
        triangles, _ = clip(
            triangles, triangles[..., 2] - PchipInterpolator(x, deck)(triangles[..., 0])
        )
    vertices, faces = welded(triangles[triangles[..., 1].any(axis=1)])
    to_source = np.eye(4)
    to_source[:3, 3] = frame_origin(vertices)
    return MeshHull(vertices - to_source[:3, 3], faces, to_source=to_source)


def _waterline(x: Array, y: Array) -> tuple[Array, Array]:
    """A waterline's offsets, with a point of no breadth at each end that lies within the table."""
    first, last = np.flatnonzero(y)[[0, -1]]
    along, across = x[first : last + 1], y[first : last + 1]
    aft = [_end(along[:3], across[:3], x[first - 1])] if first else []
    fore = [_end(along[::-1][:3], across[::-1][:3], x[last + 1])] if last < len(x) - 1 else []
    return np.array([*aft, *along, *fore]), np.pad(across, (len(aft), len(fore)))


def _end(x: Array, y: Array, outside: float) -> float:
    """The x at which a waterline closes: the further end of two parabolas, y of x and x of y."""
    if len(x) < 3 or (np.diff(y) <= 1e-6 * y[0]).any():
        return float(outside)
    rates = np.diff(x) / np.diff(y)
    bend = (rates[1] - rates[0]) / (y[2] - y[0])
    straight, curved = -rates[0] * y[0], -rates[0] * y[0] + bend * y[0] * y[1]
    roots = np.roots(np.polyfit((x - x[0]) / (outside - x[0]), y, 2))
    sharp = min((root.real for root in roots if not root.imag and root.real > 0), default=0.0)
    share = max(sharp, *np.array([curved, straight / 2]) / (outside - x[0]))
    return float(outside if share > 0.85 else x[0] + max(share, 0.02) * (outside - x[0]))


def _columns(ends: Array) -> Array:
    """For each waterline, x at each column. Columns follow the profile at the ends alone."""
    middle = ends.mean(axis=1)
    if ends[:, 0].max() < ends[:, 1].min():
        middle[:] = (ends[:, 0].max() + ends[:, 1].min()) / 2
    halves = []
    for end_x, extreme in ((ends[:, 0], ends[:, 0].min()), (ends[:, 1], ends[:, 1].max())):
        inward = np.linspace(0.0, 1.0, _STRIPS + 1) ** 1.5
        power = np.clip(0.8 / max(np.max((end_x - extreme) / (middle - extreme)), 1e-9), 1.0, 4.0)
        shift = np.outer(end_x - extreme, (1 - inward) ** power)
        halves.append(extreme + np.outer(middle - extreme, inward) + shift)
    return np.hstack([halves[0], halves[1][:, -2::-1]])
