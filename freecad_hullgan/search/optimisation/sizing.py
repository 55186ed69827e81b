"""Stretching a form until it has the size that a brief asks for, and scoring it there.

Length, beam and draft are met by construction, and volume too wherever the form's block
coefficient allows. The search then spends its effort on shape.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...analysis.hydrostatics.wetted_grids import WettedGrids
from ...analysis.resistance.breakdown import towed
from ...analysis.resistance.methods import Settings
from ...analysis.stability.intact import MINIMUM_GM_TO_BEAM
from ...analysis.towing.base import Towing
from ...analysis.towing.from_grids import TowingBatch
from ...analysis.towing.from_mesh import MeshTowing
from ...arguments import Array, Range
from ...errors import SolverError
from ...geometry.hull import SectionHull
from ...geometry.surface.bspline import Creases
from ...geometry.surface.grid import deck_heights
from ..brief import DIMENSIONS, Brief

SIZE_VARIABLES = 4  # shares of the ranges of length, beam, draft and draft_to_deck
_STRETCH = 0.2  # how far, as a logarithm, a dimension that the brief leaves open may stray
_INSIDE = 1e-7  # keeps rounding from putting a result just outside its range
_GRID_SHORTFALL = 1.002  # a grid's flat cells hold a little less than the surface through it
_QUICK_MARGIN = 0.003  # on each constraint, for the error that this factor leaves


@dataclass(frozen=True, eq=False)
class Sized:
    """A form at its size. `shortfalls` has a relative violation for each constraint missed."""

    factors: Array
    draft: float
    volume: float
    gm: float
    freeboard: float
    towing: Towing
    shortfalls: dict[str, float]


def _log_range(ends: Range, margin: float = _INSIDE) -> Array:
    low, high = np.log(ends)
    margin = min(margin, (high - low) / 2)
    return np.array([low + margin, high - margin])


def _dimension_ranges(brief: Brief, natural: Array, block: float) -> Array:
    """Logarithms (3, 2). Dimensions left open follow the form's natural proportions."""
    given = np.array([getattr(brief, name) is not None for name in DIMENSIONS])
    ranges = np.array([_log_range(getattr(brief, name) or (1.0, 1.0)) for name in DIMENSIONS])
    if not given.all():
        scales = (ranges.mean(axis=1) - natural)[given]
        if brief.volume:
            missing = np.log(brief.volume).mean() - block - natural.sum() - scales.sum()
            scale = missing / (~given).sum()
        else:
            scale = scales.mean()
        ranges[~given] = (natural[~given] + scale)[:, None] + [-_STRETCH, _STRETCH]
    return ranges


def _dimensions(brief: Brief, natural: Array, volume: float, shares: Array) -> tuple[Array, Array]:
    """Length, beam and draft at their shares, then moved together until the volume is in range;
    and the least and the most volume that the form can have."""
    block = np.log(volume / natural.prod())
    ranges = _dimension_ranges(brief, np.log(natural), block)
    chosen = ranges[:, 0] + shares * (ranges[:, 1] - ranges[:, 0])
    if brief.volume:
        held = block + chosen.sum()
        missing = np.clip(held, *_log_range(brief.volume)) - held
        room = ranges[:, int(missing > 0)] - chosen
        if room.sum():
            chosen += room * min(1.0, missing / room.sum())
    return np.exp(chosen), np.exp(block + ranges.sum(axis=0))


def objective_of(towing: Towing, speeds: Array, brief: Brief, method: str) -> float:
    """Infinite where the method has no answer."""
    try:
        found = towed(towing, speeds, method, Settings())
    except SolverError:
        return np.inf
    # The transom counts in every objective: an open one makes no waves, so a huge one would win.
    is_total = brief.objective == "total"
    scores = found.total if is_total else found.parts["wave"] + found.parts["transom"]
    if brief.objective == "wave_coefficient":
        scores = scores / towing.dynamic_force(speeds)
    return float(np.mean(scores))


def size_to_brief(
    grids: Array, shares: Array, brief: Brief, quick: bool, creases: Creases = ()
) -> list[Sized]:
    """For grids (count, 56, 25, 3) and their shares. `quick` works on the grids themselves."""
    decks = deck_heights(grids)
    low, high = _log_range(brief.draft_to_deck)
    levels = decks * np.exp(low + shares[:, 3] * (high - low))
    if quick:
        stretched, margin = _quickly(grids, levels, shares, brief), _QUICK_MARGIN
    else:
        stretched, margin = _exactly(grids, levels, shares, brief, creases), _INSIDE
    return [
        _checked(each, deck, brief, margin) for each, deck in zip(stretched, decks, strict=True)
    ]


@dataclass(frozen=True, eq=False)
class _Stretched:
    factors: Array
    volume: float
    possible_volumes: Array  # the least and the most that the brief's dimensions allow this form
    towing: Towing


def _quickly(grids: Array, levels: Array, shares: Array, brief: Brief) -> Iterator[_Stretched]:
    forms = WettedGrids.of(grids, levels)
    naturals = np.column_stack([forms.length, forms.beam, levels])
    volumes = forms.volume * _GRID_SHORTFALL
    found = [
        _dimensions(brief, *each) for each in zip(naturals, volumes, shares[:, :3], strict=True)
    ]
    factors = np.array([dimensions for dimensions, _ in found]) / naturals
    towings = TowingBatch(grids * factors[:, None, None], forms.stretched(factors), brief.water)
    for k, (_, possible) in enumerate(found):
        yield _Stretched(factors[k], float(volumes[k] * factors[k].prod()), possible, towings[k])


def _exactly(
    grids: Array, levels: Array, shares: Array, brief: Brief, creases: Creases
) -> Iterator[_Stretched]:
    for grid, level, own in zip(grids, levels, shares, strict=True):
        form = MeshTowing.of(SectionHull(grid, creases=creases), level, brief.water)
        natural = np.array([form.length, form.beam, level])
        dimensions, possible = _dimensions(brief, natural, form.body.volume, own[:3])
        towing = form.stretched(dimensions / natural)
        yield _Stretched(dimensions / natural, towing.body.volume, possible, towing)


def _checked(form: _Stretched, deck: float, brief: Brief, margin: float) -> Sized:
    towing = form.towing
    deck, km = deck * form.factors[2], towing.body.transverse_km
    gm, freeboard = km - brief.kg_to_deck * deck, deck - towing.draft
    least_gm = (
        MINIMUM_GM_TO_BEAM * towing.particulars.beam if brief.min_gm is None else brief.min_gm
    )
    shortfalls = {
        "min_gm": (least_gm - gm) / km + margin,
        "min_freeboard": (brief.min_freeboard - freeboard) / deck + _INSIDE,
    }
    if brief.volume:
        smallest, largest = form.possible_volumes
        too_small, too_large = 1 - largest / brief.volume[0], smallest / brief.volume[1] - 1
        shortfalls["volume"] = max(too_small, too_large) + margin
    missed = {name: float(amount) for name, amount in shortfalls.items() if amount > 0}
    return Sized(
        form.factors, towing.draft, form.volume, float(gm), float(freeboard), towing, missed
    )
