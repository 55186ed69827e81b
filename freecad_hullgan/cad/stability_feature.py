"""A loading condition's GZ curve and IMO criteria, as a document feature."""

from typing import Any, ClassVar

from ..analysis.condition import DesignCondition
from ..analysis.hydrostatics.table import hydrostatics
from ..analysis.stability.intact import DEFAULT_HEELS, KG_TO_DECK, Criterion, stability
from ..analysis.water import SEA_WATER, Water
from ..arguments import Numbers, finite, finite_values, optional, positive
from ..geometry.hull import Hull
from . import feature as f
from .analysis_feature import DENSITY, AnalysisFeature, require_object
from .properties import following
from .protocols import DocumentObject


class StabilityFeature(AnalysisFeature):
    PROPERTIES: ClassVar[dict[str, f.Property]] = {
        **AnalysisFeature.PROPERTIES,
        "Density": DENSITY,
        "Displacement": f.Property(f.MASS, "Condition", "The ship's mass"),
        "KG": f.Property(f.POSITION, "Condition", "Centre of gravity, above the baseline"),
        "LCG": f.Property(f.LENGTH, "Condition", "From the stern; 0 floats on an even keel"),
        "TCG": f.Property(f.POSITION, "Condition", "Centre of gravity, to port"),
        "FloodingAngle": f.Property(f.ANGLE, "Condition", "Downflooding angle; 0 is none"),
        "Heels": f.Property(f.NUMBERS, "Condition", "The curve's angles, in degrees to starboard"),
        "Draft": f.result(f.POSITION, "Draft at mid-length, upright"),
        "GM": f.result(f.POSITION, "Initial metacentric height"),
        "LargestGZ": f.result(f.POSITION, "The largest righting lever"),
        "HeelAtLargestGZ": f.result(f.ANGLE, "Heel at the largest GZ"),
        "VanishingAngle": f.result(
            f.ANGLE, "Heel at which GZ falls to zero; 90° if it has not by then"
        ),
        "Passed": f.result(f.FLAG, "Whether every criterion is met"),
        "Criteria": f.result(f.TEXTS, "The general criteria of the IMO 2008 IS Code, A 2.2"),
        "CurveGZ": f.result(f.NUMBERS, "GZ at each heel, m", "Curve"),
        "CurveTrim": f.result(f.NUMBERS, "Trim at each heel, degrees by the stern", "Curve"),
    }
    FOLLOWING: ClassVar[dict[str, str]] = {
        "Displacement": "draft",
        "KG": "kg",
        "LCG": "lcg",
        "Density": "water",
    }

    def followed(
        self, obj: DocumentObject, name: str, hull: Hull, condition: DesignCondition
    ) -> Any:
        if name == "Displacement":
            has_own_density = "Density" not in self.still_following(obj)
            water = self.water(obj) if has_own_density else condition.water or SEA_WATER
            return hydrostatics(hull, condition.draft or 0.0, water=water).displacement
        if name == "KG":
            return condition.kg or KG_TO_DECK * hull.deck_height
        return super().followed(obj, name, hull, condition)

    def water(self, obj: DocumentObject) -> Water:
        return Water(self.read(obj, "Density"))

    def analyse(self, obj: DocumentObject, hull: Hull) -> None:
        curve = stability(
            hull,
            displacement=self.read(obj, "Displacement"),
            kg=self.read(obj, "KG"),
            lcg=self.read(obj, "LCG") or None,
            tcg=self.read(obj, "TCG"),
            heels=obj.Heels,
            flooding_angle=self.read(obj, "FloodingAngle") or None,
            water=self.water(obj),
        )
        self.write(
            obj,
            Draft=curve.draft,
            GM=curve.gm,
            LargestGZ=curve.largest_gz,
            HeelAtLargestGZ=curve.heel_at_largest_gz,
            VanishingAngle=curve.vanishing_angle or 90,
            Passed=curve.passed,
            Criteria=[criterion_text(criterion) for criterion in curve.criteria],
            CurveGZ=curve.gz,
            CurveTrim=curve.trim,
            Warnings=list(curve.warnings),
        )


def criterion_text(criterion: Criterion) -> str:
    return (
        f"{'Pass' if criterion.passed else 'FAIL'}: {criterion.clause} {criterion.description} is "
        f"{criterion.attained:.3g} {criterion.unit}; "
        f"at {'most' if criterion.is_maximum else 'least'} {criterion.required:.3g} is required"
    )


def add_stability(
    hull: DocumentObject,
    displacement: float | None = None,
    kg: float | None = None,
    lcg: float | None = None,
    tcg: float = 0.0,
    heels: Numbers | None = None,
    flooding_angle: float | None = None,
    water: Water | None = None,
    bow: str | None = None,
    up: str | None = None,
    length: float | None = None,
) -> DocumentObject:
    """Intact stability that follows a hull feature, or a Part or Mesh object.

    Its displacement, KG, LCG and water follow the hull's design condition unless they are given.

    Args:
        displacement [kg]: The ship's mass.
        kg [m]: Above the baseline; with none on the hull, 65% of the deck's height.
        lcg [m]: From the stern; with none on the hull, it floats on an even keel.
        tcg [m]: To port.
        heels [°]: The angles of the GZ curve.
        flooding_angle [°]: The downflooding angle, if there is one.
        bow: Where the bow of a Part or Mesh object points, such as "-x".
        up: Which way is up in it.
        length [m]: Its true length, if it is drawn at another.
    """
    with f.creating(StabilityFeature, "Stability", require_object(hull).Document) as obj:
        obj.Proxy.link(obj, hull, bow, up, length)
        values = {
            "Displacement": optional(positive, "displacement", displacement),
            "KG": optional(finite, "kg", kg),
            "LCG": optional(positive, "lcg", lcg),
            "Density": water and water.density,
        }
        following.start(obj, values)
        flooding = 0 if flooding_angle is None else positive("flooding_angle", flooding_angle)
        obj.Proxy.write(
            obj,
            TCG=finite("tcg", tcg),
            Heels=DEFAULT_HEELS if heels is None else finite_values("heels", heels),
            FloodingAngle=flooding,
        )
    return obj
