"""Levenberg and Marquardt's damped least squares, for residuals that come from analysing a hull.

SciPy's routines cannot be told that a trial is no valid hull, nor take several steps with one
Jacobian.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.optimize import lsq_linear

from ...arguments import Array

Analysis = TypeVar("Analysis")
_AFTER_SUCCESS, _AFTER_FAILURE = 3, 5  # the damping is divided, or multiplied, by these
_NEWTON_STEPS, _SHARES = 40, 0.5 ** np.arange(12)


class LeastSquares(ABC, Generic[Analysis]):
    """A least-squares problem. An `Analysis` is its result for one set of values."""

    bounds: tuple[float, float] = (-np.inf, np.inf)

    @abstractmethod
    def analyse(self, values: Array) -> Analysis | None:
        """The analysis at these values, or None if it fails."""

    @abstractmethod
    def cost(self, values: Array, analysis: Analysis) -> float:
        """The norm of the residuals."""

    @abstractmethod
    def jacobian(self, values: Array, analysis: Analysis) -> Array: ...

    @abstractmethod
    def step(self, values: Array, analysis: Analysis, jacobian: Array, damping: float) -> Array:
        """The change in the values: `damped_step`, with the damping on the problem's own scale."""

    def is_valid(self, analysis: Analysis) -> bool:
        """A slow validity test. It runs only on a trial that lowers the cost."""
        return True


@dataclass(frozen=True, kw_only=True)
class Schedule:
    jacobians: int
    trials: int  # with each Jacobian, at most
    damping: float  # of the first trial
    least_damping: float = 0.0
    most_damping: float = np.inf  # of the first trial with a new Jacobian
    reuses_jacobian: bool = False  # whether the trials go on after one has succeeded
    stalled: float = 1.0  # stop if this share of the cost remains after a Jacobian's trials
    tolerance: float = 0.0  # stop if the cost is below this


def damped_step(
    jacobian: Array, residuals: Array, damping: float, room: tuple[Array, Array] | None = None
) -> Array:
    """The step s with the least |residuals + jacobian s|² + damping |s|², within `room`."""
    normal = jacobian.T @ jacobian + damping * np.eye(jacobian.shape[1])
    gradient = jacobian.T @ residuals
    if room is None:
        return -np.linalg.solve(normal, gradient)
    root = np.linalg.cholesky(normal)
    return lsq_linear(root.T, -np.linalg.solve(root, gradient), room, "bvls").x


def levenberg_marquardt(
    problem: LeastSquares[Analysis], values: Array, schedule: Schedule
) -> tuple[Array, float]:
    """Minimise the cost, starting from `values`. Returns the best values and their cost."""
    analysis, damping = problem.analyse(values), schedule.damping
    if analysis is None:
        return values, np.inf
    cost = problem.cost(values, analysis)
    for _ in range(schedule.jacobians):
        if cost < schedule.tolerance:
            break
        jacobian = problem.jacobian(values, analysis)
        # A problem may weigh its residuals anew once it has seen their Jacobian.
        cost = cost_before = problem.cost(values, analysis)
        for _ in range(schedule.trials):
            step = problem.step(values, analysis, jacobian, damping)
            trial = np.clip(values + step, *problem.bounds)
            trial_analysis = problem.analyse(trial)
            trial_cost = np.inf if trial_analysis is None else problem.cost(trial, trial_analysis)
            if (
                trial_analysis is not None
                and trial_cost < cost
                and problem.is_valid(trial_analysis)
            ):
                values, analysis, cost = trial, trial_analysis, trial_cost
                damping = max(damping / _AFTER_SUCCESS, schedule.least_damping)
                if not schedule.reuses_jacobian:
                    break
            else:
                damping *= _AFTER_FAILURE
        damping = min(damping, schedule.most_damping)
        if cost >= schedule.stalled * cost_before:
            break
    return values, cost


def limited_minimum(normal: Array, gradient: Array, rows: Array, room: Array) -> Array:
    """The s with the least s·normal·s + 2 gradient·s + |max(rows s - room, 0)|².

    Uses Newton's method. Its step is exact once the set of violated rows stops changing.
    """
    solution, excess = np.zeros(len(gradient)), -room
    for _ in range(_NEWTON_STEPS):
        over = excess > 0
        binding = rows[over]
        slope = normal @ solution + gradient
        factor = cho_factor(normal + binding.T @ binding, check_finite=False)
        step = -cho_solve(factor, slope + binding.T @ excess[over], check_finite=False)
        trials = excess + _SHARES[:, None] * (rows @ step)
        if ((trials[0] > 0) == over).all():
            return solution + step
        costs = _SHARES * (2 * slope @ step + _SHARES * (step @ normal @ step))
        best = np.argmin(costs + (np.maximum(trials, 0) ** 2).sum(axis=1))
        solution, excess = solution + _SHARES[best] * step, trials[best]
    return solution
