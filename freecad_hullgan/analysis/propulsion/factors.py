"""Wake, thrust deduction and relative rotative efficiency, by Holtrop and Mennen (1982).

The names c8 to c11 are the paper's own.
"""

import numpy as np

from ...arguments import Array
from ..resistance.ranges import Ranges
from ..towing.particulars import Particulars

_FULLEST = 0.87  # the formulas have poles at 0.95
_MOST_WAKE = 0.6


def ranges(p: Particulars) -> Ranges:
    """The ranges of the ships that the regression was fitted to."""
    return {
        "Cp": (p.prismatic, 0.55, 0.85),
        "L/B": (p.length / p.beam, 3.9, 9.5),
        "B/T": (p.beam / p.draft, 2.1, 4.0),
    }


def fastest(shafts: int) -> float:
    """The highest Froude number. The paper of 1984 takes twin screws to 0.81."""
    return 0.45 if shafts == 1 else 0.85


def _lcb(p: Particulars) -> float:
    return 100 * (p.lcb / p.length - 0.5)


def _afterbody_prismatic(p: Particulars) -> float:
    return min(1.45 * min(p.prismatic, _FULLEST) - 0.315 - 0.0225 * _lcb(p), 0.92)


def wake_fraction(p: Particulars, diameter: float, shafts: int, viscous: Array) -> Array:
    """`viscous` is (1 + k) Cf + CA at each speed."""
    if shafts == 2:
        size = diameter / np.sqrt(p.beam * p.draft)
        return np.clip(p.block * (0.3095 + 10 * viscous) - 0.23 * size, 0.0, _MOST_WAKE)
    ratio = p.beam / p.draft
    c8 = p.wetted_area / (p.length * diameter) * (ratio if ratio < 5 else 7 - 4 / (ratio - 3))
    c9 = c8 if c8 < 28 else 32 - 16 / (c8 - 24)
    depth = p.draft / diameter
    c11 = depth if depth < 2 else depth**3 / 12 + 4 / 3
    run = 1 - _afterbody_prismatic(p)
    wake = (
        c9 * viscous * p.length / p.draft * (0.0661875 + 1.21756 * c11 * viscous / run)
        + 0.24558 * np.sqrt(p.beam / (p.length * run))
        - 0.09726 / (0.95 - min(p.prismatic, _FULLEST))
        + 0.11434 / (0.95 - min(p.block, _FULLEST * p.midship))
        + p.stern_shape * (0.75 * viscous + 0.002)
    )
    return np.clip(wake, 0.0, _MOST_WAKE)


def thrust_deduction(p: Particulars, diameter: float, shafts: int) -> float:
    size = diameter / np.sqrt(p.beam * p.draft)
    if shafts == 2:
        return float(max(0.325 * p.block - 0.1885 * size, 0.0))
    ratio = p.beam / p.length
    c10 = ratio if ratio < 1 / 5.2 else 0.25 - 0.003328402 / (ratio - 0.134615385)
    fullness = 0.001979 / (ratio * (1 - _afterbody_prismatic(p)))
    deduction = fullness + 1.0585 * c10 - 0.00524 - 0.1418 * size**2 + 0.0015 * p.stern_shape
    return float(np.clip(deduction, 0.0, 0.4))


def rotative_efficiency(
    p: Particulars, shafts: int, area_ratio: float, pitch_ratio: float
) -> float:
    fullness = p.prismatic - 0.0225 * _lcb(p)
    if shafts == 2:
        return 0.9737 + 0.111 * fullness - 0.06325 * pitch_ratio
    return 0.9922 - 0.05908 * area_ratio + 0.07424 * fullness
