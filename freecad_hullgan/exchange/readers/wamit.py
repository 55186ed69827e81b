"""WAMIT's geometric data files (.gdf): flat panels, or B-spline patches."""

import numpy as np
from scipy.interpolate import BSpline

from ...arguments import Array, listed
from ...constants import GRAVITY
from ...geometry.mesh.polygons import triangulated
from ...geometry.mesh.preparation import MAX_TRIANGLES, UNITS
from ...geometry.mesh.triangles import grid_faces
from .lines_of_numbers import NumberedLines
from .surface import FileSurface

_OWN_HEADER = "HullGAN: the port side, with the bow at +x and the waterline at z = 0"
_PATCH_STEPS = 12_000  # quadrilaterals over all the patches


def read_gdf(data: bytes, name: str) -> FileSurface:
    lines = NumberedLines(data, name)
    is_own = lines.text("a title") == _OWN_HEADER
    # ULEN only makes results non-dimensional. It is gravity that tells the unit.
    gravity = lines.numbers("ULEN and GRAV", 2)[1]
    unit = next(
        (u for u, metres in UNITS.items() if abs(gravity * metres / GRAVITY - 1) < 0.03), None
    )
    flags = [lines.whole(f, "ISX and ISY", -1, 1) for f in lines.numbers("ISX and ISY", 2)[:2]]
    first, *rest = lines.numbers("the number of panels")
    count = lines.whole(first, "the number of panels", 1, MAX_TRIANGLES // 8)
    if rest and rest[0] not in (0, 1):
        raise lines.error(
            f"IGDEF is {rest[0]:g}, so the shape is not in this file. Have WAMIT write its panels "
            "(ILOWGDF), and read those."
        )
    if rest and rest[0] == 1:
        steps = max(round((_PATCH_STEPS / count) ** 0.5), 2)
        triangles = np.concatenate([_patch(lines, steps) for _ in range(count)])
    else:
        panels = [
            lines.record(f"the corners of panel {k + 1} of {count}", 12) for k in range(count)
        ]
        points = np.reshape(panels, (-1, 3))
        triangles = points[triangulated(points, listed(np.arange(len(points)).reshape(-1, 4)))]
    if flags[0] == 1:
        triangles = np.concatenate([triangles, triangles[:, ::-1] * [-1, 1, 1]])
    if flags[1] == 1:
        triangles = np.concatenate([triangles, triangles[:, ::-1] * [1, -1, 1]])
    unread = sum(len(lines.leading(line)) >= 3 for line in lines.lines[lines.read :])
    notes = [f"{unread} line(s) after its {count} panels were not read."] if unread else []
    return FileSurface(triangles, unit, "+x" if is_own else None, "+z", 0.0, notes=tuple(notes))


def _patch(lines: NumberedLines, steps: int) -> Array:
    spans = [lines.whole(n, "NUG and NVG", 1, 500) for n in lines.record("NUG and NVG", 2)]
    orders = [lines.whole(n, "KUG and KVG", 2, 12) for n in lines.record("KUG and KVG", 2)]
    bases = []
    for count, order in zip(spans, orders, strict=True):
        knots = np.array(lines.record("the knots of a patch", count + 2 * order - 1))
        if (np.diff(knots) < 0).any() or not 1e-9 < knots[-order] - knots[order - 1] < 1e9:
            raise lines.error("the knots of a patch must rise.")
        sites = np.union1d(
            np.linspace(knots[order - 1], knots[-order], steps + 1), knots[order:-order]
        )
        bases.append(BSpline(knots, np.eye(count + order - 1), order - 1)(sites))
    along, across = (basis.shape[1] for basis in bases)
    poles = np.reshape(lines.record("the poles of a patch", 3 * along * across), (across, along, 3))
    points = np.einsum("ui,vj,jik->uvk", *bases, poles, optimize=True)
    return points.reshape(-1, 3)[grid_faces(*points.shape[:2])]


def gdf_bytes(panels: Array) -> bytes:
    """A .gdf file of port panels (count, 4, 3) in metres, anticlockwise seen from the water."""
    head = [_OWN_HEADER, f"1.0 {GRAVITY}  ULEN GRAV", "0 1  ISX ISY", f"{len(panels)}  NPAN"]
    corners = (
        f"{x:.6f} {y:.6f} {z:.6f}" for x, y, z in listed(panels.reshape(-1, 3).round(6) + 0.0)
    )
    return "\n".join([*head, *corners, ""]).encode()
