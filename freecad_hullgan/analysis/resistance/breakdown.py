"""One method's forces, or a blend of several, once the arguments are checked."""

from dataclasses import dataclass, replace

import numpy as np

from ...arguments import Array
from ...errors import SolverError
from ..towing.base import Towing
from .method_choice import REASONS, method_shares
from .methods import FORCES, PARTS, TITLES, Forces, Settings
from .planing_attitude import PlaningAttitude
from .uncertainty import uncertainty_of

_LEADING_SHARE = 0.25  # a method with less is not warned about
_NAMED_SHARE = 0.005
_LEAST_COVERAGE = 0.1


@dataclass(frozen=True, eq=False)
class Breakdown:
    """Every one of PARTS, in newtons at each speed, and how they were found."""

    parts: dict[str, Array]
    uncertainty: Array
    coverage: Array
    methods: list[str]
    reasons: list[str]
    warnings: list[str]
    planing: PlaningAttitude | None

    @property
    def total(self) -> Array:
        return np.sum(list(self.parts.values()), axis=0)

    @property
    def is_covered(self) -> Array:
        """Whether the hull lies near the ranges of the methods that were used."""
        return self.coverage >= _LEAST_COVERAGE


def towed(towing: Towing, speeds: Array, method: str, settings: Settings) -> Breakdown:
    """What `resistance` does once its arguments are checked. Searches start here."""
    if method != "auto":
        forces = FORCES[method](towing, speeds, settings)
        return _blended({method: np.ones(len(speeds))}, {method: forces})

    shares, reasons = method_shares(towing.particulars, speeds), []
    settings, by_method = replace(settings, automatic=True), {}
    for name in reversed(list(shares)):
        try:
            by_method[name] = FORCES[name](towing, speeds[shares[name] > 0], settings)
        except SolverError:
            reasons.append(f"{TITLES[name]} would suit the hull, but has no answer.")
            shares["holtrop"] = shares.get("holtrop", 0.0) + shares.pop(name)
    if "holtrop" in shares and "holtrop" not in by_method:
        by_method["holtrop"] = FORCES["holtrop"](towing, speeds[shares["holtrop"] > 0], settings)
    blend = _blended(shares, by_method)
    warnings = [
        warning
        for name, share in shares.items()
        for warning in _warnings(towing, speeds, name, share, by_method[name], settings)
    ]
    if not blend.is_covered.all():
        warnings.append(
            f"At Fn {_span(towing.froude(speeds[~blend.is_covered]), '.2f')} no quick method "
            "covers this hull, so the uncertainty is wide. Up to Fn 0.6, check it with the panel "
            "solver."
        )
    worth_naming = {name: share for name, share in shares.items() if share.max() >= _NAMED_SHARE}
    reasons += [_reason(name, share, towing.froude(speeds)) for name, share in worth_naming.items()]
    return replace(blend, reasons=reasons, warnings=warnings)


def _blended(shares: dict[str, Array], by_method: dict[str, Forces]) -> Breakdown:
    """The methods' weighted mean. Each has forces only at the speeds where it has a share."""

    leading = np.argmax(list(shares.values()), axis=0)
    used = {name: np.flatnonzero(share) for name, share in shares.items()}

    def mean(values: dict[str, Array | float]) -> Array:
        total = np.zeros(len(leading))
        for name, at in used.items():
            total[at] += shares[name][at] * values[name]
        return total

    return Breakdown(
        parts={
            p: mean({name: f.parts.get(p, 0.0) for name, f in by_method.items()}) for p in PARTS
        },
        uncertainty=mean({name: uncertainty_of(name, f) for name, f in by_method.items()}),
        coverage=mean({name: f.coverage for name, f in by_method.items()}),
        methods=[list(shares)[k] for k in leading],
        reasons=[],
        warnings=[warning for forces in by_method.values() for warning in forces.warnings],
        planing=by_method["savitsky"].planing if "savitsky" in by_method else None,
    )


def _warnings(
    towing: Towing, speeds: Array, method: str, share: Array, forces: Forces, settings: Settings
) -> list[str]:
    """A method's warnings, for the speeds at which it has a large share."""
    leading = share >= _LEADING_SHARE
    if not forces.warnings or leading.sum() == (share > 0).sum():
        return forces.warnings
    return FORCES[method](towing, speeds[leading], settings).warnings if leading.any() else []


def _reason(method: str, share: Array, froude: Array) -> str:
    used = share >= _NAMED_SHARE
    part = "" if share[used].min() > 1 - _NAMED_SHARE else f" for {_span(share[used], '.0%')}"
    return f"At Fn {_span(froude[used], '.2f')}, {TITLES[method]}{part}: {REASONS[method]}."


def _span(values: Array, form: str) -> str:
    return " to ".join(dict.fromkeys(format(end, form) for end in (values.min(), values.max())))
