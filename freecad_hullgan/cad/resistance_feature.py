"""A resistance curve as a document feature."""

from collections.abc import Iterable
from functools import partial
from typing import Any, ClassVar

import numpy as np

from ..analysis.condition import DesignCondition
from ..analysis.resistance.calm_water import METHODS, resistance
from ..analysis.water import Water
from ..arguments import Numbers, finite, optional, positive, positive_values
from ..errors import InputError
from ..geometry.hull import Hull
from ..search.optimisation.optimum import curve_shares
from . import MM, feature as f
from .analysis_feature import DENSITY, DRAFT, FREE, AnalysisFeature, require_object
from .properties import following
from .properties.search_record import searched_method
from .protocols import DocumentObject

DEFAULT_FROUDE = np.linspace(0.10, 0.40, 31).round(2)
_CURVES = {
    "speed": f.Field("CurveSpeed", f.NUMBERS, "Speed, m/s"),
    "froude": f.Field("CurveFroude", f.NUMBERS, "Froude number"),
    "wave": f.Field("CurveWave", f.NUMBERS, "Wave resistance, N"),
    "friction": f.Field("CurveFriction", f.NUMBERS, "Frictional resistance, N"),
    "form": f.Field("CurveForm", f.NUMBERS, "What the form factor adds, N"),
    "transom": f.Field("CurveTransom", f.NUMBERS, "Transom resistance, N"),
    "allowance": f.Field("CurveAllowance", f.NUMBERS, "Roughness and correlation allowance, N"),
    "total": f.Field("CurveTotal", f.NUMBERS, "Total resistance, N"),
    "uncertainty": f.Field("CurveUncertainty", f.NUMBERS, "Of the total, either way, N"),
    "effective_power": f.Field("CurvePower", f.NUMBERS, "Effective power, W"),
    "wave_coefficient": f.Field("CurveWaveCoefficient", f.NUMBERS, "Wave resistance coefficient"),
}
_AT_DESIGN_SPEED = {
    "speed": f.Field("Speed", f.SPEED, "At the design speed"),
    "wave": f.Field("WaveResistance", f.FORCE, "At the design speed"),
    "friction": f.Field("FrictionalResistance", f.FORCE, "At the design speed"),
    "form": f.Field("FormResistance", f.FORCE, "At the design speed"),
    "transom": f.Field("TransomResistance", f.FORCE, "At the design speed"),
    "allowance": f.Field("AllowanceResistance", f.FORCE, "At the design speed"),
    "total": f.Field("TotalResistance", f.FORCE, "At the design speed"),
    "uncertainty": f.Field("Uncertainty", f.FORCE, "Of the total at the design speed, either way"),
    "effective_power": f.Field("EffectivePower", f.POWER, "At the design speed"),
}
_PLANING = {
    "trim": f.Field("RunningTrim", f.ANGLE, "At the design speed; 0 unless the hull planes"),
    "wetted_length": f.Field("WettedLength", f.LENGTH, "Mean of keel and chine, when it planes"),
    "porpoising_trim": f.Field("PorpoisingTrim", f.ANGLE, "At a greater trim it may porpoise"),
}


_DESIGN_SPEED = f.Property(f.SPEED, "Condition", "Speed of the results; 0 is the highest")


class ResistanceFeature(AnalysisFeature):
    PROPERTIES: ClassVar[dict[str, f.Property]] = {
        **AnalysisFeature.PROPERTIES,
        "Density": DENSITY,
        "Viscosity": f.Property(f.NUMBER, "Water", "Kinematic viscosity, in mm²/s"),
        "Draft": DRAFT,
        "Method": f.Property(f.TEXT, "Condition", f"One of: {', '.join(METHODS)}"),
        "Overlay": f.Property(f.TEXTS, "Condition", "Other methods, to compare with"),
        "FormFactor": f.Property(f.NUMBER, "Condition", "1 + k; 0 is estimated from the hull"),
        "EstimateAllowance": f.Property(f.FLAG, "Condition", "Estimate it, and ignore Allowance"),
        "Allowance": f.Property(f.NUMBER, "Condition", "Correlation allowance, CA × 10³"),
        "Free": FREE,
        "LCG": f.Property(f.LENGTH, "Condition", "Of a planing hull, from the stern; 0 is above B"),
        "KG": f.Property(f.LENGTH, "Condition", "Of a planing hull; 0 is at the waterline"),
        "MethodUsed": f.result(f.TEXT, "The method at the design speed"),
        "Reasons": f.result(f.TEXTS, "Why auto took each method"),
        "OverlayTotal": f.result(f.NUMBERS, "Each overlay's total in turn, N", "Curve"),
        "FroudeNumbers": f.Property(f.NUMBERS, "Condition", "The curve's Froude numbers, on Lwl"),
        "Speeds": f.Property(f.NUMBERS, "Condition", "The curve's speeds in m/s, if given instead"),
        "DesignSpeed": _DESIGN_SPEED,
        "DesignKnots": f.in_knots(_DESIGN_SPEED),
        "Knots": f.in_knots(f.result(f.SPEED, "The speed of the results")),
        **f.results(_AT_DESIGN_SPEED),
        **f.results(_PLANING, "Planing"),
        **f.results(_CURVES, "Curve"),
    }

    IF_ABSENT: ClassVar[dict[str, Any]] = {"FormFactor": 1.0, "Free": True}
    IN_KNOTS: ClassVar[dict[str, str]] = {"DesignSpeed": "DesignKnots", "Speed": "Knots"}
    FOLLOWING: ClassVar[dict[str, str]] = {
        "Draft": "draft",
        "DesignSpeed": "speed",
        "Speeds": "speed",
        "KG": "kg",
        "LCG": "lcg",
        "Density": "water",
        "Viscosity": "water",
    }

    def still_following(self, obj: DocumentObject) -> list[str]:
        names = super().still_following(obj)
        if "Speeds" in names and obj.FroudeNumbers not in ([], DEFAULT_FROUDE.tolist()):
            names.remove("Speeds")
            obj.Speeds = []  # or they would overrule the Froude numbers that were just given
        return names

    def followed(
        self, obj: DocumentObject, name: str, hull: Hull, condition: DesignCondition
    ) -> Any:
        if name != "Speeds":
            return super().followed(obj, name, hull, condition)
        is_own = "DesignSpeed" not in following.unedited(obj, self.FOLLOWING)
        speed = condition.speed and ((is_own and self.read(obj, "DesignSpeed")) or condition.speed)
        return speed * curve_shares(obj.Method, *obj.Overlay) if speed else []

    def water(self, obj: DocumentObject) -> Water:
        return Water(self.read(obj, "Density"), obj.Viscosity / MM**2)

    def analyse(self, obj: DocumentObject, hull: Hull) -> None:
        tow = partial(
            resistance,
            hull,
            self.read(obj, "Draft"),
            water=self.water(obj),
            free=obj.Free,
            form_factor=obj.FormFactor or None,
            allowance=None if obj.EstimateAllowance else obj.Allowance / 1000,
            lcg=self.read(obj, "LCG") or None,
            kg=self.read(obj, "KG") or None,
        )
        froude, speed = (
            (None, obj.Speeds) if obj.Speeds else (obj.FroudeNumbers or DEFAULT_FROUDE, None)
        )
        curve, *others = (tow(froude, speed, method) for method in (obj.Method, *obj.Overlay))
        design = tow(None, self.read(obj, "DesignSpeed") or curve.speed.max(), obj.Method)
        self.write(
            obj,
            MethodUsed=design.method,
            Reasons=list(curve.reasons),
            OverlayTotal=[other.total for other in others],
        )
        self.write_fields(obj, _CURVES, curve)
        for name, each in _AT_DESIGN_SPEED.items():
            self.write(obj, **{each.property: getattr(design, name)[0]})
        for name, each in _PLANING.items():
            value = getattr(design.planing, name)[0] if design.planing else 0.0
            self.write(obj, **{each.property: value})
        obj.Warnings = list(dict.fromkeys(w for r in (curve, design, *others) for w in r.warnings))


def add_resistance(
    hull: DocumentObject,
    draft: float | None = None,
    froude: Numbers | None = None,
    speed: Numbers | None = None,
    method: str | None = None,
    design_speed: float | None = None,
    water: Water | None = None,
    bow: str | None = None,
    up: str | None = None,
    length: float | None = None,
    *,
    overlay: Iterable[str] = (),
    form_factor: float | None = None,
    allowance: float | None = None,
    free: bool = True,
    lcg: float | None = None,
    kg: float | None = None,
) -> DocumentObject:
    """A resistance curve that follows a hull feature, or a Part or Mesh object.

    Its draft, speeds, centre of gravity and water follow the hull's design condition unless they
    are given. On a hull that a search found, the method is by default the search's.

    Args:
        draft [m]: On an even keel.
        froude [-]: The curve's Froude numbers; with no design speed on the hull, from 0.1 to 0.4.
        speed [m/s]: The curve's speeds, in place of `froude`.
        method: As in `resistance`; by default "auto".
        design_speed [m/s]: That of the single figures; with `froude` or `speed`, or with none on
            the hull, by default the curve's highest.
        bow: Where the bow of a Part or Mesh object points, such as "-x".
        up: Which way is up in it.
        length [m]: Its true length, if it is drawn at another.
        overlay: Other methods, to compare with.
        form_factor [-]: 1 + k; by default it is estimated.
        allowance [-]: The correlation allowance CA; by default it is estimated.
        free: Whether the panel solver lets the hull sink and trim.
        lcg [m]: Of a planing hull, from the stern; with none on it, above the centre of buoyancy.
        kg [m]: Of a planing hull, above the baseline; with none on it, at the waterline.
    """
    if froude is not None and speed is not None:
        raise InputError("Give either froude or speed.")
    method = searched_method(require_object(hull)) if method is None else method
    has_range = froude is not None or speed is not None
    with f.creating(ResistanceFeature, "Resistance", hull.Document) as obj:
        obj.Proxy.link(obj, hull, bow, up, length)
        given: dict[str, Any] = {
            "Draft": optional(positive, "draft", draft),
            "DesignSpeed": optional(positive, "design_speed", design_speed),
            "Speeds": None,
            "KG": optional(positive, "kg", kg),
            "LCG": optional(positive, "lcg", lcg),
            "Density": water and water.density,
            "Viscosity": water and water.viscosity * MM**2,
        }
        if has_range:
            given["DesignSpeed"] = given["DesignSpeed"] or 0.0
            given["Speeds"] = [] if speed is None else positive_values("speed", speed)
        following.start(obj, given)
        obj.Proxy.write(
            obj,
            Method=str(method),
            Overlay=[overlay] if isinstance(overlay, str) else list(map(str, overlay)),
            FormFactor=0.0 if form_factor is None else positive("form_factor", form_factor),
            EstimateAllowance=allowance is None,
            Allowance=0.0 if allowance is None else 1000 * finite("allowance", allowance),
            Free=bool(free),
            FroudeNumbers=DEFAULT_FROUDE if froude is None else positive_values("froude", froude),
        )
    return obj
