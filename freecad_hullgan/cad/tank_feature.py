"""A tank of a hull and its sounding table, as a document feature."""

from typing import ClassVar

import numpy as np

from ..analysis.loading.loads import Tank, box_tank
from ..analysis.loading.solids import surface_of
from ..analysis.water import SEA_WATER
from ..arguments import Array, Range, finite, finite_values
from ..errors import DocumentError, InputError
from ..geometry.hull import Hull
from . import MM, feature as f
from .analysis_feature import AnalysisFeature, analyses_of, placed, require_object, to_document
from .kernel import FreeCAD
from .protocols import DocumentObject
from .shapes.tessellation import geometry_of

LIMITS = (("Aft", "Forward"), ("Starboard", "Port"), ("Bottom", "Top"))
_FROM = ("From the stern", "To port of the centreplane", "Above the baseline")
_SOUNDINGS = {
    "sounding": f.Field("TableSounding", f.NUMBERS, "The liquid's depth, m"),
    "volume": f.Field("TableVolume", f.NUMBERS, "The liquid's volume, m³"),
    "centre": f.Field("TableCentre", f.NUMBERS, "x, y and z of the liquid's centre in turn, m"),
    "free_surface_moment": f.Field("TableFreeSurface", f.NUMBERS, "Free-surface moment, kg·m"),
}


def in_hull_frame(solid: DocumentObject, source: DocumentObject, hull: Hull) -> Array:
    """The triangles of a document object, moved into the frame of the hull `source`."""
    if not hasattr(geometry := geometry_of(solid), "BoundBox") or not geometry.BoundBox.isValid():
        raise InputError(f"{solid.Label} has no shape.")
    group = solid.getParentGeoFeatureGroup()
    group_matrix = np.reshape(
        (group.getGlobalPlacement() if group else FreeCAD.Placement()).toMatrix().A, (4, 4)
    )
    return placed(
        MM * surface_of(geometry), np.linalg.inv(to_document(source, hull)) @ group_matrix
    )


class TankFeature(AnalysisFeature):
    PROPERTIES: ClassVar[dict[str, f.Property]] = {
        **AnalysisFeature.PROPERTIES,
        "Solid": f.Property(
            f.LINK, "Tank", "The tank's shape; with none, the box limits are used, cut to the hull"
        ),
        "LiquidDensity": f.Property(f.DENSITY, "Tank", "Density of the liquid"),
        "Fill": f.Property(f.NUMBER, "Tank", "From 0 to 1, unless a loading condition has its own"),
        "Permeability": f.Property(f.NUMBER, "Tank", "The share of the volume free of structure"),
        **{
            name: f.Property(
                f.POSITION, "Box", f"{origin}. If both limits are equal, the hull is the limit"
            )
            for names, origin in zip(LIMITS, _FROM, strict=True)
            for name in names
        },
        "Capacity": f.result(f.VOLUME, "Volume of liquid when the tank is full"),
        "Mass": f.result(f.MASS, "Mass of the liquid at the tank's own Fill"),
        **f.results(_SOUNDINGS, "Sounding table"),
        "Triangles": f.stored(f.NUMBERS, "The tank's surface, in the document"),
    }

    def tank(self, obj: DocumentObject, hull: Hull, fill: float | None = None) -> Tank:
        contents = obj.Fill if fill is None else fill, self.read(obj, "LiquidDensity")
        if obj.Solid:
            solid = in_hull_frame(obj.Solid, obj.Hull, hull)
            return Tank(solid, *contents, obj.Label, obj.Permeability)
        limits = [(self.read(obj, low), self.read(obj, high)) for low, high in LIMITS]
        x, y, z = (None if low == high else (low, high) for low, high in limits)
        if x is None:
            raise DocumentError(f"{obj.Label} needs a solid, or an aft and a forward end.")
        return box_tank(hull, x, y, z, *contents, obj.Label, obj.Permeability)

    def analyse(self, obj: DocumentObject, hull: Hull) -> None:
        tank = self.tank(obj, hull)
        triangles = np.asarray(tank.solid)
        self.write_fields(obj, _SOUNDINGS, tank.soundings())
        self.write(
            obj,
            Capacity=tank.capacity,
            Mass=tank.mass,
            Warnings=beyond_the_hull(triangles, hull),
            Triangles=placed(triangles, to_document(obj.Hull, hull)),
        )


def beyond_the_hull(triangles: Array, hull: Hull) -> list[str]:
    x, y, z = triangles.reshape(-1, 3).T
    beyond = max(-x.min(), x.max() - hull.length, np.abs(y).max() - hull.beam / 2, -z.min())
    if beyond < 0.005 * hull.length:
        return []
    return [f"It reaches {beyond:.3g} m beyond the hull. Move its solid to where the hull lies."]


def tanks_of(hull: DocumentObject) -> list[DocumentObject]:
    return [analysis for analysis in analyses_of(hull) if isinstance(analysis.Proxy, TankFeature)]


def add_tank(
    hull: DocumentObject,
    solid: DocumentObject | None = None,
    x: Range | None = None,
    y: Range | None = None,
    z: Range | None = None,
    fill: float = 1.0,
    density: float = SEA_WATER.density,
    name: str = "Tank",
    permeability: float = 1.0,
) -> DocumentObject:
    """A tank that follows a hull: any solid of the document, or a box that is cut to the hull.

    Args:
        solid: A Part or Mesh object, which lies where the tank is.
        x [m]: In place of `solid`: the box's aft and forward ends, from the stern.
        y [m]: Its sides, positive to port; by default the hull's.
        z [m]: Its bottom and top, above the baseline; by default the hull's.
        fill [-]: From 0 to 1. A loading condition may have its own.
        density [kg/m³]: The liquid's density.
        name: Its label.
        permeability [-]: The share of the volume that is free of structure.
    """
    if (solid is None) == (x is None) or (solid is not None and (y, z) != (None, None)):
        raise InputError("A tank needs either a solid, or x with perhaps y and z.")
    with f.creating(TankFeature, "Tank", require_object(hull).Document) as obj:
        obj.Proxy.link(obj, hull, None, None, None)
        obj.Label, obj.Solid = str(name), solid and require_object(solid)
        for axis, names, ends in zip("xyz", LIMITS, (x, y, z), strict=True):
            if len(limits := finite_values(axis, (0, 0) if ends is None else ends)) != 2:
                raise InputError(f"{axis} must be two limits, not {ends!r}.")
            obj.Proxy.write(obj, **dict(zip(names, np.sort(limits), strict=True)))
        obj.Proxy.write(
            obj,
            Fill=finite("fill", fill),
            LiquidDensity=finite("density", density),
            Permeability=finite("permeability", permeability),
        )
    return obj
