"""Which resistance method suits a hull at a speed, and why."""

from typing import NamedTuple

import numpy as np

from ...constants import GRAVITY
from ..flow import result as flow
from ..towing.base import Towing
from . import delft, holtrop, michell
from .form_factor import fullness
from .methods import has_planing_stern
from .ranges import outside

_PLANING = 2.5  # Froude number on the cube root of the volume
_DELFT_SLACK = 0.03
_HOLTROP_SLACK = 0.3  # so far out the regression is still about as good as linear theory
_WAVES_MATTER = 0.2  # Froude number
_CANOE_BODY = 0.03  # its bulb and its transom are smaller than this share of the largest section
_SLENDER = 8.0  # length over beam


class Choice(NamedTuple):
    """`reason` is empty where the user named the method."""

    method: str
    reason: str


def choose_method(towing: Towing, speed: float) -> Choice:
    p, froude = towing.particulars, speed / np.sqrt(GRAVITY * towing.length)
    if has_planing_stern(towing) and speed > _PLANING * np.sqrt(GRAVITY * p.volume ** (1 / 3)):
        return Choice("savitsky", "the hull has a broad transom and is fast enough to plane")
    is_canoe_body = max(p.bulb_area, p.transom_area) < _CANOE_BODY * p.largest_section_area
    if is_canoe_body and not outside(delft.ranges(p), _DELFT_SLACK):
        return Choice("delft", "the hull has the form and proportions of the series' yachts")

    amended = "; form factor and bulb are amended for a full ship" if fullness(p) > 0 else ""
    if not (beyond := outside(holtrop.ranges(p))):
        return Choice(
            "holtrop", f"the hull has the proportions of the ships that it covers{amended}"
        )
    is_slender = p.length / p.beam >= _SLENDER and p.block <= michell.FULLEST_BLOCK
    if is_slender and froude >= _WAVES_MATTER:
        return Choice("michell", f"the hull is slender, and outside Holtrop's range: {beyond[0]}")
    if not (far_beyond := outside(holtrop.ranges(p), _HOLTROP_SLACK)):
        return Choice("holtrop", f"the hull is near the ships that it covers{amended}")
    if froude < _WAVES_MATTER:
        return Choice(
            "holtrop", "no regression covers the hull, but at this speed its resistance is viscous"
        )
    if froude > flow.FROUDE_RANGE[1]:
        return Choice(
            "holtrop", "no method covers the hull at this speed, and this one comes nearest"
        )
    return Choice("panel", f"no regression covers the hull: for Holtrop, {far_beyond[0]}")
