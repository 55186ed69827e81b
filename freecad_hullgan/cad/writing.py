"""Hulls as STEP, IGES, BREP, STL and OBJ files."""

import locale
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..arguments import Array, FilePath, one_of, positive
from ..errors import InputError
from ..exchange.readers.mesh_files import obj_bytes, stl_bytes
from ..files import checked_path, replacing
from ..geometry.hull import Hull, require_hull
from ..geometry.mesh.meshing import mesh_within
from ..geometry.mesh.preparation import UNITS
from ..geometry.mesh.triangles import mirrored_and_closed
from . import MM
from .cad_files import CAD_SUFFIXES, is_whole

_MESH_WRITERS = {".stl": stl_bytes, ".obj": obj_bytes}
EXPORT_SUFFIXES = (*CAD_SUFFIXES, *_MESH_WRITERS)
_TOLERANCE = 2e-4  # of the beam


def export(
    hull: Hull,
    path: FilePath,
    tolerance: float | None = None,
    unit: str = "mm",
    wall: float | None = None,
) -> None:
    """Write the hull in its own frame, as the STEP, IGES, BREP, STL or OBJ that the suffix names.

    Args:
        tolerance [m]: From a mesh to the surface; by default 0.02% of the beam.
        unit: Of a mesh. CAD files state their own.
        wall [m]: Makes it a hollow model with walls so thick, open at the deck.
    """
    target, hull = checked_path(path, EXPORT_SUFFIXES), require_hull(hull)
    suffix, scale = target.suffix.lower(), UNITS[one_of("unit", unit, UNITS)]
    if suffix in _MESH_WRITERS:
        tolerance = (
            _TOLERANCE * hull.beam if tolerance is None else positive("tolerance", tolerance)
        )
        vertices, faces = (
            mesh_within(hull, tolerance) if wall is None else _hollow_mesh(hull, wall, tolerance)
        )
        data = _MESH_WRITERS[suffix](vertices / scale, faces, unit)
    else:
        data = _cad_bytes(hull, suffix, wall)
    with replacing(target) as stream:
        stream.write(data)


def _hollow_mesh(hull: Hull, wall: float, tolerance: float) -> tuple[Array, Array]:
    from .solid import to_shape  # here, so that other meshes can be written without FreeCAD
    from .tessellation import port_mesh_of

    solid = to_shape(hull, wall)
    return mirrored_and_closed(*port_mesh_of(solid, min(tolerance, wall / 8) * MM))


@contextmanager
def _decimal_points() -> Iterator[None]:
    """OpenCASCADE prints some numbers in the process's locale."""
    before = locale.setlocale(locale.LC_NUMERIC)
    locale.setlocale(locale.LC_NUMERIC, "C")
    try:
        yield
    finally:
        locale.setlocale(locale.LC_NUMERIC, before)


def _cad_bytes(hull: Hull, suffix: str, wall: float | None) -> bytes:
    from .kernel import Part  # here, so that meshes can be written without FreeCAD
    from .solid import to_shape

    solid = to_shape(hull, wall)
    writers = {".i": solid.exportIges, ".s": solid.exportStep, ".b": solid.exportBrep}
    with tempfile.TemporaryDirectory() as folder, _decimal_points():
        plain = Path(folder, "hull" + suffix)
        try:
            writers[suffix[:2]](str(plain))
            data = plain.read_bytes()
        except (Part.OCCError, OSError):
            data = b""
    if not is_whole(data, suffix):
        raise InputError("OpenCASCADE could not finish the file. Is the temporary folder full?")
    return data
