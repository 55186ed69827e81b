"""The parameters of the ship modeller.

Lengths are shares of the length overall, breadths of the half-beam and heights of the depth
amidships. The defaults draw a plain container ship.
"""

from types import SimpleNamespace

from ...arguments import Array
from ..space import Parameter

_Row = tuple[str, float, float, float, str]  # name, least, most, default and description

_GROUPS: dict[str, list[_Row]] = {
    "Proportions": [
        ("beam_ratio", 0.08, 0.42, 0.135, "Beam over length"),
        ("depth_ratio", 0.04, 0.26, 0.080, "Depth amidships over length"),
        ("draft_ratio", 0.25, 0.85, 0.57, "Height of the design waterline; bows flare above it"),
    ],
    "Midship section": [
        ("deadrise", 0.0, 0.50, 0.0, "Rise of the bottom at the side"),
        ("side_flare", -0.08, 0.35, 0.0, "Breadth that the side gains from bilge to deck"),
        ("bilge_width", 0.03, 1.0, 0.26, "Share of the bottom that the bilge rounds off"),
        ("bilge_height", 0.03, 1.0, 0.22, "Share of the side that the bilge rounds off"),
        ("keel_depth", 0.0, 0.80, 0.0, "How far a keel hangs below the body, aft"),
        ("keel_end", 0.45, 1.4, 1.0, "Where that keel has run into the body"),
        ("keel_rise", 0.0, 0.55, 0.0, "Rise of the bottom toward the bow"),
    ],
    "Entrance": [
        ("entrance_length", 0.12, 0.70, 0.42, "Stem to shoulder, on the design waterline"),
        ("entrance_fullness", 1.5, 4.0, 2.3, "Higher gives a fuller, harder shoulder"),
        ("entrance_hollow", 0.45, 1.8, 1.25, "0.5 ends round, 1 in a wedge, more in a hollow"),
        ("entrance_vee", 0.0, 1.4, 0.40, "0 gives U sections forward, 1 gives V sections"),
        ("bow_flare", 0.0, 0.70, 0.48, "Share by which the entrance is shorter at the deck"),
        ("flare_curve", 1.2, 3.0, 2.0, "Higher keeps the flare nearer the deck"),
        ("deck_hollow", 0.42, 1.3, 0.58, "As entrance_hollow, at the deck"),
        ("chine_rise", 0.0, 0.65, 0.03, "Rise of the chine or bilge from amidships to the stem"),
    ],
    "Stem": [
        ("stem_rake", 0.0, 0.20, 0.040, "How far the stem falls back from deck to keel"),
        ("stem_curve", 0.8, 4.0, 2.6, "1 is straight; more is upright below and raked above"),
        ("forefoot_length", 0.015, 0.35, 0.04, "Length of the curve up from the keel, if no bulb"),
        ("forefoot_height", 0.10, 1.0, 0.25, "Height of that curve"),
    ],
    "Sheer": [
        ("bow_sheer", 0.0, 0.80, 0.12, "Rise of the deck at the bow"),
        ("stern_sheer", -0.15, 0.20, 0.0, "Rise of the deck at the stern"),
        ("sheer_start", 0.15, 0.75, 0.65, "Where the deck starts to rise toward the bow"),
        ("forecastle_height", 0.0, 2.0, 0.0, "Height of a forecastle above the deck"),
        ("forecastle_start", 0.35, 0.76, 0.70, "The middle of the step up to the forecastle"),
        ("forecastle_ramp", 0.01, 0.25, 0.10, "Length of that step"),
    ],
    "Run": [
        ("run_length", 0.12, 0.65, 0.25, "Length over which the deck narrows to the transom"),
        ("run_fullness", 1.6, 4.0, 2.6, "Higher keeps the breadth further aft"),
        ("run_vee", 0.0, 1.0, 0.0, "How much finer the run is at the keel than at the deck"),
        ("rise_length", 0.16, 0.75, 0.38, "Length over which the bottom rises to the transom"),
        ("rise_curve", 1.4, 4.0, 2.2, "Higher keeps the bottom low further aft"),
        ("rise_easing", 0.0, 1.0, 0.45, "How much the buttocks level out toward the transom"),
    ],
    "Transom": [
        ("transom_height", 0.0, 0.82, 0.56, "Height of the transom's lowest point"),
        ("transom_breadth", 0.08, 1.0, 0.90, "Half-breadth of the stern at the deck"),
        ("stern_rounding", 0.0, 0.75, 0.0, "Share of that breadth lost to rounded corners"),
        ("transom_deadrise", 0.01, 0.65, 0.25, "Rise of its bottom, as a share of its height"),
        ("transom_flare", -0.08, 0.45, 0.02, "As side_flare, at the transom"),
        ("transom_rounding", 0.03, 1.0, 0.70, "0 is a hard chine, 1 a fully round section"),
        ("transom_rake", -0.03, 0.04, 0.0, "How far aft the transom's top is of its foot"),
    ],
    "Skeg and stern bulb": [
        ("skeg_depth", 0.0, 1.0, 1.0, "Share of the way from the bottom down to the keel"),
        ("skeg_end", -0.05, 0.16, 0.030, "Where the skeg leaves the bottom, from the stern"),
        ("skeg_rake", 0.035, 0.16, 0.060, "Length of its trailing edge"),
        ("skeg_breadth", 0.03, 0.25, 0.09, "Half-breadth at its trailing edge"),
        ("skeg_spread", 0.0, 1.0, 0.50, "Half-breadth that it gains going forward"),
        ("stern_bulb_breadth", 0.0, 0.12, 0.0, "Half-breadth that a bulb adds around the shaft"),
        ("stern_bulb_height", 0.25, 0.55, 0.38, "Height of the shaft, over that of the transom"),
    ],
    "Bow bulb": [
        ("bulb_length", 0.0, 0.07, 0.036, "Reach ahead of the stem; 0 is no bulb"),
        ("bulb_breadth", 0.08, 0.40, 0.16, "Half-breadth of the bulb"),
        ("bulb_top", 0.20, 1.0, 0.92, "Height of its top, as a share of the design draft"),
        ("bulb_centre", 0.35, 0.70, 0.60, "Height of its tip, as a share of its top"),
        ("bulb_tail", 0.08, 0.30, 0.24, "Length over which it runs into the body"),
        ("bulb_fillet", 0.2, 0.6, 0.4, "Higher blends it more widely into the body"),
        ("dome_depth", 0.0, 0.40, 0.0, "How far the bulb hangs below the baseline"),
    ],
}

# Version 2 has these as well, or in place of those of the same name.
_ADDED: dict[str, list[_Row]] = {
    "Midship section": [
        ("side_flare", -0.08, 0.5, 0.0, "Breadth that the side gains from bilge to deck"),
        ("bilge_radius", 0.0, 1.6, 0.22, "Over the half-beam; 0 is a hard chine"),
        ("bilge_ovality", 0.3, 3.0, 1.0, "The bilge's height over its width; 1 is a true radius"),
        ("bottom_straightness", 0.0, 1.0, 0.0, "1 keeps a V bottom straight toward the ends"),
        ("knuckle", 0.0, 1.3, 0.0, "Share of its flare that the side loses at a knuckle"),
        ("knuckle_height", 0.35, 0.95, 0.8, "Height of that knuckle"),
    ],
    "Entrance": [
        ("flare_curve", 1.7, 3.5, 2.0, "Higher keeps the flare nearer the deck"),
        ("bow_bilge", 0.0, 1.0, 0.3, "How much softer the bilge grows toward the stem"),
    ],
    "Sheer": [
        ("forecastle_ramp", 0.003, 0.25, 0.10, "Length of that step"),
    ],
    "Transom": [
        ("transom_rounding", 0.0, 1.0, 0.70, "0 is a hard chine, 1 a fully round section"),
    ],
    "Skeg": [
        ("skeg_depth", 0.0, 1.0, 1.0, "Share of the way from the bottom down to the keel"),
        ("skeg_end", 0.0, 0.14, 0.058, "Where the sternpost stands, from the stern"),
        ("skeg_rake", 0.0, 0.12, 0.008, "How far the post's heel is ahead of its head"),
        ("skeg_breadth", 0.012, 0.12, 0.02, "Half-breadth of the post"),
        ("skeg_spread", 0.0, 1.5, 0.7, "How fast it widens going forward"),
        ("skeg_curve", 0.8, 2.0, 1.3, "Higher keeps it narrow further forward"),
        ("skeg_sole", 0.0, 0.65, 0.1, "Share of its breadth that is flat of bottom"),
        ("skeg_wall", 2.0, 5.0, 2.6, "Higher gives it upright sides and a tight root"),
    ],
    "Propeller": [
        ("propeller_diameter", 0.0, 0.9, 0.62, "Over the design draft; 0 draws no boss"),
        ("boss_length", 0.1, 0.7, 0.4, "How far it stands aft of the post, in diameters"),
        ("stern_bulb", 0.0, 0.3, 0.1, "How fast the boss swells going forward"),
        ("shaft_offset", 0.0, 0.6, 0.0, "Of twin shafts from the centreplane; 0 is one shaft"),
        ("twin_skeg_depth", 0.0, 1.0, 0.0, "Of a skeg around each twin shaft; 0 leaves them open"),
        ("twin_skeg_breadth", 0.15, 0.4, 0.25, "Half-breadth of each at its root"),
    ],
    "Bow bulb": [
        ("bulb_fillet", 0.3, 0.6, 0.4, "Higher blends it more widely into the body"),
        ("bulb_section", -1.0, 1.0, 0.0, "-1 is a Δ section, 0 an O and 1 a ∇"),
        ("bulb_nose", 0.5, 1.5, 1.0, "Length of its nose; lower is blunter"),
    ],
}
_DROPPED = ("bilge_width", "bilge_height")


def _parameters(groups: dict[str, list[_Row]]) -> tuple[Parameter, ...]:
    return tuple(
        Parameter(name, lower, upper, default, group, description)
        for group, rows in groups.items()
        for name, lower, upper, default, description in rows
    )


def _second_version() -> dict[str, list[_Row]]:
    order = [*list(_GROUPS)[:-2], "Skeg", "Propeller", "Bow bulb"]
    rows = {group: [*_GROUPS.get(group, []), *_ADDED.get(group, [])] for group in order}
    return {
        group: list({row[0]: row for row in group_rows if row[0] not in _DROPPED}.values())
        for group, group_rows in rows.items()
    }


VERSIONS = {1: _parameters(_GROUPS), 2: _parameters(_second_version())}


def by_name(values: Array, version: int) -> SimpleNamespace:
    """Views of the last axis of `values`, one attribute for each parameter."""
    return SimpleNamespace(**{p.name: values[..., k] for k, p in enumerate(VERSIONS[version])})
