"""Rao's Jaya algorithm in the unit cube, with Deb's feasibility-first rules."""

from collections.abc import Callable, Iterator

import numpy as np

from ...arguments import Array
from .population import Evaluate, Population, is_better


def _best(population: Population, size: int) -> Population:
    return population.taken(np.lexsort([population.objectives, population.violations])[:size])


def jaya(
    evaluate: Evaluate,
    starts: Array,
    size: int,
    random: np.random.Generator,
    shortcut: tuple[Evaluate, Callable[[Array], Array]] | None = None,
) -> Iterator[Population]:
    """The best `size` of the starting designs, then one population after another, without end.

    `shortcut` is a cheaper evaluation of trials, and the test that it leaves out. Only a trial that
    would be kept has to pass that.
    """
    evaluate_trials, passes = shortcut or (evaluate, None)
    population = _best(Population(starts, *evaluate(starts)), size)
    while True:
        yield population
        designs = population.designs
        toward, away = random.random((2, *designs.shape))
        trials = designs + toward * (designs[0] - designs) - away * (designs[-1] - designs)
        # Going half way to a bound, where clipping would reach it, keeps the population spread.
        trials = np.where(trials < 0, designs / 2, np.where(trials > 1, (designs + 1) / 2, trials))
        objectives, violations = evaluate_trials(trials)
        better = is_better(objectives, violations, population.objectives, population.violations)
        if passes and better.any():
            better[better] = passes(trials[better])
        survivors = Population(
            np.where(better[:, None], trials, designs),
            np.where(better, objectives, population.objectives),
            np.where(better, violations, population.violations),
        )
        population = _best(survivors, size)
