"""A named loading condition, as a document feature that draws the waterplane at equilibrium."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from ..analysis.hydrostatics.table import hydrostatics
from ..analysis.loading.equilibrium import (
    LimitingKG,
    Openings,
    all_of,
    limiting_kg,
    loading,
    named_points,
)
from ..analysis.loading.loads import Weight
from ..analysis.loading.result import Loading
from ..analysis.stability.intact import KG_TO_DECK
from ..analysis.water import Water
from ..arguments import FilePath, finite, listed, optional
from ..errors import DocumentError, InputError
from ..exchange.readers.offsets.cells import file_rows, naming
from ..exchange.weights_file import weights_in
from ..geometry.hull import Hull
from . import feature as f
from .analysis_feature import DENSITY, AnalysisFeature, require_object, to_document
from .document.spreadsheets import rows_of
from .files.reading import is_table
from .hydrostatics_feature import water_drawing
from .kernel import Part
from .properties import following
from .properties.design_condition import condition_of, stated_condition
from .protocols import DocumentObject
from .stability_feature import criterion_text
from .tank_feature import TankFeature, in_hull_frame, tanks_of

_RESULTS = {
    "displacement": f.Field("Displacement", f.MASS, "Mass of the ship with all loads"),
    "lcg": f.Field("LCG", f.POSITION, "Centre of gravity, from the stern"),
    "tcg": f.Field("TCG", f.POSITION, "Centre of gravity, to port"),
    "kg": f.Field("KG", f.POSITION, "Centre of gravity, above the baseline"),
    "state": f.Field("Attitude", f.TEXT, "Upright, lists, lolls or capsizes"),
    "draft": f.Field("Draft", f.POSITION, "Draft at mid-length"),
    "draft_aft": f.Field("DraftAft", f.POSITION, "Draft at the aft perpendicular"),
    "draft_forward": f.Field("DraftForward", f.POSITION, "Draft at the forward perpendicular"),
    "trim": f.Field("Trim", f.ANGLE, "Trim, positive by the stern"),
    "heel": f.Field("Heel", f.ANGLE, "Angle of list or loll, positive to starboard"),
    "gm_solid": f.Field("SolidGM", f.POSITION, "GM without the free-surface correction"),
    "gm": f.Field("GM", f.POSITION, "GM with the free-surface correction"),
    "largest_gz": f.Field("LargestGZ", f.POSITION, "The largest GZ, on the side of the list"),
    "heel_at_largest_gz": f.Field("HeelAtLargestGZ", f.ANGLE, "Heel at the largest GZ"),
    "passed": f.Field("Passed", f.FLAG, "Whether every criterion is met"),
}


def read_weights(source: FilePath | DocumentObject) -> list[Weight]:
    """The weights in a table with a heading such as: Name, Mass [t], LCG [m], TCG [m], VCG [m].

    Args:
        source: A .csv, .tsv or .xlsx file, or a spreadsheet of the document.
    """
    if isinstance(source, (str, os.PathLike)):
        rows, name = file_rows(source), Path(source).name
    elif is_table(source):
        rows, name = rows_of(source), source.Label
    else:
        raise InputError(
            f"Weights are read from a file or a spreadsheet, not a {type(source).__name__}."
        )
    with naming(name):
        return weights_in(rows)


def design_weight(source: DocumentObject, hull: Hull, water: Water) -> Weight:
    """The whole ship as one weight, in its design condition."""
    condition = condition_of(source, hull)
    afloat = hydrostatics(hull, condition.draft or 0.0, water=water)
    kg = condition.kg or KG_TO_DECK * hull.deck_height
    return Weight(afloat.displacement, (condition.lcg or afloat.lcb, 0.0, kg), "Design condition")


@dataclass
class Contents:
    """The inputs of a loading condition. Solids, tanks and windage are document objects."""

    weights: list[Weight] = field(default_factory=list)
    sheet: DocumentObject | None = None
    solids: dict[DocumentObject, float] = field(default_factory=dict)
    tanks: dict[DocumentObject, float | None] = field(default_factory=dict)
    openings: dict[str, Any] = field(default_factory=dict)
    windage: list[DocumentObject] = field(default_factory=list)
    bilge_keel_area: float = 0.0
    sharp_bilges: bool = False

    def _criteria_options(self, source: DocumentObject, hull: Hull) -> dict[str, Any]:
        return {
            "openings": self.openings,
            "windage": [in_hull_frame(solid, source, hull) for solid in self.windage],
            "bilge_keel_area": self.bilge_keel_area,
            "sharp_bilges": self.sharp_bilges,
        }

    def afloat(self, source: DocumentObject, hull: Hull, water: Water, name: str) -> Loading:
        weights = [*self.weights, *(read_weights(self.sheet) if self.sheet else ())]
        weights += [
            Weight.of_solid(in_hull_frame(solid, source, hull), density, solid.Label)
            for solid, density in self.solids.items()
        ]
        for tank in self.tanks:
            if not isinstance(getattr(tank, "Proxy", None), TankFeature) or tank.Hull is not source:
                raise InputError(f"{tank.Label} is not a tank of {source.Label}.")
        return loading(
            hull,
            weights or [design_weight(source, hull, water)],
            [tank.Proxy.tank(tank, hull, fill) for tank, fill in self.tanks.items()],
            water=water,
            lpp=stated_condition(source).lpp,
            name=name,
            **self._criteria_options(source, hull),
        )

    def limits(self, source: DocumentObject, hull: Hull, water: Water) -> LimitingKG:
        """The limiting KG curve, from a light draft to a little over the design draft."""
        deepest = min(1.15 * (condition_of(source, hull).draft or 0.0), 0.95 * hull.deck_height)
        drafts = np.linspace(0.5, 1, 7) * deepest
        masses = [hydrostatics(hull, draft, water=water).displacement for draft in drafts]
        return limiting_kg(hull, masses, water=water, **self._criteria_options(source, hull))


class LoadingFeature(AnalysisFeature):
    TYPE = "Part::FeaturePython"
    PROPERTIES: ClassVar[dict[str, f.Property]] = {
        **AnalysisFeature.PROPERTIES,
        "Density": DENSITY,
        "WeightNames": f.Property(f.TEXTS, "Weights", "Names of the weights that are typed in"),
        "WeightMasses": f.Property(f.NUMBERS, "Weights", "Mass of each weight, kg"),
        "WeightCentres": f.Property(f.NUMBERS, "Weights", "x, y and z of each weight in turn, m"),
        "WeightSheet": f.Property(f.LINK, "Weights", "A spreadsheet of more weights"),
        "Solids": f.Property(f.LINKS, "Weights", "Objects that count as weights"),
        "SolidDensities": f.Property(f.MAP, "Weights", "Density of each solid by name, in kg/m³"),
        "Tanks": f.Property(f.LINKS, "Tanks", "The tanks of this loading condition"),
        "TankFills": f.Property(
            f.MAP, "Tanks", "Fill from 0 to 1, by each tank's Name; other tanks use their own Fill"
        ),
        "LinkedNames": f.stored(f.TEXTS, "Names of the solids and tanks, to follow them in a copy"),
        "OpeningNames": f.Property(f.TEXTS, "Openings", "Names of the downflooding openings"),
        "OpeningPoints": f.Property(f.NUMBERS, "Openings", "x, y and z of each opening in turn, m"),
        "Windage": f.Property(f.LINKS, "Weather", "Objects that add to the hull's windage area"),
        "BilgeKeelArea": f.Property(f.AREA, "Weather", "Total area of bilge keels and bar keel"),
        "SharpBilges": f.Property(f.FLAG, "Weather", "Whether the ship has sharp bilges"),
        **f.results(_RESULTS),
        "FloodingAngle": f.result(
            f.ANGLE, "Heel at which an opening immerses; 90° if none has by then"
        ),
        "Criteria": f.result(f.TEXTS, "The criteria of the IMO 2008 IS Code, A 2.2 and 2.3"),
        "CurveHeel": f.result(f.NUMBERS, "The curve's heels, in degrees to starboard", "Curve"),
        "CurveGZ": f.result(f.NUMBERS, "GZ at each heel, m", "Curve"),
    }
    FOLLOWING: ClassVar[dict[str, str]] = {"Density": "water"}

    def onChanged(self, obj: DocumentObject, name: str) -> None:
        super().onChanged(obj, name)
        is_known = "LinkedNames" in obj.PropertiesList
        if name in ("Solids", "Tanks") and is_known and "Restore" not in obj.State:
            obj.LinkedNames = _linked_names(obj)

    def migrate(self, obj: DocumentObject) -> None:
        """FreeCAD renames what it copies, so densities and fills move to the new names."""
        super().migrate(obj)
        names = _linked_names(obj)
        if len(names) == len(obj.LinkedNames):
            renamed = dict(zip(obj.LinkedNames, names, strict=True))
            for figures in ("SolidDensities", "TankFills"):
                by_name = getattr(obj, figures).items()
                setattr(obj, figures, {renamed[n]: value for n, value in by_name if n in renamed})
        obj.LinkedNames = names

    def contents(self, obj: DocumentObject) -> Contents:
        counts = {len(obj.WeightNames), len(obj.WeightMasses), len(obj.WeightCentres) / 3}
        if len(counts) > 1 or 3 * len(obj.OpeningNames) != len(obj.OpeningPoints):
            raise DocumentError(
                "Each weight needs a name, a mass and x, y, z; each opening a name and x, y, z."
            )
        densities, fills = self.read(obj, "SolidDensities"), self.read(obj, "TankFills")
        if lacking := [solid.Label for solid in obj.Solids if solid.Name not in densities]:
            raise DocumentError(
                f"{lacking[0]} has no density. Double-click {obj.Label} to give one."
            )
        centres, points = (
            listed(np.reshape(v, (-1, 3))) for v in (obj.WeightCentres, obj.OpeningPoints)
        )
        return Contents(
            list(map(Weight, obj.WeightMasses, centres, obj.WeightNames)),
            obj.WeightSheet,
            {solid: densities[solid.Name] for solid in obj.Solids},
            {tank: fills.get(tank.Name) for tank in obj.Tanks},
            dict(zip(obj.OpeningNames, points, strict=True)),
            obj.Windage,
            self.read(obj, "BilgeKeelArea"),
            obj.SharpBilges,
        )

    def result(self, obj: DocumentObject) -> Loading:
        water = Water(self.read(obj, "Density"))
        return self.contents(obj).afloat(obj.Hull, self.linked_hull(obj), water, obj.Label)

    def limits(self, obj: DocumentObject) -> LimitingKG:
        water = Water(self.read(obj, "Density"))
        return self.contents(obj).limits(obj.Hull, self.linked_hull(obj), water)

    def analyse(self, obj: DocumentObject, hull: Hull) -> None:
        loaded, shape = self.result(obj), Part.Shape()
        if loaded.state != "capsizes":
            with suppress(InputError):  # at a large heel, the centreplane may be out of the water
                afloat = hydrostatics(hull, loaded.draft, loaded.trim, loaded.heel)
                shape = water_drawing(afloat, to_document(obj.Hull, hull))
        self.write_fields(obj, _RESULTS, loaded)
        self.write(
            obj,
            FloodingAngle=90 if loaded.flooding_angle is None else loaded.flooding_angle,
            Criteria=[criterion_text(criterion) for criterion in loaded.criteria],
            CurveHeel=loaded.heels[np.isfinite(loaded.gz)],
            CurveGZ=loaded.gz[np.isfinite(loaded.gz)],
            Warnings=list(loaded.warnings),
        )
        obj.Shape = shape


def _linked_names(obj: DocumentObject) -> list[str]:
    return [linked.Name for linked in (*obj.Solids, *obj.Tanks)]


def loading_properties(contents: Contents) -> dict[str, Any]:
    """The contents as property values, in the form that `Feature.write` takes."""
    return {
        "WeightNames": [weight.name for weight in contents.weights],
        "WeightMasses": [weight.mass for weight in contents.weights],
        "WeightCentres": [value for weight in contents.weights for value in weight.centre],
        "WeightSheet": contents.sheet,
        "Solids": list(contents.solids),
        "SolidDensities": {solid.Name: density for solid, density in contents.solids.items()},
        "Tanks": list(contents.tanks),
        "TankFills": {t.Name: fill for t, fill in contents.tanks.items() if fill is not None},
        "OpeningNames": list(contents.openings),
        "OpeningPoints": [value for point in contents.openings.values() for value in point],
        "Windage": contents.windage,
        "BilgeKeelArea": contents.bilge_keel_area,
        "SharpBilges": contents.sharp_bilges,
    }


def add_loading(
    hull: DocumentObject,
    weights: Iterable[Weight] = (),
    tanks: Mapping[DocumentObject, float] | Iterable[DocumentObject] | None = None,
    name: str = "Loading",
    *,
    sheet: DocumentObject | None = None,
    solids: Mapping[DocumentObject, float] | None = None,
    openings: Openings = (),
    windage: Iterable[DocumentObject] = (),
    bilge_keel_area: float = 0.0,
    sharp_bilges: bool = False,
    water: Water | None = None,
) -> DocumentObject:
    """A loading condition that follows a hull, its tanks and its weights. A hull may have several.

    With no weight at all, the ship has the mass of its design condition, and the tanks are added.

    Args:
        weights: The weights that are given as numbers.
        tanks [-]: Features of `add_tank`, or a fill from 0 to 1 for each of them. Left out, all
            the hull's tanks at their own fills; but none if there is no weight.
        name: Its label.
        sheet: A spreadsheet of more weights, as `read_weights` takes it.
        solids [kg/m³]: A density for each object that is a weight.
        openings [m]: As in `loading`.
        windage: Objects that add to the hull's windage area, such as deckhouses.
        bilge_keel_area [m²]: As in `loading`.
        sharp_bilges: As in `loading`.
        water: By default it follows the hull's design condition.
    """
    names, points = named_points(openings)
    weights = list(weights) if isinstance(weights, Iterable) else weights
    if tanks is None:
        is_weighed = weights or sheet is not None or solids
        tanks = tanks_of(require_object(hull)) if is_weighed else []
    fills = dict(tanks) if isinstance(tanks, Mapping) else dict.fromkeys(map(require_object, tanks))
    contents = Contents(
        all_of(Weight, "weights", weights),
        sheet and require_object(sheet),
        {
            require_object(solid): finite("density", value)
            for solid, value in (solids or {}).items()
        },
        {require_object(tank): optional(finite, "fill", fill) for tank, fill in fills.items()},
        dict(zip(names, listed(points), strict=True)),
        list(map(require_object, windage)),
        finite("bilge_keel_area", bilge_keel_area),
        bool(sharp_bilges),
    )
    with f.creating(LoadingFeature, "Loading", require_object(hull).Document) as obj:
        obj.Proxy.link(obj, hull, None, None, None)
        obj.Label = str(name)
        following.start(obj, {"Density": water and water.density})
        obj.Proxy.write(obj, **loading_properties(contents))
        obj.setEditorMode("Placement", f.EDITOR_HIDDEN)
    return obj
