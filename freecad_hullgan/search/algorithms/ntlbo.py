"""N-TLBO: teaching-learning-based optimisation of N designs at once, in the unit cube.

Each design has a class of its own. A pupil's cost is its objective, its Audze-Eglais energy against
the other classes' teachers, and the intervals that it shares with them. Deb's rules come first.
"""

import numpy as np

from ...arguments import Array
from .population import Evaluate, is_better

_SWAP_ROUNDS = 50
_OBJECTIVE_WEIGHT, _COLLAPSE_WEIGHT = 0.02, 0.3
_MOVING_SHARE = 0.6  # of the classes in each phase; if all moved, they would take the same gap
_INTERVAL_MARGIN = 0.05


def audze_eglais_energy(designs: Array) -> float:
    squared = ((designs[:, None] - designs) ** 2).sum(axis=2)
    return float((1 / squared[np.triu_indices(len(designs), 1)]).sum())


def intervals(designs: Array, count: int) -> Array:
    return np.minimum((designs * count).astype(int), count - 1)


class NTlbo:
    """The objectives that `evaluate` returns should be scaled to differ by about 1."""

    def __init__(self, evaluate: Evaluate, space_filling: bool, non_collapsing: bool) -> None:
        self.evaluate = evaluate
        self.space_filling, self.non_collapsing = space_filling, non_collapsing

    def run(self, classes: Array, iterations: int, random: np.random.Generator) -> Array:
        """Improve the pupils (designs, count, size). The best of each class is returned first."""
        class_index = np.arange(len(classes))[:, None]
        for phase in range(2 * iterations):
            teachers = classes[:, 0]
            costs, violations = self._costs(classes, teachers)
            if phase % 2:
                lessons = _learner_phase(classes, np.lexsort([costs, violations], axis=1), random)
            else:
                lessons = _teacher_phase(classes, random)
            trials = np.clip(classes + random.random(classes.shape) * lessons, 0.0, 1.0)
            new_costs, new_violations = self._costs(trials, teachers)
            better = is_better(new_costs, new_violations, costs, violations)
            better &= random.random((len(classes), 1)) < _MOVING_SHARE
            classes = np.where(better[..., None], trials, classes)
            costs, violations = np.where(better, [new_costs, new_violations], [costs, violations])
            classes = classes[class_index, np.lexsort([costs, violations], axis=1)]
        if self.non_collapsing:
            latin = self._latin_hypercube(classes[:, 0], random)
            classes = np.concatenate([latin[:, None], classes], axis=1)
        return classes

    def _costs(self, pupils: Array, teachers: Array) -> tuple[Array, Array]:
        """Costs and violations of pupils (classes, count, size) against the other teachers."""
        count, size = teachers.shape
        objectives, violations = self.evaluate(pupils.reshape(-1, size))
        costs = _OBJECTIVE_WEIGHT * objectives.reshape(count, -1)
        others = 1 - np.eye(count)[:, None]
        if self.space_filling:
            squared = ((pupils[:, :, None] - teachers) ** 2).sum(axis=3) + 1e-9
            costs = costs + (others / squared).sum(axis=2) * _energy_weight(teachers)
        if self.non_collapsing:
            is_shared = intervals(pupils, count)[:, :, None] == intervals(teachers, count)
            costs = costs + _COLLAPSE_WEIGHT * (others * is_shared.mean(axis=3)).sum(axis=2)
        return costs, violations.reshape(count, -1)

    def _latin_hypercube(self, designs: Array, random: np.random.Generator) -> Array:
        """Give each design its own intervals, then swap intervals wherever that lowers the cost.

        A penalty alone is not enough: with every interval taken, a design can move only by a swap.
        """
        count, size = designs.shape
        untied = designs + 1e-9 * random.random(designs.shape)
        ranks = np.argsort(np.argsort(untied, axis=0), axis=0)
        low, high = ranks + _INTERVAL_MARGIN, ranks + 1 - _INTERVAL_MARGIN
        designs = np.clip(designs, low / count, high / count)
        objectives, violations = self.evaluate(designs)
        for _ in range(_SWAP_ROUNDS if count > 1 else 0):
            pairs = random.permutation(count)[: count // 2 * 2].reshape(-1, 2)
            trials, axes = designs.copy(), random.integers(size, size=(len(pairs), 1))
            trials[pairs, axes] = designs[pairs[:, ::-1], axes]
            new_objectives, new_violations = self.evaluate(trials)
            for pair in pairs:
                swapped = designs.copy()
                swapped[pair] = trials[pair]
                gain = _OBJECTIVE_WEIGHT * (objectives - new_objectives)[pair].sum()
                if self.space_filling:
                    saved = _energy_of(pair, designs) - _energy_of(pair, swapped)
                    gain += saved * _energy_weight(designs)
                if ((violations - new_violations)[pair].sum(), gain) > (0, 0):
                    designs = swapped
                    objectives[pair], violations[pair] = new_objectives[pair], new_violations[pair]
        return designs


def _teacher_phase(classes: Array, random: np.random.Generator) -> Array:
    """Steps toward the teacher, from the cube's centre so that a factor of 2 favours no corner."""
    teaching_factor = random.integers(1, 3, size=(*classes.shape[:2], 1))
    return classes[:, :1] - 0.5 - teaching_factor * (classes.mean(axis=1, keepdims=True) - 0.5)


def _learner_phase(classes: Array, order: Array, random: np.random.Generator) -> Array:
    """Steps toward a random classmate who is better, or away from one who is worse."""
    class_index, ranks = np.arange(len(classes))[:, None], np.argsort(order, axis=1)
    partners = random.integers(classes.shape[1], size=classes.shape[:2])
    direction = np.sign(ranks - ranks[class_index, partners])
    return (classes[class_index, partners] - classes) * direction[..., None]


def _energy_weight(designs: Array) -> float:
    """Scales a design's energy to about 1. The mean squared distance of random points is size/6."""
    count, size = designs.shape
    return float(size / 6 / count)


def _energy_of(chosen: Array, designs: Array) -> float:
    squared = ((designs[chosen, None] - designs) ** 2).sum(axis=2)
    return float((1 / squared[squared > 0]).sum())
