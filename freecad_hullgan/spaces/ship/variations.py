"""Random ships: a preset, crossed with another part by part, then scattered."""

from typing import NamedTuple

import numpy as np

from ...arguments import Array, Range
from .parameters import VERSIONS, by_name
from .presets import MERCHANT_SHIPS, PRESETS_BY_VERSION

_SCATTER = 0.08  # of each parameter's range
_OUTBREEDING = 0.2  # share of crossings between a merchant ship and a small craft
_STEADIER = {"skeg_end": 0.4, "transom_rake": 0.4, "stem_rake": 0.6, "transom_height": 0.6}
_COMMONER = {"container ship": 2.0, "tanker": 1.5, "bulk carrier": 1.5}

# Parts that are taken from the partner together.
_PARTS = (
    ("Proportions", "Midship section"),
    ("Entrance", "Stem", "Bow bulb"),
    ("Sheer",),
    ("Run", "Transom", "Skeg and stern bulb", "Skeg", "Propeller"),
)
PART_OF = {group: k for k, groups in enumerate(_PARTS) for group in groups}


class _Feature(NamedTuple):
    """Something that a ship has or lacks: the chances to lose and to gain it, and its new size."""

    loss: float
    gain: float = 0.0
    size: Range = (0.0, 0.0)


_FEATURES = {
    "bulb_length": _Feature(loss=0.2, gain=0.15, size=(0.014, 0.045)),
    "dome_depth": _Feature(loss=0.3),
    "forecastle_height": _Feature(loss=0.35, gain=0.06, size=(0.2, 0.6)),
    "keel_depth": _Feature(loss=0.1),
    "keel_rise": _Feature(loss=0.3),
    "skeg_depth": _Feature(loss=0.04, gain=0.3, size=(0.7, 1.0)),
    "stern_bulb_breadth": _Feature(loss=0.3, gain=0.05, size=(0.02, 0.05)),
    "bow_sheer": _Feature(loss=0.1, gain=0.5, size=(0.03, 0.25)),
    "deadrise": _Feature(loss=0.03, gain=0.12, size=(0.01, 0.08)),
    "side_flare": _Feature(loss=0.15, gain=0.1, size=(0.01, 0.08)),
}
_ADDED_FEATURES = {
    "knuckle": _Feature(loss=0.2, gain=0.08, size=(0.5, 1.0)),
    "propeller_diameter": _Feature(loss=0.0),
    "shaft_offset": _Feature(loss=0.0),
    "twin_skeg_depth": _Feature(loss=0.2),
    "bottom_straightness": _Feature(loss=0.0),
}


def ship_variations(count: int, random: np.random.Generator, version: int) -> Array:
    """Rows of parameter values within their bounds; a few may break a feasibility constraint."""
    parameters, named = VERSIONS[version], PRESETS_BY_VERSION[version]
    presets = np.array([[preset[p.name] for p in parameters] for preset in named.values()])
    lower, upper = np.array([(p.lower, p.upper) for p in parameters]).T
    merchant = np.array([name in MERCHANT_SHIPS for name in named])

    weights = np.array([_COMMONER.get(name, 1.0) for name in named])
    first = random.choice(len(presets), count, p=weights / weights.sum())
    related = merchant[first, None] == merchant
    outbred = random.random((count, 1)) < _OUTBREEDING
    second = np.argmax((related != outbred) + random.random(related.shape), axis=1)
    shares = random.random((count, 1)) * random.random((count, len(_PARTS)))
    shares *= np.where(outbred, 0.7, 1.0)
    shares = shares[:, [PART_OF[p.group] for p in parameters]]
    crossed = presets[first] + shares * (presets[second] - presets[first])
    reach = _SCATTER * random.uniform(0.4, 1.4, (count, 1)) * (upper - lower)
    reach *= [_STEADIER.get(p.name, 1.0) for p in parameters]
    values = crossed + reach * random.standard_normal(crossed.shape)

    ship, blend, parent = (by_name(rows, version) for rows in (values, crossed, presets[first]))
    for name in ("beam_ratio", "depth_ratio"):
        getattr(ship, name)[:] = getattr(blend, name) * random.lognormal(0.0, 0.1, count)
    fineness = random.lognormal(0.0, 0.14, count)
    for ending in (ship.entrance_length, ship.run_length, ship.rise_length):
        ending *= fineness
    features = _FEATURES if version == 1 else _FEATURES | _ADDED_FEATURES
    for name, feature in ((n, f) for n, f in features.items() if hasattr(ship, n)):
        inherited, chance = getattr(parent, name), random.random(count)
        varied = (inherited + getattr(blend, name)) / 2 * random.lognormal(0.0, 0.25, count)
        gained = random.uniform(*feature.size, count)
        varied[chance <= feature.loss] = gained[chance >= feature.gain] = 0.0
        getattr(ship, name)[:] = np.where(inherited != 0, varied, gained)
    # Boats with a cut-away forefoot never gain a bulb, and merchant ships keep a full skeg.
    ship.bulb_length[(parent.bulb_length == 0) & (ship.stem_rake + ship.forefoot_length > 0.15)] = 0
    ship.skeg_depth[merchant[first] | (ship.keel_depth > 0)] = 1.0
    np.minimum(ship.dome_depth, 0.33, out=ship.dome_depth)
    np.minimum(ship.forecastle_height, 1.3, out=ship.forecastle_height)
    if version == 1:
        np.maximum(ship.skeg_rake, 0.05, out=ship.skeg_rake)
        np.maximum(ship.skeg_breadth, 0.04, out=ship.skeg_breadth)
    else:  # a chine stays a chine, and a true radius stays one
        ship.bilge_radius[:] = np.sqrt(parent.bilge_radius * blend.bilge_radius) * fineness**2
        ship.transom_rounding[parent.transom_rounding == 0] = 0.0
        ship.bilge_ovality[parent.bilge_ovality == 1] = 1.0
    ship.stern_sheer[ship.stern_sheer < 0.02] = 0.0
    return np.clip(values, lower, upper)
