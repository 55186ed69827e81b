"""The generator's training ships: wide variations of each type, which keep its features."""

from types import SimpleNamespace

import numpy as np

from ..arguments import Array
from ..search.ship_types import SHARES_OF_THE_DEPTH
from ..spaces.ship.parameters import VERSIONS, by_name
from ..spaces.ship.presets import MERCHANT_SHIPS, PRESETS
from ..spaces.ship.space import ship_space
from ..spaces.ship.variations import PART_OF

_PARAMETERS = VERSIONS[2]
_PRESET_ROWS = np.array([[preset[p.name] for p in _PARAMETERS] for preset in PRESETS.values()])
_SCATTER = 0.11  # of each parameter's range
_STEADIER = {
    **dict.fromkeys(("transom_height", "skeg_end", "transom_rake", "stern_sheer"), 0.35),
    **dict.fromkeys(("skeg_rake", "skeg_breadth", "stem_rake", "propeller_diameter"), 0.5),
    **dict.fromkeys(("entrance_length", "run_length", "rise_length", "bow_sheer"), 0.5),
    "draft_ratio": 0.0,
}
_OUTBREEDING = 0.15  # share of crossings between a merchant ship and a small craft
# A ship has these features only if its type has them.
_FEATURES = (
    *("keel_depth", "dome_depth", "knuckle", "shaft_offset", "twin_skeg_depth", "bilge_radius"),
    "propeller_diameter",
)
_SPREADS = {"propeller_diameter": 0.06, "shaft_offset": 0.06, "twin_skeg_depth": 0.03}
_SOFTEST_CORNER = 0.06  # a tighter bilge would be drawn partly as a chine
_FIXED = ("skeg_depth", "bottom_straightness", "forecastle_start", "forecastle_ramp")
_FLAT_IN_A_MERCHANT_SHIP = ("deadrise", "side_flare", "keel_rise", "transom_rake")
_HIGHEST_BULB = 0.92  # of the draft: one that broke the surface would lengthen the waterline


def typed_parameters(ship_type: str, count: int, random: np.random.Generator) -> Array:
    """Feasible rows of values for the ship modeller."""
    space, preset_row = ship_space(), _PRESET_ROWS[list(PRESETS).index(ship_type)]
    lower, upper = space.bounds
    is_merchant = ship_type in MERCHANT_SHIPS
    crossed = _crossed(preset_row, is_merchant, count, random)
    reach = _SCATTER * (upper - lower) * [_STEADIER.get(p.name, 1.0) for p in _PARAMETERS]
    values = crossed + reach * _bounded_normal(crossed.shape, random)
    ship, preset = by_name(values, 2), by_name(preset_row, 2)

    def varied(spread: float) -> Array:
        return np.exp(spread * _bounded_normal((count,), random))

    for name in ("beam_ratio", "depth_ratio", "draft_ratio", "transom_height"):
        getattr(ship, name)[:] = getattr(preset, name) * varied(0.1 if "ratio" in name else 0.0)
    ship.transom_height += 0.05 * _bounded_normal((count,), random) * (1.0 if is_merchant else 2.0)
    for name in _FEATURES:
        getattr(ship, name)[:] = getattr(preset, name) * varied(_SPREADS.get(name, 0.25))
    for name in _FIXED:
        getattr(ship, name)[:] = getattr(preset, name)
    fineness, aft = varied(0.16), varied(0.14)
    ship.entrance_length *= fineness * varied(0.14)
    ship.run_length *= fineness * aft
    ship.rise_length *= fineness * aft
    ship.bilge_radius *= fineness
    _vary_features(ship, preset, is_merchant, random)

    # The body under water keeps its heights in proportion to the draft.
    deeper, ship.draft_ratio[:] = ship.draft_ratio / preset.draft_ratio, preset.draft_ratio
    for name in SHARES_OF_THE_DEPTH:
        getattr(ship, name)[:] *= np.minimum(deeper, 0.82 / preset.draft_ratio)
    return space.made_feasible(np.clip(values, lower, upper))


def _bounded_normal(shape: tuple[int, ...], random: np.random.Generator) -> Array:
    return 3 * np.tanh(random.standard_normal(shape) / 2.8)


def _crossed(row: Array, is_merchant: bool, count: int, random: np.random.Generator) -> Array:
    """Rows in which each part of the ship is blended toward that part of a random preset."""
    parts = np.array([PART_OF[p.group] for p in _PARAMETERS])
    related = np.array([name in MERCHANT_SHIPS for name in PRESETS]) == is_merchant
    chances = np.where(related, 1 - _OUTBREEDING, _OUTBREEDING)
    shape = (count, parts.max() + 1)
    partners = random.choice(len(_PRESET_ROWS), shape, p=chances / chances.sum())
    shares = 0.6 * random.random(shape) ** 1.5 * np.where(related[partners], 1.0, 0.5)
    return row + shares[:, parts] * (_PRESET_ROWS[partners[:, parts], np.arange(len(row))] - row)


def _vary_features(
    ship: SimpleNamespace, preset: SimpleNamespace, is_merchant: bool, random: np.random.Generator
) -> None:
    """Bulb and forecastle may be of any size down to none. Flats and chines stay."""
    count = len(ship.bulb_length)
    bulb = _bounded_normal((count,), random)
    if preset.bulb_length > 0:
        ship.bulb_length[:] = np.minimum(preset.bulb_length, 0.04) + 0.011 * bulb
    else:
        ship.bulb_length[:] = (0.008 + 0.016 * bulb) * is_merchant
    ship.bulb_top[:] = np.minimum(ship.bulb_top, 2 * _HIGHEST_BULB - ship.bulb_top)
    ship.forecastle_height[:] = preset.forecastle_height * random.uniform(0.0, 1.3, count)
    if preset.bilge_radius == 0:
        ship.transom_rounding[:] = 0.0
    else:
        ship.transom_rounding[:] = np.maximum(ship.transom_rounding, _SOFTEST_CORNER)
        ship.bilge_radius[:] = np.maximum(ship.bilge_radius, _SOFTEST_CORNER)
    if is_merchant:
        ship.bilge_ovality[:] = 1.0
        for name in _FLAT_IN_A_MERCHANT_SHIP:
            getattr(ship, name)[:] = 0.0
        ship.stern_sheer[:] = np.abs(ship.stern_sheer) * (preset.stern_sheer > 0)
