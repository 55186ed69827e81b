"""Sequential quadratic programming on a regression of all the points so far, in a trust region.

It suits an objective that is costly, has no gradient, and is slightly noisy. One Gaussian process
gives quadratic models of the objective and of each constraint around the best point; points
further off count for less. Variables are scaled to lie within about one of the start.
"""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.optimize import minimize

from ...arguments import Array
from .least_squares import damped_step

# Points (count, size) to a row for each: its objective, and then margins that must not be negative.
Evaluate = Callable[[Array], Array]

# The priors for a logarithmic objective: the expected size of its slopes, curvatures and noise.
_SLOPE, _CURVATURE, _CROSS_CURVATURE, _CUBIC, _ROUGHNESS = 0.03, 0.03, 0.008, 0.002, 2e-4
# Factors on the curvatures and on the noise. The pair with the highest likelihood is used.
_SCALES = tuple(product((1.0, 3.0, 9.0), (0.3, 1.0, 4.0)))
_PROBE = (0.06, 0.3)  # the shortest and the longest probe
_RADII = (0.05, 1.0, 2.0)  # the least, the first and the greatest
_BACK_OFF = 0.005  # of the radius: how far inside each constraint a step aims
_LEAST_CURVATURE = 0.002
_CORRECTIONS, _REMEMBERED = 3, 260


@dataclass(frozen=True, eq=False)
class Trial:
    variables: Array
    objective: float
    margins: Array


@dataclass(frozen=True, eq=False)
class _LocalModel:
    """The model around the best point. `covariance` is that of the objective's gradient."""

    gradient: Array
    hessian: Array
    jacobian: Array
    covariance: Array


class TrustRegion:
    """`penalties` are the cost of a unit of violation of each constraint.

    `margins_of` gives the margins alone, cheaply: a step is corrected by them before it is tried.
    `is_acceptable` is a slow test, which runs only on a point that would become the best.
    """

    def __init__(
        self,
        evaluate: Evaluate,
        start: Array,
        bounds: tuple[Array, Array],
        penalties: Array,
        random: np.random.Generator,
        margins_of: Callable[[Array], Array] | None = None,
        is_acceptable: Callable[[Array], bool] = lambda _: True,
    ) -> None:
        self._evaluate, self._is_acceptable, self._random = evaluate, is_acceptable, random
        self._lower, self._upper = bounds
        self.penalties, self.radius, self._margins_of = penalties, _RADII[1], margins_of
        self._points, self._values = start[None], evaluate(start[None])
        self.best = Trial(start, self._values[0, 0], self._values[0, 1:])
        self.evaluations = 1
        self._superseded: list[tuple[int, float]] = []  # how many points, and their discrepancy

    def survey(self) -> None:
        """A probe along each variable, which gives the first gradient."""
        size = len(self._lower)
        signs = self._random.choice([-1.0, 1.0], size)
        self._try(self._inside(self.best.variables, np.diag(signs) * self._probe_length()), False)

    def advance(self, probes: int) -> None:
        """Try a long step, a short step, and probes where the gradient is least certain."""
        model, before = self._model(), self.best
        radii = self.radius * np.array([1.0, 0.4])
        steps = np.array([self._corrected(self._step(model, radius), model) for radius in radii])
        directions = np.linalg.eigh(model.covariance)[1].T[::-1][:probes]
        directions *= self._random.choice([-1.0, 1.0], (len(directions), 1))
        around = self._inside(before.variables + steps[1], directions * self._probe_length())
        taken = self._try(np.vstack([before.variables + steps, around]))
        growth = {0: 1.5, 1: 0.85, None: 0.6}.get(taken, 0.85)
        self.radius = min(self.radius * growth, _RADII[2])
        if self.radius < _RADII[0]:  # it is stuck on a ridge, which longer steps may pass
            self.radius = _RADII[1] / 2

    def refine(
        self,
        evaluate: Evaluate,
        margins_of: Callable[[Array], Array],
        back: Array,
        discrepancy: float,
    ) -> None:
        """Go on with a finer evaluation. The points so far still give the model its shape.

        `back` is a point toward the start, which shows whether the search went too far.
        `discrepancy` is how much the objective's slopes are expected to change.
        """
        coarse, count = self.best, len(self._points)
        self._evaluate, self._margins_of, self.radius = evaluate, margins_of, _RADII[1] / 3
        self._try(np.array([coarse.variables, back]), may_move=False)
        fine = [
            Trial(p, v[0], v[1:])
            for p, v in zip(self._points[count:], self._values[count:], strict=True)
        ]
        if fine:
            self._values[:count] += self._values[count] - np.append(
                coarse.objective, coarse.margins
            )
            self.best = fine[0]
            self._superseded.append((count, discrepancy))
            if self._is_better(fine[-1]) and self._is_acceptable(fine[-1].variables):
                self.best = fine[-1]

    def restored(self, margins_of: Callable[[Array], Array], required: Array) -> Array:
        """The best point, moved a short way so that it meets the `required` constraints."""
        self._margins_of, model, point = margins_of, self._model(), self.best.variables
        for attempt in range(1, 4 * _CORRECTIONS):
            margins = margins_of(point)
            if not (margins[required] < 0).any():
                break
            point = point + self._correction(
                point, margins, required, model, attempt * _RADII[0] / 2
            )
        return np.clip(point, self._lower, self._upper)

    def _probe_length(self) -> float:
        return float(np.clip(0.4 * self.radius, *_PROBE))

    def _inside(self, centre: Array, offsets: Array) -> Array:
        """The centre plus each offset, or minus it if the bounds then clip the move less."""
        ahead, back = (np.clip(centre + k * offsets, self._lower, self._upper) for k in (1, -1))
        is_longer = np.linalg.norm(back - centre, axis=1) > np.linalg.norm(ahead - centre, axis=1)
        return np.where(is_longer[:, None], back, ahead)

    def _try(self, points: Array, may_move: bool = True) -> int | None:
        """Evaluate the points. Returns the index of the new best point, or None."""
        points = np.clip(points, self._lower, self._upper)
        values = self._evaluate(points)
        self.evaluations += len(points)
        solved = np.isfinite(values).all(axis=1)
        self._points = np.vstack([self._points, points[solved]])
        self._values = np.vstack([self._values, values[solved]])
        trials = {k: Trial(points[k], values[k, 0], values[k, 1:]) for k in np.flatnonzero(solved)}
        better = [k for k, trial in trials.items() if may_move and self._is_better(trial)]
        for k in sorted(better, key=lambda k: self._merit(trials[k]))[:2]:
            if self._is_acceptable(points[k]):
                self.best = trials[k]
                return int(k)
        return None

    def _merit(self, point: Trial) -> float:
        return float(point.objective + self.penalties @ np.maximum(-point.margins, 0.0))

    def _is_better(self, point: Trial) -> bool:
        """Once all the constraints of a penalty or above are met, they stay met."""
        for penalty in np.unique(self.penalties):
            firm = self.penalties >= penalty
            if (self.best.margins[firm] >= 0).all() and (point.margins[firm] < 0).any():
                return False
        return self._merit(point) < self._merit(self.best)

    def _model(self) -> _LocalModel:
        offsets = self._points - self.best.variables
        near = np.argsort(np.linalg.norm(offsets, axis=1))[:_REMEMBERED]
        offsets = offsets[near]
        changes = self._values[near] - np.append(self.best.objective, self.best.margins)
        products, squares = offsets @ offsets.T, offsets**2
        linear = _SLOPE**2 * products
        for count, discrepancy in self._superseded:
            linear += np.outer(near < count, near < count) * discrepancy**2 * (1 + products)
        bent = _CROSS_CURVATURE**2 / 2 * products**2 + _CURVATURE**2 / 4 * squares @ squares.T
        bent += np.diag(_CUBIC**2 * np.diag(products) ** 3)
        rough = _ROUGHNESS**2 * (1 + np.eye(len(near)))

        def fitted(scales: tuple[float, float]) -> tuple[float, Any, float]:
            """The objective's deviance, the kernel's factors, and the scale of its bending."""
            factors = cho_factor(linear + scales[0] ** 2 * bent + scales[1] ** 2 * rough)
            misfit = changes[:, 0] @ cho_solve(factors, changes[:, 0])
            return misfit + 2 * np.log(np.diag(factors[0])).sum(), factors, scales[0] ** 2

        _, factors, bending = min(map(fitted, _SCALES), key=lambda fit: fit[0])
        weights = cho_solve(factors, changes)
        slopes = _SLOPE**2 * weights.T @ offsets

        hessian = _CROSS_CURVATURE**2 * offsets.T * weights[:, 0] @ offsets
        hessian += np.diag(_CURVATURE**2 / 2 * weights[:, 0] @ squares)
        curvatures, axes = np.linalg.eigh(bending * hessian)
        hessian = axes * np.maximum(curvatures, _LEAST_CURVATURE) @ axes.T
        explained = _SLOPE**4 * offsets.T @ cho_solve(factors, offsets)
        return _LocalModel(
            slopes[0], hessian, slopes[1:], _SLOPE**2 * np.eye(len(hessian)) - explained
        )

    def _corrected(self, step: Array, model: _LocalModel) -> Array:
        """The step, moved back inside constraints that it meets only in the linear model."""
        required = self.best.margins + model.jacobian @ step > -1e-9
        for attempt in range(1, _CORRECTIONS + 1):
            point = np.clip(self.best.variables + step, self._lower, self._upper)
            margins = self._margins_of(point) if self._margins_of else np.zeros(len(required))
            if not (margins[required] < 0).any():
                break
            length = float(np.linalg.norm(step))
            step = step + self._correction(point, margins, required, model, attempt * length / 2)
        return step

    def _correction(
        self, point: Array, margins: Array, required: Array, model: _LocalModel, reach: float
    ) -> Array:
        """The shortest move, within `reach`, that takes these margins a little above zero."""
        sizes = np.linalg.norm(model.jacobian, axis=1)
        aims = _BACK_OFF * reach * sizes
        active = required & (sizes > 1e-6) & (margins < 4 * aims)
        free = (point > self._lower + 1e-6) & (point < self._upper - 1e-6)
        rows = model.jacobian[active] * free / sizes[active, None]
        change = damped_step(rows, np.minimum(margins - aims, 0.0)[active] / sizes[active], 1e-3)
        return change * min(1.0, reach / (float(np.linalg.norm(change)) + 1e-12))

    def _step(self, model: _LocalModel, radius: float) -> Array:
        """The step that minimises the model's merit in the radius. Missed limits get a slack."""
        size, reach = len(model.gradient), radius * np.linalg.norm(model.jacobian, axis=1)
        margins = self.best.margins - _BACK_OFF * reach
        near = np.flatnonzero(margins < reach)
        jacobian, margins = model.jacobian[near] * radius, margins[near]
        elastic = np.eye(len(near))[:, margins < 0]
        scale = radius * np.linalg.norm(model.gradient) + 1e-6
        linear = np.append(model.gradient * radius / scale, self.penalties[near] @ elastic)
        hessian, rows = model.hessian * radius**2 / scale, np.hstack([jacobian / scale, elastic])

        def cost(v: Array) -> tuple[float, Array]:
            bent = np.pad(hessian @ v[:size], (0, len(v) - size))
            return float((linear + bent / 2) @ v), linear + bent

        room = np.array([self._lower, self._upper]) - self.best.variables
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Values in x were outside bounds")
            solution = minimize(
                cost,
                np.append(np.zeros(size), -margins @ elastic / scale),
                jac=True,
                method="SLSQP",
                bounds=[*(room / radius).T, *[(0.0, None)] * elastic.shape[1]],
                constraints={
                    "type": "ineq",
                    "fun": lambda v: np.append(margins / scale + rows @ v, 1 - v[:size] @ v[:size]),
                    "jac": lambda v: np.vstack([rows, np.pad(-2 * v[:size], (0, len(v) - size))]),
                },
                options={"maxiter": 40, "ftol": 1e-4},
            )
        step = np.nan_to_num(solution.x[:size])
        return radius * step / max(1.0, float(np.linalg.norm(step)))
