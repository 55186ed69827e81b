"""How much a new stern's sections wave, beside its parent's."""

import numpy as np

from ...analysis.flow.stern_pressure import afterbody_places
from ...geometry.hull import SectionHull
from ...geometry.surface.bspline import mapped
from ...geometry.surface.grid import resample
from ...geometry.surface.stern_sections import below

WAVY = 20.0  # degrees of added turning, beyond which a body plan shows ripples


def added_turning(hull: SectionHull, parent: SectionHull, draft: float) -> float:
    """The mean increase over the parent in the total turning of wetted aft sections, in degrees."""
    return _turning(hull, draft) - _turning(parent, draft)


def _turning(hull: SectionHull, draft: float) -> float:
    surface = hull.surface
    along = surface.along.basis_at(afterbody_places(surface, hull.length, draft)[2:])
    sections = below(mapped(along, surface.round.basis(6), surface.net), draft)
    steps = np.diff(resample(sections, np.linspace(0, 1, 81)), axis=1)
    angles = np.unwrap(np.arctan2(steps[..., 2], steps[..., 1]))
    return float(np.degrees(np.abs(np.diff(angles)).sum(axis=1).mean()))
