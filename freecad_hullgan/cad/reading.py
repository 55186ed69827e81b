"""Hulls from CAD files, mesh files, tables of offsets and document objects."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

from ..analysis.water import checked_draft
from ..arguments import Array, FilePath, optional, positive
from ..errors import GeometryError, HullFileError, InputError
from ..exchange.drawings.perpendiculars import length_for_lpp
from ..exchange.readers.mesh_files import read_obj, read_stl, stated_unit
from ..exchange.readers.offsets.cells import MAX_BYTES as MAX_TABLE_BYTES
from ..exchange.readers.offsets.reading import OFFSET_SUFFIXES, hull_from_file, hull_from_rows
from ..exchange.readers.offsets.scale import Given
from ..files import read_limited
from ..geometry.hull import Hull
from ..geometry.mesh.orientation import Direction
from ..geometry.mesh.preparation import hull_from_triangles
from . import MM
from .cad_files import CAD_SUFFIXES, read_shape
from .protocols import DocumentObject, Shape

MAX_FILE_BYTES = 1_000_000_000
_MESH_READERS = {".stl": read_stl, ".obj": read_obj}
SUFFIXES = (*CAD_SUFFIXES, *_MESH_READERS, *OFFSET_SUFFIXES)


def read_hull(
    source: FilePath | DocumentObject | Shape,
    length: float | None = None,
    bow: str | None = None,
    up: str | None = None,
    unit: str | None = None,
    *,
    beam: float | None = None,
    station_spacing: float | None = None,
    waterline_spacing: float | None = None,
    lpp: float | None = None,
    scale: float | None = None,
    draft: float | None = None,
) -> Hull:
    """A hull from a CAD file, a mesh file or a table of offsets, or from a document object.

    The hull's `notes` say what was assumed for each option that is left out. A Part or Mesh
    object is read as `set_condition` has described it, unless an option says otherwise.

    Args:
        source: A path, a document object, a spreadsheet, a Part.Shape or a Mesh.Mesh.
        length [m]: The true length overall, which sets the scale.
        bow: Where the bow points in the source, such as "-x".
        up: Which way is up in it.
        unit: The source's: "m", "cm", "mm", "ft" or "in".
        beam [m]: For a table whose offsets are fractions of the half-beam.
        station_spacing [m]: For a table whose stations are numbered.
        waterline_spacing [m]: For a table whose waterlines are numbered.
        lpp [m]: In place of `length`: the true length between perpendiculars. Give `draft` too,
            since the forward one lies where the stem meets the water.
        scale [-]: In place of `length`: the ship's size over the source's, as 31.6 for a model.
        draft [m]: The design draft, at the true size.
    """
    if sum(each is not None for each in (length, lpp, scale)) > 1:
        raise InputError("Give only one of length, lpp and scale.")
    lpp, draft = optional(positive, "lpp", lpp), optional(positive, "draft", draft)
    if hasattr(source, "HullBow") and not hasattr(source, "SchemaVersion"):
        described = cast(DocumentObject, source)
        bow, up = bow or described.HullBow or None, up or described.HullUp or None
        if (length, scale, unit) == (None, None, None):
            length = described.HullLength.Value / MM or None
    given = Given(lpp or length, bow, unit, beam, station_spacing, waterline_spacing)
    hull: Any = _read(source, given, up)
    if lpp is not None:
        hull = hull.scaled(length_for_lpp(hull, lpp, draft))
        note = (
            f"It was scaled to an Lpp of {lpp:g} m, with the aft perpendicular estimated. That "
            f"makes it {hull.length:.5g} m long overall."
        )
        hull = replace(hull, notes=(*hull.notes, note))
    elif scale is not None:
        hull = hull.scaled(hull.length * positive("scale", scale))
        note = f"At a scale of 1:{scale:g}, the ship is {hull.length:.5g} m long."
        hull = replace(hull, notes=(*hull.notes, note))
    elif draft is None and given.length == _own_length(source):
        return replace(hull, design_draft=own_draft) if (own_draft := _own_draft(source)) else hull
    return hull if draft is None else replace(hull, design_draft=checked_draft(hull, draft))


def _own_length(source: Any) -> float | None:
    return (source.HullLength.Value / MM or None) if hasattr(source, "HullBow") else None


def _own_draft(source: Any) -> float | None:
    """Of a Part or Mesh object. A hull feature gives its own."""
    is_described = hasattr(source, "DesignLpp") and not hasattr(source, "SchemaVersion")
    return source.DesignDraft.Value / MM if is_described else None


def _read(source: FilePath | DocumentObject | Shape, given: Given, up: str | None) -> Hull:
    length, bow, unit = given.length, given.bow, given.unit
    path = Path(source).expanduser() if isinstance(source, (str, os.PathLike)) else None
    if is_table(source):
        if up is not None and str(Direction.parse("up", up)) != "+z":
            raise InputError(f"In a table of offsets heights run upward, so up cannot be {up!r}.")
        if path:
            return hull_from_file(_contents(path), path.suffix.lower(), path.name, given)
        from .spreadsheets import rows_of  # here, so that files can be read without FreeCAD

        sheet = cast(DocumentObject, source)
        return hull_from_rows(rows_of(sheet), sheet.Label, given)
    if (given.beam, given.station_spacing, given.waterline_spacing) != (None, None, None):
        raise InputError("beam, station_spacing and waterline_spacing are for tables of offsets.")
    if path:
        name, (triangles, own_unit, faces) = path.name, _file_surface(path)
    elif hull_of := getattr(getattr(source, "Proxy", None), "hull", None):
        own: Hull = hull_of(source)
        return own if length is None else own.scaled(length)
    else:
        name, (triangles, own_unit, faces) = getattr(source, "Label", "The shape"), _surface(source)
    try:
        hull = hull_from_triangles(triangles, name, length, bow, up, unit or own_unit)
        return replace(hull, cad_faces=faces)
    except GeometryError as error:
        error.args = (f"{name}: {error}",)
        raise


def is_table(source: object) -> bool:
    if isinstance(source, (str, os.PathLike)):
        return Path(source).suffix.lower() in OFFSET_SUFFIXES
    return getattr(source, "TypeId", "") == "Spreadsheet::Sheet"


def _contents(path: Path) -> bytes:
    if path.suffix.lower() not in SUFFIXES:
        raise HullFileError(
            f"{path.name} is not of a type that can be read: {', '.join(SUFFIXES)}."
        )
    return read_limited(path, MAX_TABLE_BYTES if is_table(path) else MAX_FILE_BYTES)


def _file_surface(path: Path) -> tuple[Array, str | None, str]:
    """Its triangles, their unit if the file has one, and its CAD faces if it has those."""
    data, suffix = _contents(path), path.suffix.lower()
    if suffix in _MESH_READERS:
        return _MESH_READERS[suffix](data, path.name), stated_unit(data), ""
    return _surface(read_shape(data, suffix, path.name))


def _surface(source: object) -> tuple[Array, str | None, str]:
    from . import tessellation  # here, so that mesh files can be read without FreeCAD

    return tessellation.triangles_of(source), "mm", tessellation.brep_text(source)
