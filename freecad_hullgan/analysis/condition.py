"""The one condition that a hull is designed for."""

import math
from dataclasses import dataclass, replace
from typing import Protocol

from ..arguments import finite, positive
from ..constants import GRAVITY, KNOT
from ..errors import InputError
from ..geometry.hull import Hull
from .water import Water, checked_draft

_FASTEST = 8.0  # a Froude number on the length overall that only record boats pass


@dataclass(frozen=True)
class DesignCondition:
    """In SI units. A value of None is not set: each analysis then uses its own default."""

    draft: float | None = None
    speed: float | None = None
    kg: float | None = None
    lcg: float | None = None
    water: Water | None = None
    lpp: float | None = None

    def over(self, other: "DesignCondition") -> "DesignCondition":
        """This condition, with its unset values taken from `other`."""
        return replace(other, **{n: value for n, value in vars(self).items() if value is not None})

    def stretched(self, old: Hull, new: Hull) -> "DesignCondition":
        """This condition with its lengths scaled from the old hull to the new. The speed stays."""
        along, up = new.length / old.length, new.deck_height / old.deck_height
        factors = {"draft": up, "kg": up, "lcg": along, "lpp": along}
        lengths = {n: getattr(self, n) and getattr(self, n) * by for n, by in factors.items()}
        return replace(self, **lengths)

    def require_possible(self, hull: Hull) -> None:
        if self.draft is not None:
            checked_draft(hull, self.draft)
        if self.water is not None and not isinstance(self.water, Water):
            raise InputError(f"water must be a Water, not {type(self.water).__name__}.")
        if self.speed is not None:
            require_possible_speed(self.speed, hull.length)
        for name, value, least, most in (
            ("KG", self.kg, -hull.depth, 3 * max(hull.depth, hull.beam)),
            ("LCG", self.lcg, 0.0, hull.length),
            ("Lpp", self.lpp, hull.length / 2, 1.1 * hull.length),
        ):
            if value is not None and not least <= finite(name, value) <= most:
                raise InputError(
                    f"{name} must lie between {least:.4g} and {most:.4g} m on this hull, "
                    f"not at {value:.4g} m."
                )


def require_possible_speed(speed: float, length: float) -> None:
    froude = positive("speed", speed) / math.sqrt(GRAVITY * length)
    if froude > _FASTEST:
        raise InputError(
            f"{speed / KNOT:,.0f} kn is a Froude number of {froude:,.0f} on a length of "
            f"{length:.4g} m, which no hull reaches. Check the speed and the size."
        )


class HullObject(Protocol):
    """A hull feature of a FreeCAD document."""

    Name: str
    Label: str
