"""Whether a hull lies within the ranges that a method was derived from."""

from collections.abc import Mapping

import numpy as np

from ...arguments import Array
from ..blending import ramp

# A ratio's symbol, its value for a hull, and the least and most that a method was derived from.
Ranges = Mapping[str, tuple[float, float, float]]
# Form coefficients have narrow ranges, so a smaller excess counts as far out than for proportions.
_FAR_OUT = {"Cp": 0.1, "Cm": 0.15, "LCB/L from the bow": 0.08, "L/∇^⅓": 0.15}
_PROPORTION_FAR_OUT = 0.25


def outside(ranges: Ranges) -> list[str]:
    """A phrase for each ratio that lies outside its range."""
    return [
        f"{symbol} is {value:.3g} (range {least:.3g} to {most:.3g})"
        for symbol, (value, least, most) in ranges.items()
        if not least - 1e-9 <= value <= most + 1e-9
    ]


def coverage(ranges: Ranges) -> float:
    """1 within all of the ranges, falling smoothly to 0 where any ratio is far outside its own."""
    shares = (
        within(value, least, most, _FAR_OUT.get(symbol, _PROPORTION_FAR_OUT))
        for symbol, (value, least, most) in ranges.items()
    )
    return float(np.prod(list(shares)))


def within(
    values: Array | float, least: float, most: float, far_out: float = _PROPORTION_FAR_OUT
) -> Array:
    """As `coverage`, for one ratio. `far_out` is a share of the range's end."""
    below = ramp(values, least * (1 - far_out), least) if least > 0 else 1.0
    return below * ramp(values, most * (1 + far_out), most)
