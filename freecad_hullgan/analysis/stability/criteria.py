"""The general intact criteria of the IMO 2008 IS Code, Part A, 2.2."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

_SAMPLES = 901  # a tenth of a degree apart, at most


@dataclass(frozen=True)
class Criterion:
    """One of the criteria of the IMO 2008 IS Code, Part A.

    Attributes:
        clause: Its number in the Code.
        description: What is measured.
        required [`unit`]: The least that the Code allows, or the most.
        attained [`unit`]: What the ship has.
        unit: "m·rad", "m" or "°".
        is_maximum: Whether `required` is the most.
    """

    clause: str
    description: str
    required: float
    attained: float
    unit: str
    is_maximum: bool = False

    @property
    def passed(self) -> bool:
        """Whether the ship has what is required."""
        margin = self.attained - self.required
        return bool(margin <= 0 if self.is_maximum else margin >= 0)


def general_criteria(gz: CubicSpline, gm: float, flooding_angle: float) -> tuple[Criterion, ...]:
    """`gz` is in metres against degrees. The curve ends where the ship floods."""

    def area(start: float, end: float) -> float:
        return float(np.radians(gz.integrate(min(start, flooding_angle), min(end, flooding_angle))))

    heels = np.linspace(0.0, min(flooding_angle, 90.0), _SAMPLES)
    levers = gz(heels)
    beyond_30 = float(levers[heels >= 30].max()) if flooding_angle >= 30 else 0.0
    end = "40°" if flooding_angle >= 40 else "flooding"
    return (
        Criterion("2.2.1", "Area to 30°", 0.055, area(0, 30), "m·rad"),
        Criterion("2.2.1", f"Area to {end}", 0.09, area(0, 40), "m·rad"),
        Criterion("2.2.1", f"Area from 30° to {end}", 0.03, area(30, 40), "m·rad"),
        Criterion("2.2.2", "GZ at 30° or more", 0.2, beyond_30, "m"),
        Criterion("2.2.3", "Heel at the largest GZ", 25.0, float(heels[levers.argmax()]), "°"),
        Criterion("2.2.4", "Initial GM", 0.15, gm, "m"),
    )
