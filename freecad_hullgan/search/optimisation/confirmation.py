"""The panel solver's check on changes of form that a search by statistics has made."""

import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from ...arguments import Array
from ...progress import ProgressCallback, report
from .objective import objective_of
from .problem import Problem
from .sizing import SIZE_VARIABLES
from .stages import COARSE

_SHIFTS = np.linspace(-1, 1, 11)
_TOLERANCE = 0.01


def confirmed(problem: Problem, designs: Array, progress: ProgressCallback | None) -> Array:
    """The designs, each with all, half or none of its change from the region's central form.

    Statistics see coefficients and not local shape, so they favour forms that make more waves.
    A change stays if the solver finds that it costs nothing, or no more than statistics say.
    """
    pool, kept = ThreadPoolExecutor(min(2, os.cpu_count() or 1)), []
    try:
        for design in pool.map(partial(_confirmed, problem), designs):
            kept.append(design)
            report(progress, "Checking by the panel solver", len(kept), len(designs))
    finally:
        pool.shutdown(cancel_futures=True)
    _, firsts = np.unique(kept, axis=0, return_index=True)
    return np.array(kept)[np.sort(firsts)]


def _confirmed(problem: Problem, design: Array) -> Array:
    (sized,) = problem.sized(design[None], quick=True)
    if sized is None:
        return design
    central = _at_volume(problem, problem.with_central_form(design), sized.volume)
    datum = _drags(problem, central)
    if datum is None:
        return design
    halfway = _at_volume(problem, (central + design) / 2, sized.volume)
    for tried in (design, halfway):
        if (drags := _drags(problem, tried)) is not None:
            by_solver, by_statistics = drags - datum
            if by_solver <= max(by_statistics, 0) + _TOLERANCE:
                return tried
    return central


def _at_volume(problem: Problem, design: Array, volume: float) -> Array:
    """The design, with its three dimensions moved alike through their ranges to this volume."""
    along = np.zeros(len(design))
    along[-SIZE_VARIABLES:-1] = 1
    forms = problem.sized(np.clip(design + np.outer(_SHIFTS, along), 0, 1), True, closely=False)
    volumes = [form.volume for form in forms if form]
    if not volumes:
        return design
    return np.clip(design + np.interp(np.log(volume), np.log(volumes), _SHIFTS) * along, 0, 1)


def _drags(problem: Problem, design: Array) -> Array | None:
    """Log drag for its size, by the solver and by statistics. None if it misses the brief."""
    (sized,) = problem.sized(design[None], quick=False)
    if sized is None or sized.violation():
        return None
    refinement = COARSE.suited(sized.ship.towing, problem.brief).refinement
    drags = np.array(
        [
            objective_of(sized.ship, problem.brief, method, refinement).value
            for method in ("panel", "auto")
        ]
    )
    return np.log(drags / sized.volume ** (2 / 3)) if np.isfinite(drags).all() else None
