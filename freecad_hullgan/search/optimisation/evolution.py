"""ShipHullGAN's search: Jaya over a whole region by a quick method, then a ranking of finalists."""

from dataclasses import dataclass
from functools import partial
from itertools import islice

import numpy as np

from ...arguments import Array
from ...errors import SolverError, Stopped
from ...progress import ProgressCallback, report
from ..algorithms.jaya import jaya
from ..algorithms.population import Population
from .objective import objective_of
from .optimum import Outcome
from .problem import Problem
from .ranking import Scored, scored, unlike_each_other
from .sizing import Sized
from .surrogate_start import screened

_STARTS_PER_MEMBER = 10
_EXACT_ITERATIONS = 20
_NEAR_MISS = 0.02  # a violation that the exact iterations can still remove


@dataclass
class Evolution:
    problem: Problem
    method: str
    population: int
    progress: ProgressCallback | None

    def __post_init__(self) -> None:
        self.history: list[float] = []
        self.was_stopped = False
        self._leaders: list[Array] = []

    def run(self, iterations: int, surrogate: bool, stage: str = "Optimising") -> Population:
        problem = self.problem
        # If the whole population had the parent's form, Jaya would have no direction to move in.
        starts = problem.starts(self.population * _STARTS_PER_MEMBER, 1 + self.population // 8)
        if surrogate:
            starts[len(starts) // 2 :] = screened(problem, len(starts) - len(starts) // 2)
        shortcut = partial(self._evaluate, closely=False), problem.valid
        search = jaya(self._evaluate, starts, self.population, problem.random, shortcut)
        try:
            for last in islice(search, iterations + 1):
                best = None if last.violations[0] else float(last.objectives[0])
                self.history.append(np.nan if best is None else best)
                self._leaders.append(last.designs[0])
                report(self.progress, stage, len(self.history) - 1, iterations, best)
        except Stopped:
            if not self.history:
                raise
            self.was_stopped = True
        return last

    def outcome(self, last: Population, ranking: str | None, finalists: int) -> Outcome:
        problem, brief = self.problem, self.problem.brief
        # At full resolution the best may just miss a constraint; then the search goes on there.
        exact = jaya(
            partial(self._evaluate, quick=False), last.designs, self.population, problem.random
        )
        for step, last in enumerate(islice(exact, _EXACT_ITERATIONS)):
            if not 0 < last.violations[0] < _NEAR_MISS:
                break
            self._report("Meeting the constraints", step, _EXACT_ITERATIONS)
        if self.was_stopped and last.violations[0]:
            raise Stopped("Stopped before any hull met the brief.")
        problem.require_met(last.designs[0])
        if not np.isfinite(last.objectives[0]):
            raise SolverError(
                f"The method {self.method!r} has no answer for any hull of this brief."
            )

        leaders = self._leaders[len(self._leaders) // 4 :]
        pool = np.concatenate([last.designs[last.violations == 0], leaders])
        built = list(islice(filter(None, map(problem.built, unlike_each_other(pool))), finalists))
        scores: list[Scored] = []
        for finalist in built:
            self._report("Ranking", len(scores), len(built))
            if scores and self.was_stopped:
                break
            scores.append(scored(finalist.hull, finalist.draft, brief, self.method, ranking))
        order = sorted(range(len(scores)), key=lambda k: scores[k].ranked or np.inf)
        best, ranked = built[order[0]], tuple(scores[k] for k in order)
        return Outcome(
            best.hull,
            best.draft,
            best.parameters,
            self.history,
            self.method,
            ranking,
            self.was_stopped,
            ranked,
        )

    def _report(self, stage: str, done: int, total: int) -> None:
        try:
            if not self.was_stopped:
                report(self.progress, stage, done, total)
        except Stopped:
            self.was_stopped = True

    def _evaluate(
        self, designs: Array, quick: bool = True, closely: bool = True
    ) -> tuple[Array, Array]:
        def score(sized: Sized) -> list[float]:
            return [objective_of(sized.ship, self.problem.brief, self.method).value]

        objectives, violations = self.problem.evaluate(
            designs, score, 1, quick, self.progress if quick else _silent, closely
        )
        return objectives[:, 0], violations


def _silent(_: object) -> None:
    """Discard progress reports, so that they do not reach an outer callback either."""
