"""Shape descriptors: eleven ratios that can be measured on any hull's grid."""

from typing import NamedTuple

import numpy as np

from ..arguments import Array
from ..geometry.surface.grid import extents, version_of

_TAMEST = 4  # spreads: a standardised descriptor approaches this, and never passes it


class Descriptor(NamedTuple):
    """`usual` and `spread` are the typical value and its scatter among yachts."""

    meaning: str
    usual: float
    spread: float


DESCRIPTORS = {
    "slenderness": Descriptor("length over beam", 3.6, 0.35),
    "height": Descriptor("depth amidships over length", 0.148, 0.016),
    "sheer": Descriptor("rise of the deck from stern to bow, over length", 0.038, 0.006),
    "stem_rake": Descriptor(
        "overhang of the stem above half its height, over that height", 0.85, 0.25
    ),
    "forefoot": Descriptor("rise of the keel at 85% of the length, over the depth", 0.28, 0.09),
    "bow_fullness": Descriptor(
        "the deck's breadth at 85% of the length, over the beam", 0.55, 0.06
    ),
    "bow_flare": Descriptor(
        "breadth gained above half height at 75% of the length, over the beam", 0.14, 0.05
    ),
    "side_flare": Descriptor("the same amidships", 0.11, 0.04),
    "roundness": Descriptor("the midship section's area over its beam and depth", 0.77, 0.04),
    "stern_breadth": Descriptor("the transom's breadth over the beam", 0.87, 0.09),
    "stern_depth": Descriptor("the transom's depth over that amidships", 0.75, 0.1),
}


def _measured(grid: Array) -> dict[str, float]:
    length, beam, _ = extents(grid)
    keel, deck, transom = grid[:, 0], grid[:, -1], grid[0]
    if version_of(grid) > 1:  # its first section may run on down a sternpost
        transom = transom[transom[:, 0] <= transom[-1, 0] + 0.025 * length]

    def along(line: Array, share: float, axis: int) -> float:
        return float(np.interp(share * length, line[:, 0], line[:, axis]))

    def section(share: float) -> Array:
        place = np.interp(share * length, grid[:, grid.shape[1] // 2, 0], np.arange(len(grid)))
        aft = min(int(place), len(grid) - 2)
        return grid[aft] + (place - aft) * (grid[aft + 1] - grid[aft])

    def flare(points: Array) -> float:
        y, z = points[:, 1], points[:, 2]
        return float(2 * (y[-1] - np.interp((z[0] + z[-1]) / 2, z, y)) / beam)

    midship, stem = section(0.5), np.concatenate([keel[:-1], grid[-1]])
    depth, half_height = np.ptp(midship[:, 2]), deck[-1, 2] / 2
    stem = stem[np.argmin(stem[:, 2]) :]
    half_area = (midship[1:, 1] + midship[:-1, 1]) / 2 @ np.diff(midship[:, 2])
    return {
        "slenderness": length / beam,
        "height": depth / length,
        "sheer": (deck[-1, 2] - deck[0, 2]) / length,
        "stem_rake": (deck[-1, 0] - np.interp(half_height, stem[:, 2], stem[:, 0])) / half_height,
        "forefoot": along(keel, 0.85, 2) / depth,
        "bow_fullness": 2 * along(deck, 0.85, 1) / beam,
        "bow_flare": flare(section(0.75)),
        "side_flare": flare(midship),
        "roundness": half_area / (midship[:, 1].max() * depth),
        "stern_breadth": 2 * transom[:, 1].max() / beam,
        "stern_depth": np.ptp(transom[:, 2]) / depth,
    }


def shape_descriptors(grids: Array) -> Array:
    """A row for each grid, in the order of DESCRIPTORS."""
    return np.array(
        [[measures[name] for name in DESCRIPTORS] for measures in map(_measured, grids)]
    )


def standardised(descriptors: Array) -> Array:
    """The descriptors in spreads from the usual yacht, softly limited to bound a polynomial."""
    usual, spread = np.array([(entry.usual, entry.spread) for entry in DESCRIPTORS.values()]).T
    return _TAMEST * np.tanh((descriptors - usual) / spread / _TAMEST)
