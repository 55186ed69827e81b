"""Picking a search's first hulls with the ship modeller's surrogate."""

import numpy as np

from ...analysis.hydrostatics.wetted_grids import WettedGrids
from ...arguments import Array
from ...constants import GRAVITY
from ...errors import InputError
from ...geometry.surface.grid import deck_heights
from ...inference.surrogate import features
from ...spaces.ship.space import ShipSpace
from ..surrogate import load_surrogate
from .problem import Problem
from .sizing import SIZE_VARIABLES

_CANDIDATES = 60  # random designs for each design that is kept
_BUILT = 200  # hulls that the fit of volume is made to
_VOLUME_WEIGHT = 8.0  # a miss in volume against drag, both as logarithms
_USUAL_SLENDERNESS = 6  # length over the cube root of the volume


def _volumes(space: ShipSpace, values: Array, draft_to_deck: float) -> Array:
    """Volume over the waterline length cubed, by a linear fit to a few hulls that are built."""
    inputs = np.column_stack([features(values), np.ones(len(values))])
    built = np.flatnonzero(space.feasible(values))[:_BUILT]
    grids = space.sections(values[built])
    wetted = WettedGrids.of(grids, draft_to_deck * deck_heights(grids))
    known = np.log(wetted.volume / wetted.length**3)
    return np.exp(inputs @ np.linalg.lstsq(inputs[built], known, rcond=1e-6)[0])


def screened(problem: Problem, count: int) -> Array:
    """The `count` designs with the least wave drag for their volume, out of many random ones."""
    if not isinstance(problem.space, ShipSpace):
        raise InputError("The surrogate knows only the ship modeller: search ship_space().")
    brief, surrogate = problem.brief, load_surrogate(problem.space.version)
    designs = problem.starts(_CANDIDATES * count, 0)
    values = problem.parameters(designs)
    length = float(
        np.mean(brief.waterline_length or _USUAL_SLENDERNESS * np.cbrt(brief.volume or 0.0))
    )
    froude = float(brief.speeds(length).mean() / np.sqrt(GRAVITY * length))
    draft_to_deck = float(np.sqrt(np.prod(brief.draft_to_deck)))
    if brief.waterline_beam and brief.draft:
        size = np.array(
            [length, np.mean(brief.waterline_beam), np.mean(brief.draft) / draft_to_deck]
        )
        values = problem.space.proportioned(values, np.tile(size, (len(values), 1)))
    volume = _volumes(problem.space, values, draft_to_deck)
    drag = np.log(surrogate.wave_coefficient(values, draft_to_deck, froude) / volume**2)
    if brief.volume and brief.waterline_length and brief.waterline_beam and brief.draft:
        drag += _VOLUME_WEIGHT * np.abs(np.log(volume * length**3 / np.mean(brief.volume)))
    best = designs[np.argsort(np.where(problem.space.feasible(values), drag, np.inf))[:count]]
    best[:, -SIZE_VARIABLES:] = problem.random.random((count, SIZE_VARIABLES))
    return best
