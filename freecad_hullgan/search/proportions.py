"""Refusing a request that no ship could answer, as when a unit was mistaken."""

import numpy as np
from scipy.optimize import linprog

from ..analysis.condition import require_possible_speed
from ..arguments import Range
from ..constants import TONNE
from ..errors import InfeasibleBriefError

# Far wider than any ship: a request that misses by less gets the nearest hull, or its own error.
_LENGTH, _BLOCK = (0.01, 2000.0), (0.02, 10.0)
_LENGTH_TO_BEAM, _BEAM_TO_DRAFT = (1.0, 40.0), (0.5, 40.0)
_USUAL_SLENDERNESS = 7.0  # the length over the cube root of the volume


def require_shiplike(
    volume: Range | None, sizes: dict[str, Range | None], speed: float | None, density: float
) -> None:
    """`sizes` has the ranges of a length, a beam and a draft, in that order, by their names."""
    limited = {name: ends for name, ends in sizes.items() if ends}
    rows = [[1, 0, 0], [1, -1, 0], [0, 1, -1]]
    ends = [_LENGTH, _LENGTH_TO_BEAM, _BEAM_TO_DRAFT]
    if volume:
        rows.append([1, 1, 1])
        ends.append((volume[0] / _BLOCK[1], volume[1] / _BLOCK[0]))
    least, most = np.log(ends).T
    bounds = np.log(np.clip([size or (0, np.inf) for size in sizes.values()], 1e-30, 1e30))
    inequalities = np.vstack([rows, np.negative(rows)]), np.append(most, -least)
    if not linprog(np.zeros(3), *inequalities, bounds=bounds).success:
        asked = [f"a {name} of {_text(ends)} m" for name, ends in limited.items()]
        if volume:
            tonnes = volume[0] * density / TONNE, volume[1] * density / TONNE
            asked.append(f"a displacement of {_text(tonnes)} t")
        raise InfeasibleBriefError(
            f"No ship has {' and '.join(asked)}. Check the figures and their units.",
            (*limited, *(["volume"] if volume else [])),
        )
    length = next(iter(sizes.values()))
    if speed and (length or volume):
        longest = length[1] if length else _USUAL_SLENDERNESS * np.cbrt(np.max(volume or 0))
        require_possible_speed(speed, float(longest))


def plain_number(value: float) -> str:
    """Five significant digits, and never an exponent."""
    if abs(value) >= 1e3:
        return f"{value:,.0f}"
    return np.format_float_positional(value, 5, fractional=False, trim="-")


def _text(ends: Range) -> str:
    least, most = map(plain_number, ends)
    return most if least == most else f"{least} to {most}" if ends[0] else f"at most {most}"
