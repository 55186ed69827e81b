"""Deb's NSGA-II in the unit cube, with his feasibility-first rules. It minimises."""

from collections.abc import Iterator

import numpy as np

from ...arguments import Array
from .population import Evaluate, Population

_CROSSOVER_PROBABILITY = 0.9
_CROSSOVER_INDEX, _MUTATION_INDEX = 15.0, 20.0  # the higher, the nearer a child is to its parent


def non_dominated_ranks(objectives: Array, violations: Array) -> Array:
    """Each design's front, from 0 for those that no other dominates."""
    scores, other_scores = objectives[:, None], objectives[None]
    better = (scores <= other_scores).all(axis=2) & (scores < other_scores).any(axis=2)
    feasible = violations == 0
    dominates = np.where(feasible[:, None] & feasible, better, violations[:, None] < violations)
    ranks, dominated_by = np.full(len(violations), -1), dominates.sum(axis=0)
    while (unranked := ranks < 0).any():
        front = unranked & (dominated_by == 0)
        ranks[front] = ranks.max() + 1
        dominated_by -= dominates[front].sum(axis=0)
    return ranks


def crowding_distances(objectives: Array) -> Array:
    """The crowding distance of each design of one front; infinite at the front's ends."""
    distances = np.zeros(len(objectives))
    for values in np.nan_to_num(objectives, posinf=1e300).T:
        order = np.argsort(values, kind="stable")
        distances[order[1:-1]] += (values[order[2:]] - values[order[:-2]]) / (np.ptp(values) or 1.0)
        distances[order[[0, -1]]] = np.inf
    return distances


def rank_and_crowding_survival(population: Population, size: int) -> Population:
    """Best first: by front, and within one by crowding distance."""
    ranks = non_dominated_ranks(population.objectives, population.violations)
    distances = np.zeros(len(ranks))
    for rank in range(np.sort(ranks)[:size][-1] + 1):
        distances[ranks == rank] = crowding_distances(population.objectives[ranks == rank])
    return population.taken(np.lexsort([-distances, ranks])[:size])


def tournament_selection(population: Population, pairs: int, random: np.random.Generator) -> Array:
    """Parents (2, pairs, size). The population is in order, so the lower index wins."""
    entrants = random.integers(len(population.designs), size=(2, 2, pairs))
    return population.designs[entrants.min(axis=0)]


def simulated_binary_crossover(parents: Array, random: np.random.Generator) -> Array:
    """Bounded SBX: two children of each pair."""
    low, high, shape = parents.min(axis=0), parents.max(axis=0), parents.shape[1:]
    gap, draw, power = np.maximum(high - low, 1e-14), random.random(shape), _CROSSOVER_INDEX + 1
    children = []
    for side, to_bound in ((-1, low), (1, 1 - high)):
        share = draw * (2 - (1 + 2 * to_bound / gap) ** -power)
        spread = np.where(share <= 1, share, 1 / (2 - share)) ** (1 / power)
        children.append((low + high + side * spread * gap) / 2)
    is_swapped, is_crossed = random.random(shape) < 0.5, random.random(shape) < 0.5
    is_crossed &= random.random((shape[0], 1)) < _CROSSOVER_PROBABILITY
    crossed = np.where(is_swapped, children[::-1], children)
    return np.where(is_crossed, crossed, parents).reshape(-1, shape[1]).clip(0, 1)


def polynomial_mutation(designs: Array, random: np.random.Generator) -> Array:
    """Mutate one variable of each design, on average."""
    draw, power = random.random(designs.shape), _MUTATION_INDEX + 1
    upward = draw > 0.5
    share, to_bound = 2 * np.where(upward, 1 - draw, draw), np.where(upward, 1 - designs, designs)
    step = 1 - (share + (1 - share) * (1 - to_bound) ** power) ** (1 / power)
    mutated = np.clip(designs + np.where(upward, step, -step), 0.0, 1.0)
    is_mutated = random.random(designs.shape) < min(1 / designs.shape[1], 0.5)
    return np.where(is_mutated, mutated, designs)


def nsga2(
    evaluate: Evaluate, starts: Array, size: int, random: np.random.Generator
) -> Iterator[Population]:
    """The best `size` of the starting designs, then one generation after another, without end."""
    population = rank_and_crowding_survival(Population(starts, *evaluate(starts)), size)
    while True:
        yield population
        parents = tournament_selection(population, size, random)
        children = polynomial_mutation(simulated_binary_crossover(parents, random), random)
        is_new = ~(children[:, None] == population.designs).all(axis=2).any(axis=1)
        children = random.permutation(children[is_new] if is_new.any() else children)[:size]
        offspring = Population(children, *evaluate(children))
        population = rank_and_crowding_survival(population.joined(offspring), size)
