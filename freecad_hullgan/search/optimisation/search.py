"""The hull of a design space that best meets a brief."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...analysis.hydrostatics.table import draft_for_displacement, hydrostatics
from ...analysis.resistance.calm_water import METHODS
from ...analysis.water import checked_draft
from ...arguments import Array, one_of, random_generator, whole
from ...errors import InputError
from ...geometry.hull import Hull, hull_in, require_hull
from ...progress import ProgressCallback, long_job
from ...spaces.space import DesignSpace
from ...spaces.variation.space import variation_space
from ..brief import Brief, require_brief
from ..constraints import Limits
from ..defaults import usual_draft
from ..fitting import Parent
from ..ship_types import SHIP_TYPES
from .evolution import Evolution
from .neighbourhood import Neighbourhood
from .optimum import Optimum, Outcome, judged
from .problem import MAX_POPULATION, Problem
from .region import TYPE_RADIUS, Region
from .sizing import SIZE_VARIABLES
from .stages import suitable_method
from .steering import Steering

USUAL_ITERATIONS = 200
_NARROWING = {1: 0.2, 2: 0.06}  # Jaya's share of the iterations, by the space's grid version


@long_job
def optimise(
    space: DesignSpace | Brief | None = None,
    brief: Brief | None = None,
    seed: int | None = 0,
    near: Parent | None = None,
    radius: float = 0.1,
    population: int = 24,
    iterations: int = USUAL_ITERATIONS,
    progress: ProgressCallback | None = None,
    *,
    method: str | None = None,
    ranking: str | None = "panel",
    finalists: int = 4,
    parent: Hull | None = None,
    parent_draft: float | None = None,
    frozen: Iterable[str] = (),
    surrogate: bool = False,
) -> Optimum:
    """Search for the least objective that meets every constraint.

    Statistics narrow the field, and the panel solver steers the rest, if it suits the ship.

    Args:
        space: Left out, as in `optimise(brief)`, the modeller of the brief's ship type, or else
            the parent's variations.
        brief: What the ship must do.
        near [the space's own]: A `Fit`, a hull to fit, or parameter values, to stay near. By
            default the search stays near the brief's ship type.
        radius [-]: How far each parameter may go from `near`, as a share of its range.
        population: Hulls in each iteration of Jaya.
        iterations: Jaya's iterations. A steered search tries about as many hulls, and at least 80.
        method: "panel" makes the panel solver steer. With any other resistance method, such as the
            paper's "michell", Jaya searches by that alone.
        ranking: The method by which the finalists of such a search are then ranked, or None.
        finalists: How many good hulls of Jaya's, unlike each other, are ranked.
        parent: The hull to beat, which sets the brief's defaults; by default that in `near`, or
            the one that the space varies.
        parent_draft [m]: By default where the parent displaces as much as the optimum.
        frozen: Parameters, or groups of them, that keep the values of `near` or their defaults.
        surrogate: Whether the ship modeller's network picks half of the first hulls from many more.
    """
    if isinstance(space, Brief) and brief is None:
        space, brief = None, space
    population = whole("population", population, 2, MAX_POPULATION)
    iterations, finalists = whole("iterations", iterations, 1), whole("finalists", finalists, 1)
    method = None if method is None else one_of("method", method, METHODS)
    ranking = None if ranking in (None, method) else one_of("ranking", ranking, METHODS)
    parent, parent_draft = parent_of(space, near, parent, parent_draft)
    space, limits = space_and_limits(space, require_brief(brief), parent, parent_draft)
    region = Region.of(space, limits.brief, near, radius, frozen, seed, progress)
    problem = Problem(region, limits, random_generator(seed))

    if method in (None, "panel"):
        # Statistics are fitted to totals, and their waves alone are no guide.
        quick = "auto" if problem.brief.objective in ("total", "delivered_power") else "michell"
        evolution = Evolution(problem, quick, population, progress)
        outcome = _steered(evolution, iterations, surrogate, method)
    else:
        evolution = Evolution(problem, str(method), population, progress)
        outcome = evolution.outcome(
            evolution.run(iterations, surrogate), ranking, finalists if ranking else 1
        )
    if parent is not None and parent_draft is None:
        with suppress(InputError):  # a parent of another size altogether is not compared
            mass = hydrostatics(outcome.hull, outcome.draft).displacement
            parent_draft = draft_for_displacement(parent, mass)
    return judged(
        outcome, limits, (parent, parent_draft) if parent and parent_draft else None, seed, progress
    )


def parent_of(
    space: object, near: Parent | None, parent: Hull | None, draft: float | None
) -> tuple[Hull | None, float | None]:
    """The user's own hull, and not a fit to it; and its draft, if that is given."""
    if parent is None:
        parent = getattr(near, "target", None) or hull_in(near) or getattr(space, "parent", None)
    if parent is None:
        return None, None
    if draft is None and parent is getattr(space, "parent", None):
        draft = getattr(space, "draft", None)
    parent = require_hull(parent)
    return parent, None if draft is None else checked_draft(parent, draft)


def space_and_limits(
    space: DesignSpace | Brief | None, brief: Brief, parent: Hull | None, draft: float | None
) -> tuple[DesignSpace, Limits]:
    brief.require_possible()
    if isinstance(space, Brief):
        raise InputError("Give a design space and then a brief, or a brief alone.")
    if space is None and brief.ship_type:
        space = SHIP_TYPES[brief.ship_type].space
    elif space is None and parent is not None:
        space = variation_space(parent, draft or usual_draft(brief, parent))
    elif space is None:
        raise InputError("Give the brief a ship_type, or give a design space or a parent.")
    return space, Limits.of(brief, parent, draft)


def _steered(evolution: Evolution, iterations: int, surrogate: bool, method: str | None) -> Outcome:
    problem = evolution.problem
    region, sizes = problem.region, np.zeros(SIZE_VARIABLES)
    if surrogate or (region.reach is None and not hasattr(region.space, "parent")):
        count = max(round(iterations * _NARROWING[region.space.version]), min(iterations, 8))
        last = evolution.run(count, surrogate, "Narrowing the field")
        if evolution.was_stopped:
            return evolution.outcome(last, None, 1)
        region, sizes = (
            _around(region, problem.parameters(last.designs[:1])[0]),
            2 * last.designs[0, -SIZE_VARIABLES:] - 1,
        )
    hulls = Neighbourhood(region, problem.brief)
    start = np.append(np.zeros(len(hulls.pulled) - SIZE_VARIABLES), sizes)
    steering = Steering(hulls, problem.limits, start, problem.random, evolution.progress)
    effort = iterations / USUAL_ITERATIONS
    method = method or suitable_method(hulls.afloat(start), problem.brief)
    steering.narrow(effort)
    steering.steer(method, effort)
    hull, draft = hulls.built(steering.best)
    parameters = hulls.parameters(steering.best)
    return Outcome(hull, draft, parameters, steering.history, method, method, steering.was_stopped)


def _around(region: Region, centre: Array) -> Region:
    if region.reach is not None:
        return replace(region, centre=centre, reach=region.reach - np.abs(centre - region.centre))
    return replace(region, centre=centre, reach=TYPE_RADIUS * np.ptp(region.space.bounds, axis=0))
