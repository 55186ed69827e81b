"""FREE!ship's text files: its exchange format (.fef), and projects saved as text (.ftm).

Both hold the control net of a subdivision surface, with the bow at +x and z up.
"""

from typing import NamedTuple

import numpy as np

from ...arguments import listed
from ...errors import HullFileError
from ...geometry.mesh.polygons import triangulated
from ...geometry.surface.subdivision import Net
from .lines_of_numbers import NumberedLines
from .surface import FileSurface

_CORNER = 3  # among its types of vertex
_ENOUGH_FACES, _MOST_STEPS = 6000, 6
_LAYER_LINES = 12  # in a project


class _Layer(NamedTuple):
    name: str
    is_symmetric: bool
    displaces: bool


def read_fef(data: bytes, name: str) -> FileSurface:
    lines = NumberedLines(data, name)
    for what in ("a name", "a designer", "an author", "a comment"):
        lines.text(what)
    _, _, draft, _, _, units, *more = lines.numbers("length, beam, draft, density and units", 6)
    layers = []
    for _ in range(lines.count("the number of layers")):
        title, flags = (
            lines.text("a layer's name"),
            [*lines.numbers("a layer's settings"), *[1] * 7],
        )
        layers.append(_Layer(title, bool(flags[4]), bool(flags[6])))
    points = [
        [*lines.numbers("a point's x, y and z", 3), 0][:4]
        for _ in range(lines.count("the number of points"))
    ]
    edges = [
        lines.numbers("an edge's ends and whether it is a crease", 3)[:3]
        for _ in range(lines.count("the number of edges"))
    ]
    faces = []
    for _ in range(lines.count("the number of faces")):
        size, *rest = lines.numbers("a face's points and its layer", 5)
        faces.append(
            _face(
                lines, rest[: lines.whole(size, "a face's size", 3, len(rest) - 1) + 1], len(points)
            )
        )
    net = _net(name, points, edges, faces)
    return _surface(name, net, layers, draft if more[:1] != [0] else 0.0, units)


def read_ftm(data: bytes, name: str) -> FileSurface:
    """Read a project. Its settings differ by version, so they and the net are found by pattern."""
    lines = NumberedLines(data, name)
    if lines.text("a title").lower() != "free!ship":
        raise HullFileError(f"{name} does not start as FREE!ship's text files do.")
    rows = [lines.leading(line[:200]) for line in lines.lines]
    start = next((k for k in range(2, len(rows)) if len(rows[k]) == 3 and len(rows[k - 1]) == 1), 0)
    values = [row[0] if len(row) == 1 else np.nan for row in rows[:start]]
    settings = next(
        (values[k : k + 9] for k in range(len(values)) if _are_settings(values[k : k + 9])), None
    )
    count = next(
        (n for n in range(1, start // _LAYER_LINES) if values[-3 - n * _LAYER_LINES] == n), 0
    )
    if not settings or not count:
        raise HullFileError(
            f"{name} is damaged, or is of a version of FREE!ship that cannot be read. Export it "
            "from there as .fef."
        )
    first = start - 2 - count * _LAYER_LINES
    layers = [
        _Layer(lines.lines[k].strip(), bool(values[k + 4]), bool(values[k + 7]))
        for k in range(first, start - 2, _LAYER_LINES)
    ]
    lines.read = start - 1
    points = [
        lines.numbers("a point's x, y and z", 3)[:3] + lines.record("a point's type", 3)[:1]
        for _ in range(lines.count("the number of points"))
    ]
    edges = [lines.record("an edge", 4)[:3] for _ in range(lines.count("the number of edges"))]
    for _ in range(lines.count("the number of curves")):
        lines.record("a curve", lines.count("the number of a curve's points") + 1)
    faces = []
    for _ in range(lines.count("the number of faces")):
        size = lines.whole(lines.numbers("a face's size")[0], "a face's size", 3, len(points))
        faces.append(_face(lines, lines.record("a face", size + 2)[:-1], len(points)))
    draft = settings[2] * bool(settings[3])
    return _surface(name, _net(name, points, edges, faces), layers, draft, settings[8])


def _are_settings(values: list[float]) -> bool:
    """Length, beam, draft, a flag, density, a factor, a flag, a colour and the units."""
    if len(values) < 9 or not np.isfinite(values).all():
        return False
    are_flags = {abs(values[k]) for k in (3, 6, 8)} <= {0, 1}
    return are_flags and min(values[:3]) > 0 and min(values[4:6]) > 0.5 and abs(values[7]) > 1


def _face(lines: NumberedLines, numbers: list[float], points: int) -> list[int]:
    """A face's point numbers, followed by its layer."""
    corners = [lines.whole(k, "a face's point", 0, points - 1) for k in numbers[:-1]]
    return [*corners, lines.whole(numbers[-1], "a face's layer", -1, 10_000)]


def _net(
    name: str, points: list[list[float]], edges: list[list[float]], faces: list[list[int]]
) -> Net:
    if not faces:
        raise HullFileError(f"{name} has no faces.")
    table, ends = np.array(points), np.reshape(edges, (-1, 3))
    if not ((ends[:, :2] >= -1) & (ends[:, :2] < len(points))).all():
        raise HullFileError(f"{name} is damaged: an edge ends at a point that it does not have.")
    return Net(
        table[:, :3].clip(-1e13, 1e13),
        np.concatenate([face[:-1] for face in faces]),
        np.array([len(face) - 1 for face in faces]),
        ends[ends[:, 2] != 0, :2].astype(int),
        table[:, 3] == _CORNER,
        np.array([max(face[-1], 0) for face in faces]),
    )


def _surface(name: str, net: Net, layers: list[_Layer], draft: float, units: float) -> FileSurface:
    used = {k: layers[k] for k in listed(np.unique(net.labels)) if k < len(layers)}
    left_out = {k for k, layer in used.items() if not layer.displaces}
    if any(layer.is_symmetric for k, layer in used.items() if k not in left_out):
        left_out |= {k for k, layer in used.items() if not layer.is_symmetric}
    for _ in range(_MOST_STEPS):
        net = net.subdivided()
        if len(net.sizes) >= _ENOUGH_FACES:
            break
    polygons = np.split(net.corners, np.cumsum(net.sizes)[:-1])
    hull_faces = [
        face for face, label in zip(polygons, net.labels, strict=True) if label not in left_out
    ]
    if not hull_faces:
        raise HullFileError(f"{name} has no layer that is used in hydrostatics.")
    triangles = net.points[triangulated(net.points, hull_faces)]
    names = ", ".join(used[k].name for k in sorted(left_out))
    notes = [f"These layers are not symmetric or displace no water, and were left out: {names}."]
    # FREE!ship measures the draft from the lowest point.
    waterline = float(triangles[..., 2].min()) + draft if draft > 0 else None
    unit = "ft" if units == 1 else "m"
    return FileSurface(
        triangles, unit, "+x", "+z", waterline, notes=tuple(notes if left_out else ())
    )
