"""A design space and a brief as a problem in the unit cube, which any search can work on."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NoReturn

import numpy as np

from ...arguments import Array, positive, random_generator, read_only
from ...errors import InfeasibleBriefError, InputError
from ...geometry.hull import SectionHull
from ...geometry.quality.validity import valid_sections
from ...geometry.surface.grid import extents
from ...progress import ProgressCallback, report
from ...spaces.space import DesignSpace, require_space
from ..brief import DIMENSIONS, Brief
from ..fitting import Parent, parameters_of
from .sizing import SIZE_VARIABLES, Sized, size_to_brief

MAX_POPULATION = 1000
_BATCH = 48
_INVALID = 1e3  # an invalid hull ranks behind any valid one


@dataclass(frozen=True, eq=False)
class Built:
    """A design as a hull that meets the brief exactly."""

    hull: SectionHull
    sized: Sized
    parameters: Array


class Problem:
    """A design holds the parameters that are free, and then the brief's size variables."""

    def __init__(
        self,
        space: DesignSpace,
        brief: Brief,
        near: Parent | None,
        radius: float,
        frozen: Iterable[str],
        seed: int | None,
        progress: ProgressCallback | None,
    ) -> None:
        if not isinstance(brief, Brief):
            raise InputError(f"Expected a Brief, not {type(brief).__name__}.")
        brief.require_possible()
        self.space, self.brief, self.random = require_space(space), brief, random_generator(seed)
        self.free, self.is_confined = ~space.named(frozen), near is not None
        lower, upper = space.bounds
        reach = positive("radius", radius) * (upper - lower)
        self.centre = parameters_of(space, near, seed, progress)
        if self.is_confined:
            lower = np.maximum(lower, self.centre - reach)
            upper = np.minimum(upper, self.centre + reach)
        self._lower, self._span = lower[self.free], (upper - lower)[self.free]

    def starts(self, count: int, at_centre: int) -> Array:
        """Random designs. If the search is near a hull, so many of them have its form."""
        designs = self.random.random((count, len(self._lower) + SIZE_VARIABLES))
        if self.is_confined:
            designs[:at_centre, :-SIZE_VARIABLES] = self._shares(self.centre)
        else:
            seed = int(self.random.integers(2**32))
            designs[:, :-SIZE_VARIABLES] = self._shares(self.space.random_parameters(count, seed))
        return designs

    def parameters(self, designs: Array) -> Array:
        values = np.tile(self.centre, (len(designs), 1))
        values[:, self.free] = self._lower + designs[:, :-SIZE_VARIABLES] * self._span
        return values

    def sized(self, designs: Array, quick: bool, closely: bool = True) -> list[Sized | None]:
        """None for a design that gives no valid hull."""
        values = self.parameters(designs)
        usable = np.flatnonzero(self.space.feasible(values))
        results: list[Sized | None] = [None] * len(designs)
        if len(usable):
            grids = self.space.sections(values[usable])
            valid = valid_sections(grids, self.space.creases, closely)
            usable, shares = usable[valid], designs[usable[valid], -SIZE_VARIABLES:]
        if len(usable):
            found = size_to_brief(grids[valid], shares, self.brief, quick, self.space.creases)
            for k, each in zip(usable, found, strict=True):
                results[k] = each
        return results

    def evaluate(
        self,
        designs: Array,
        score: Callable[[Sized], Sequence[float]],
        objectives: int,
        quick: bool = True,
        progress: ProgressCallback | None = None,
        closely: bool = True,
    ) -> tuple[Array, Array]:
        """The objectives (designs, objectives) and the violations."""
        scores = np.full((len(designs), objectives), np.inf)
        violations = np.full(len(designs), _INVALID)
        for start in range(0, len(designs), _BATCH):
            batch = self.sized(designs[start : start + _BATCH], quick, closely)
            for k, each in enumerate(batch, start):
                if each:
                    scores[k], violations[k] = score(each), sum(each.shortfalls.values())
            if len(designs) > 2 * _BATCH:
                report(progress, "Sampling", min(start + _BATCH, len(designs)), len(designs))
        return scores, violations

    def valid(self, designs: Array) -> Array:
        """Of designs whose parameters are feasible."""
        return valid_sections(self.space.sections(self.parameters(designs)), self.space.creases)

    def built(self, design: Array) -> Built | None:
        """None unless it meets the brief exactly."""
        (result,), (values,) = self.sized(design[None], quick=False), self.parameters(design[None])
        if result is None or result.shortfalls:
            return None
        size = extents(self.space.sections(values[None])[0]) * result.factors
        hull = replace(self.space.hull(values, *size), design_draft=result.draft)
        return Built(hull, result, read_only(values))

    def require_met(self, design: Array) -> None:
        (result,) = self.sized(design[None], quick=False)
        if result is None or result.shortfalls:
            self._refuse(result)

    def _shares(self, values: Array) -> Array:
        return (values[..., self.free] - self._lower) / self._span

    def _refuse(self, nearest: Sized | None) -> NoReturn:
        """Name each missed constraint, how near the search came, and what holds it back."""
        if nearest is None:
            raise InfeasibleBriefError("The search found no valid hull in this design space.")
        dimensions = [name for name in DIMENSIONS if getattr(self.brief, name)]
        misses = {
            "volume": (f"a volume of {nearest.volume:.6g} m³", dimensions),
            "min_gm": (
                f"a GM of {nearest.gm:.4g} m",
                [name for name in dimensions if name != "waterline_length"] + ["kg_to_deck"],
            ),
            "min_freeboard": (
                f"a freeboard of {nearest.freeboard:.4g} m",
                ["draft", "draft_to_deck"],
            ),
        }
        sentences, names = [], []
        for name in nearest.shortfalls:
            reached, others = misses[name]
            others = others + [other for other in nearest.shortfalls if other != name]
            sentences.append(
                f"{name} conflicts with {', '.join(others)}: the nearest hull has {reached}."
            )
            names += [name, *others]
        remedy = "Relax one of these" + (", or widen the radius." if self.is_confined else ".")
        raise InfeasibleBriefError(
            " ".join(["No hull meets the brief.", *sentences, remedy]), tuple(dict.fromkeys(names))
        )
