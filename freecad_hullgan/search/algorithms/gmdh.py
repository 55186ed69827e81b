"""Ivakhnenko's group method of data handling: a polynomial grown layer by layer.

Each layer tries a quadratic in every pair of inputs and surviving neurons, and keeps the few that
do best in k-fold cross-validation. A neuron is held multiplied out, and pruned to the terms that
clearly reduce the error, so the result is one short formula.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement, product

import numpy as np

from ...arguments import Array

Term = tuple[int, ...]  # the inputs that are multiplied together
_DEGREE, _SURVIVORS, _LAYERS = 3, 4, 8
_RIDGE = 1e-9
_SAMPLES_PER_TERM = 3
_LEAST_GAIN = 0.002  # of the variance: a term that explains less only clutters the formula


def _columns(inputs: Array, terms: Sequence[Term]) -> Array:
    return np.column_stack([inputs[:, list(term)].prod(axis=1) for term in terms])


@dataclass(frozen=True)
class Polynomial:
    terms: tuple[Term, ...]
    coefficients: tuple[float, ...]

    def __call__(self, inputs: Array) -> Array:
        return _columns(inputs, self.terms) @ np.array(self.coefficients)

    def formula(self, names: Sequence[str]) -> str:
        parts = []
        for term, coefficient in zip(self.terms, self.coefficients, strict=True):
            powers = [names[k] + ("", "²", "³")[term.count(k) - 1] for k in dict.fromkeys(term)]
            sign = "-" if coefficient < 0 else "+"
            parts.append(f"{sign} {abs(coefficient):.3g} {' × '.join(powers)}".strip())
        return " ".join(parts).removeprefix("+ ")


def _errors(designs: Array, outputs: Array, folds: Array) -> Array:
    """The cross-validated mean squared error of each design matrix in (count, samples, terms)."""
    gram, moment = designs.swapaxes(1, 2) @ designs, outputs @ designs
    ridge = _RIDGE * np.eye(designs.shape[2]) * (1 + np.einsum("ijj->ij", gram)[:, None])
    total = np.zeros(len(designs))
    for fold in range(folds.max() + 1):
        held_out, targets = designs[:, folds == fold], outputs[folds == fold]
        coefficients = np.linalg.solve(
            gram - held_out.swapaxes(1, 2) @ held_out + ridge,
            (moment - targets @ held_out)[..., None],
        )
        total += (((held_out @ coefficients)[..., 0] - targets) ** 2).sum(axis=1)
    return total / len(outputs)


def _pruned(
    inputs: Array, outputs: Array, terms: set[Term], folds: Array
) -> tuple[float, Polynomial]:
    """Forward selection: add terms while each cuts the error by more than chance would."""
    offered = sorted(terms | {()}, key=lambda term: (len(term), term))
    columns, selected = _columns(inputs, offered), [0]
    error = float(_errors(columns[None, :, :1], outputs, folds)[0])
    # The extended Bayesian information criterion: the share of the error that a term may leave.
    error_ratio = np.exp(-(2 * np.log(inputs.shape[1] + 1) + np.log(len(outputs))) / len(outputs))
    while len(selected) < min(len(offered), len(outputs) / _SAMPLES_PER_TERM):
        left = [k for k in range(len(offered)) if k not in selected]
        errors = _errors(np.array([columns[:, [*selected, k]] for k in left]), outputs, folds)
        if not errors.min() < min(error_ratio * error, error - _LEAST_GAIN * outputs.var()):
            break
        selected, error = sorted([*selected, left[int(errors.argmin())]]), float(errors.min())
    coefficients = np.linalg.lstsq(columns[:, selected], outputs, rcond=None)[0]
    return error, Polynomial(tuple(offered[k] for k in selected), tuple(map(float, coefficients)))


def _folds(count: int, folds: int, random: np.random.Generator) -> Array:
    return random.permutation(count) % min(folds, count)


def gmdh(inputs: Array, outputs: Array, folds: int = 5, seed: int = 0) -> Polynomial:
    split = _folds(len(outputs), folds, np.random.default_rng(seed))
    input_nodes = [Polynomial(((k,),), (1.0,)) for k in range(inputs.shape[1])]
    least_error, best = _pruned(inputs, outputs, set(), split)
    survivors: list[Polynomial] = []
    for _ in range(_LAYERS):
        nodes = [*survivors, *input_nodes]
        values = np.array([node(inputs) for node in nodes])
        first, second = np.triu_indices(len(nodes), k=int(len(nodes) > 1))
        u, v = values[first], values[second]
        designs = [np.ones_like(u), u, v, u * v, u * u, v * v]
        # Every pair also sees the best neuron so far, so that it is judged by what it adds.
        designs.append(np.broadcast_to(best(inputs), u.shape))
        layer = []
        for k in np.argsort(_errors(np.stack(designs, axis=2), outputs, split))[:_SURVIVORS]:
            factors = {(), *nodes[first[k]].terms, *nodes[second[k]].terms}
            terms = {
                tuple(sorted(a + b)) for a, b in product(factors, factors) if len(a + b) <= _DEGREE
            }
            layer.append(_pruned(inputs, outputs, terms | set(best.terms), split))
        layer.sort(key=lambda neuron: neuron[0])
        if not layer[0][0] < least_error * (1 - 1e-6):
            break
        (least_error, best), survivors = layer[0], list(dict.fromkeys(node for _, node in layer))
    # Pruning hides a product whose factors are of no use in pairs, so a last layer offers all.
    used = sorted({k for term in best.terms for k in term})
    terms = {t for n in range(_DEGREE + 1) for t in combinations_with_replacement(used, n)}
    error, last = _pruned(inputs, outputs, terms, split)
    return last if error < least_error and set(best.terms) < set(last.terms) else best


def held_out_predictions(inputs: Array, outputs: Array, folds: int = 5, seed: int = 0) -> Array:
    """Predict each sample by a network that was selected and fitted without it."""
    split = _folds(len(outputs), folds, np.random.default_rng(seed + 1))
    predictions = np.zeros(len(outputs))
    for fold in range(split.max() + 1):
        network = gmdh(inputs[split != fold], outputs[split != fold], folds, seed)
        predictions[split == fold] = network(inputs[split == fold])
    return predictions
