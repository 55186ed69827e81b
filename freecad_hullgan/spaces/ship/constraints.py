"""Which combinations of the ship modeller's parameters make sense, by arithmetic alone."""

from types import SimpleNamespace

import numpy as np

from ...arguments import Array
from .afterbody import TIP_CLEARANCE, Disc
from .base_form import bottom_height


def constraint_margins(p: SimpleNamespace, version: int) -> dict[str, Array]:
    """For each rule's message, by how much the rule is met; negative where it is broken."""
    rules = [
        (
            1.3 - p.entrance_length - p.run_length,
            "No midship section is left: entrance_length + run_length must not exceed 1.3.",
        ),
        (
            1.15 - p.rise_length - p.forefoot_length - p.stem_rake,
            "The keel has no lowest stretch: rise_length + forefoot_length + stem_rake must not "
            "exceed 1.15.",
        ),
        (
            0.9 - p.deadrise - p.chine_rise,
            "The chine would reach the deck: deadrise + chine_rise must not exceed 0.9.",
        ),
        (
            p.rise_length - p.skeg_end - p.skeg_rake,
            "The skeg must reach its full depth before the bottom does: skeg_end + skeg_rake must "
            "not exceed rise_length.",
        ),
        (
            0.86 - p.transom_height + p.stern_sheer,
            "The transom has too little height: transom_height - stern_sheer must not exceed 0.86.",
        ),
        (
            p.transom_breadth * (1 - p.stern_rounding) - 0.04,
            "The transom is too narrow: transom_breadth × (1 - stern_rounding) must reach 0.04.",
        ),
        (
            np.where(p.forecastle_height > 0, 0.86 - p.forecastle_start - p.forecastle_ramp / 2, 0),
            "The forecastle's step runs into the bow: forecastle_start + forecastle_ramp / 2 must "
            "not exceed 0.86.",
        ),
        (
            np.where(p.bulb_length > 0, 0.14 - p.stem_rake, 0),
            "A bulb needs a stem near the bow: with a bulb, stem_rake must not exceed 0.14.",
        ),
        (
            0.45 + p.bow_sheer + p.forecastle_height - p.keel_rise,
            "The bow's bottom would rise too near its deck: keel_rise must not exceed 0.45 + "
            "bow_sheer + forecastle_height.",
        ),
    ]
    return {message: margin for margin, message in [*rules, *(_added(p) if version > 1 else [])]}


def _added(p: SimpleNamespace) -> list[tuple[Array, str]]:
    disc = Disc.of(p)
    room = bottom_height(p, np.maximum(disc.x, 0.0)) - disc.z
    bulb_height, bow_height = p.bulb_top * p.draft_ratio, 1 + p.bow_sheer + p.forecastle_height
    return [
        (
            np.where(p.propeller_diameter > 0, room - (0.5 + TIP_CLEARANCE) * disc.diameter, 0),
            f"The propeller's tips need {TIP_CLEARANCE:.0%} of its diameter clear of the hull: "
            "lower propeller_diameter or skeg_end, or raise transom_height.",
        ),
        (
            np.where(p.propeller_diameter > 0, disc.x - 0.004, 0),
            "The propeller would lie aft of the transom: raise skeg_end, or lower boss_length.",
        ),
        (
            np.where(p.bulb_length > 0, bulb_height - 0.09 * bow_height, 0),
            "The bulb is too flat: bulb_top × draft_ratio must reach 0.09 × (1 + bow_sheer + "
            "forecastle_height).",
        ),
    ]
