"""The share that `auto` gives each method, for a hull at a speed. No share has a step."""

import numpy as np

from ...arguments import Array
from ...constants import GRAVITY
from ..blending import ramp
from ..towing.particulars import Particulars
from . import delft, holtrop, mercier, michell
from .methods import PLANING_TRANSOM
from .ranges import coverage

REASONS = {
    "holtrop": "it covers the widest range of displacement ships",
    "michell": "the hull is slender, and outside Holtrop's range",
    "delft": "the hull has the form and proportions of the series' yachts",
    "molland": "the hull is slender, with the transom of a fast round-bilge craft",
    "mercier": "the hull has a transom, and is near the hump before planing",
    "savitsky": "the hull has a broad transom and is fast enough to plane",
}
# Each pair runs from no share to the whole of it. Transoms and bulbs are over the largest section.
_CANOE_BODY, _TRANSOM_CRAFT, _ROUND_BILGE_TRANSOM = (0.25, 0.03), (0.06, 0.4), (0.95, 0.7)
_THIN, _ROUND_BILGE_SLENDERNESS = (7.0, 8.5), (5.0, 6.2)  # L/B, and L/∇^⅓
_PLANING_LENGTH = (4.0, 3.0)  # from the transom to B, over the beam
_WAVES_MATTER, _ROUND_BILGE_HUMP = (0.14, 0.26), (0.28, 0.4)  # Fn
_HUMP, _PAST_THE_HUMP, _PLANING = (
    (0.8, 1.1),
    (2.0, 2.5),
    (2.0, mercier.HANDED_OVER),
)  # Fn on the volume


def method_shares(p: Particulars, speeds: Array) -> dict[str, Array]:
    """The share of each method that has any. Each takes its share from all those before it."""
    froude, volume_froude = speeds / np.sqrt(GRAVITY * p.length), mercier.volume_froude(p, speeds)
    transom, bulb = p.transom_share, p.bulb_area / p.largest_section_area
    canoe_body = ramp(transom, *_CANOE_BODY) * ramp(bulb, *_CANOE_BODY)
    thin = ramp(p.length / p.beam, *_THIN) * michell.thinness(p) * ramp(transom, *_CANOE_BODY)
    transom_craft = ramp(transom, *_TRANSOM_CRAFT)
    round_bilge = ramp(transom, *_ROUND_BILGE_TRANSOM) * ramp(
        p.slenderness, *_ROUND_BILGE_SLENDERNESS
    )
    planing_hull = ramp(transom, PLANING_TRANSOM / 2, PLANING_TRANSOM) * (1 - round_bilge)
    planing_hull *= ramp(p.lcb / p.beam, *_PLANING_LENGTH)

    # Where two methods cover a hull equally well, they share it.
    beside_molland = 1 - round_bilge * (1 + ramp(volume_froude, *_PAST_THE_HUMP)) / 2
    claims = {
        "michell": thin * (1 - coverage(holtrop.ranges(p))) * ramp(froude, *_WAVES_MATTER),
        "delft": canoe_body * coverage(delft.ranges(p)),
        "molland": transom_craft * round_bilge * (1 + ramp(froude, *_ROUND_BILGE_HUMP)) / 2,
        "mercier": transom_craft * ramp(volume_froude, *_HUMP) * beside_molland,
        "savitsky": planing_hull * ramp(volume_froude, *_PLANING),
    }
    shares = {"holtrop": np.ones(len(speeds))}
    for method, claim in claims.items():
        shares = {name: share * (1 - claim) for name, share in shares.items()}
        shares[method] = claim + np.zeros(len(speeds))
    return {method: share for method, share in shares.items() if share.any()}


def leading_method(p: Particulars, speed: float) -> str:
    shares = method_shares(p, np.array([speed]))
    return max(shares, key=lambda method: shares[method][0])
