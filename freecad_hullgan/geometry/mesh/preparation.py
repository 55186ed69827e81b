"""From triangles as a file has them to a hull in the hull frame."""

import numpy as np

from ...arguments import Array, positive
from ...errors import GeometryError, InputError
from ...progress import long_job
from ..hull import MeshHull
from ..surface.grid import BASELINE_REACH
from . import repair
from .holes import filled
from .normals import oriented
from .orientation import (
    Centreplane,
    Direction,
    find_centreplane,
    forward_sign,
    length_axis,
    upward_sign,
)
from .triangles import area_vectors, areas, clip, compacted, unpaired_edges

UNITS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
MAX_TRIANGLES = 5_000_000
_LONGEST_SHIP = 500.0  # m
_SMALL_PART, _LARGEST_APPENDAGE = 0.03, 0.4  # of the hull's area


@long_job
def hull_from_triangles(
    triangles: Array,
    name: str = "",
    length: float | None = None,
    bow: str | None = None,
    up: str | None = None,
    unit: str | None = None,
) -> MeshHull:
    """A hull from loose triangles (count, 3, 3). What is not given is worked out, and noted."""
    forward = None if bow is None else Direction.parse("bow", bow)
    upward = None if up is None else Direction.parse("up", up)
    if forward and upward and forward.axis == upward.axis:
        raise InputError(f"bow and up must lie along different axes, not {bow} and {up}.")
    if unit is not None and unit not in UNITS:
        raise InputError(f"unit must be one of {', '.join(UNITS)}, not {unit!r}.")
    length = None if length is None else positive("length", length)

    vertices, faces = repair.welded(_checked(triangles))
    along = forward.axis if forward else length_axis(vertices, upward)
    plane = find_centreplane(vertices, faces, along, upward)
    vertical = 3 - along - plane.axis
    notes = ["The file holds one side; it was mirrored."] if plane.side else []

    # Rows are the hull's x, y and z in the source's coordinates.
    axes = np.eye(3)[[along, plane.axis, vertical]] * [[1], [plane.side or 1], [1]]
    origin = np.eye(3)[plane.axis] * plane.position
    vertices, faces = _port_half((vertices - origin) @ axes.T, faces, plane, notes)

    signs = np.ones(3)
    signs[2] = upward.sign if upward else upward_sign(vertices[faces], "xyz"[vertical]) or 1
    if not upward:
        notes.append(f"Up was taken to be {Direction(vertical, int(signs[2]))}.")
    signs[0] = (
        forward.sign if forward else forward_sign((vertices * signs)[faces], "xyz"[along]) or 1
    )
    if not forward:
        notes.append(f"The bow was taken to be at {Direction(along, int(signs[0]))}.")
    vertices, axes = vertices * signs, axes * signs[:, None]
    faces = faces if signs.prod() > 0 else faces[:, ::-1]

    stern = _frame_origin(vertices, faces)
    scale = _scale(float(np.ptp(vertices[:, 0])), length, unit, notes)
    vertices = (vertices - stern) * scale
    _refuse_other_shapes(vertices, faces, notes)

    axes[1] = np.cross(axes[2], axes[0])  # either side serves, so keep the frame right-handed
    to_source = np.eye(4)
    to_source[:3] = np.column_stack([axes.T / scale, origin + stern @ axes])
    return MeshHull(vertices, faces, tuple(notes), name, to_source)


def _checked(triangles: Array) -> Array:
    if len(triangles) > MAX_TRIANGLES:
        raise GeometryError(f"It has {len(triangles):,} triangles; the limit is {MAX_TRIANGLES:,}.")
    if not np.isfinite(triangles).all():
        raise GeometryError("Some of its coordinates are not finite numbers.")
    if not len(triangles) or not areas(triangles).any():
        raise GeometryError("It has no surface. A hull needs faces, not only points or curves.")
    size = np.ptp(triangles.reshape(-1, 3), axis=0)
    if size.min() < 2e-3 * size.max():
        raise GeometryError("It is flat, so it encloses no volume.")
    return triangles


def _port_half(
    vertices: Array, faces: Array, plane: Centreplane, notes: list[str]
) -> tuple[Array, Array]:
    # A half hull's border is rarely quite on the centreplane.
    snap = (3e-4 if plane.side else 1e-6) * vertices[:, 1].max()
    vertices[np.abs(vertices[:, 1]) < snap, 1] = 0.0
    triangles, _ = clip(vertices[faces], -vertices[faces, 1])
    triangles[triangles[..., 1] < snap / 2, 1] = 0.0
    vertices, faces = repair.welded(triangles)
    seams = np.unique(repair.open_edges(vertices, faces)[1])
    faces = _without_appendages(vertices, repair.stitched(vertices, faces), notes)
    faces, capped = filled(vertices, oriented(vertices, faces, seams))
    vertices, faces = compacted(vertices, faces)
    share = capped / areas(vertices[faces]).sum()
    if share > 1e-3:
        notes.append(f"Holes of {share:.2%} of the surface were capped.")
    return vertices, faces


def _without_appendages(vertices: Array, faces: Array, notes: list[str]) -> Array:
    links = np.concatenate([faces[:, :2], faces[:, 1:]])
    body = repair.components(len(vertices), links)[faces[:, 0]]
    area = np.bincount(body, areas(vertices[faces]))
    main = np.argmax(area)
    hull_points = vertices[faces[body == main]].reshape(-1, 3)
    for other in np.flatnonzero(area > _SMALL_PART * area[main]):
        points = vertices[faces[body == other]].reshape(-1, 3)
        if other == main:
            continue
        if (
            points[:, 1].min() > hull_points[:, 1].max()
            or points[:, 1].max() < hull_points[:, 1].min()
        ):
            raise GeometryError("It has hulls side by side. HullGAN takes monohulls only.")
        open_edges, _ = repair.open_edges(vertices, faces[body == other])
        if area[other] > _LARGEST_APPENDAGE * area[main] or len(open_edges):
            raise GeometryError(
                "It is in several large pieces that do not meet. Gaps up to "
                f"{repair.WIDEST_GAP:.1%} of the length are closed; join the pieces, or keep one."
            )
    dropped = int((area > 0).sum()) - 1
    if dropped:
        notes.append(
            f"{dropped} separate part(s), such as a rudder, were left out: "
            f"{1 - area[main] / area.sum():.1%} of the surface."
        )
    return faces[body == main]


def _frame_origin(vertices: Array, faces: Array) -> Array:
    aft, length = vertices[:, 0].min(), np.ptp(vertices[:, 0])
    triangles = vertices[faces]
    aft_of_bow, _ = clip(triangles, triangles[..., 0] - aft - BASELINE_REACH * length)
    return np.array([aft, 0.0, aft_of_bow[..., 2].min()])


def _scale(extent: float, length: float | None, unit: str | None, notes: list[str]) -> float:
    if length is not None:
        return length / extent
    if unit is None:
        unit = "m" if extent <= _LONGEST_SHIP else "mm"
        notes.append(
            f"The file names no unit; it was taken to be {unit}, for a length of "
            f"{extent * UNITS[unit]:.5g} m. If that is wrong, give its unit or its length."
        )
    else:
        notes.append(f"Read in {unit}, it is {extent * UNITS[unit]:.5g} m long.")
    return UNITS[unit]


def _refuse_other_shapes(vertices: Array, faces: Array, notes: list[str]) -> None:
    triangles = vertices[faces]
    volumes = area_vectors(triangles)[:, 1] * triangles[..., 1].mean(axis=1)
    size = vertices.max(axis=0)
    if -volumes[volumes < 0].sum() > 0.2 * volumes[volumes > 0].sum():
        raise GeometryError(
            "Much of its surface faces the centreplane, as on a catamaran or a shell with an inner "
            "skin. HullGAN takes the outer surface of a monohull."
        )
    if volumes.sum() < 0.05 * size.prod():
        raise GeometryError("It encloses too little volume to be a hull.")

    # The border is closed straight across. That is right at deck, transom and keel alone.
    start, end = np.moveaxis(vertices[unpaired_edges(faces)], 1, 0)
    middle, step = (start + end) / 2, end - start
    facing_down, facing_ahead = -step[:, 0] * middle[:, 1], step[:, 2] * middle[:, 1]
    amidships = (middle[:, 0] > 0.15 * size[0]) & (middle[:, 0] < 0.85 * size[0])
    in_side = amidships & (middle[:, 1] > 0.3 * size[1]) & (middle[:, 2] > 0.05 * size[2])
    steep = np.abs(step[:, 2]) > np.abs(step[:, 0])
    torn = np.where(in_side, np.maximum(np.where(steep, facing_ahead, facing_down), 0), 0)
    if torn[middle[:, 2] < 0.5 * size[2]].sum() > 0.1 * size[1] * size[2]:
        raise GeometryError(
            f"Its side is open near x = {middle[np.argmax(torn), 0]:.4g} m, by more than the "
            f"{repair.WIDEST_GAP:.1%} of the length that is closed for you. Close the gap."
        )
    if middle[:, 1].max(initial=0.0) > 0.1 * size[1]:
        notes.append("Openings at deck or transom were closed straight across.")
