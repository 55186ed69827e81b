"""Seeded variations of one stern, each with its pressure map and its sections."""

from dataclasses import dataclass

import numpy as np

from ..analysis.flow.stern_pressure import stern_pressure
from ..arguments import Array
from ..errors import GeometryError
from ..geometry.hull import SectionHull
from ..geometry.quality.validity import check
from ..geometry.surface.bspline import open_basis
from ..geometry.surface.stern_modes import SternModes
from ..geometry.surface.stern_sections import SternSections
from ..progress import ProgressCallback, report
from ..spaces.ship.space import ship_space

VARIABLES = (4, 4)  # independent ones along the stern, and around the girth
_AMPLITUDE = 0.075  # drafts
_MODES_VERSION = 1  # the coarsest modes, which are enough for so few variables


def tanker() -> tuple[SectionHull, float]:
    """Our tanker at the size of KVLCC2, 320 m between perpendiculars, and its draft."""
    space = ship_space(version=1)  # on which the shipped network was trained
    return space.hull(space.presets["tanker"], length=333.5, beam=58), 20.8


def random_amounts(modes: SternModes, random: np.random.Generator) -> Array:
    """A smooth variation, which fades where the side is flat."""
    along, girthwise = (
        open_basis(np.linspace(0, 1, m), w, 2) for m, w in zip(modes.counts, VARIABLES, strict=True)
    )
    variables = random.uniform(-_AMPLITUDE, _AMPLITUDE, VARIABLES)
    # Even out the aftmost row, since the counter's girth is too short for a wave.
    variables[0] = 0.3 * variables[0] + 0.7 * variables[0, 1]
    amounts = along @ variables @ girthwise.T
    return amounts.ravel() * (1 - (2 * modes.centres()[:, 1] / modes.hull.beam).clip(0, 1) ** 8)


@dataclass(frozen=True, eq=False)
class SternSet:
    parent: SectionHull
    draft: float
    maps: Array  # (count, 32, 16)
    control_points: Array  # (count, 14, 23, 2)


def stern_variations(
    parent: SectionHull,
    draft: float,
    count: int,
    seed: int,
    progress: ProgressCallback | None = None,
) -> SternSet:
    modes, curved = (
        SternModes(parent, draft, _MODES_VERSION),
        SternSections.of(parent, draft).curved,
    )
    random, points = np.random.default_rng(seed), []
    maps: list[Array] = []
    for _ in range(3 * count):
        if len(maps) < count and check(hull := modes.hull_of(random_amounts(modes, random))):
            maps.append(stern_pressure(hull, draft).values)
            points.append(SternSections.of(hull, draft, curved).control_points)
            report(progress, "Solving sterns", len(maps), count)
    if len(maps) < count:
        raise GeometryError("Most variations of this stern are not valid hulls.")
    return SternSet(parent, draft, np.array(maps), np.array(points))
