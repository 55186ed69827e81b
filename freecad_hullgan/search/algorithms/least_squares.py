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
    """A problem in some values. An `Analysis` is whatever it works out at one set of them."""

    bounds: tuple[float, float] = (-np.inf, np.inf)

    @abstractmethod
    def analyse(self, values: Array) -> Analysis | None:
        """None where there is no answer."""

    @abstractmethod
    def cost(self, values: Array, analysis: Analysis) -> float:
        """The norm of the residuals."""

    @abstractmethod
    def jacobian(self, values: Array, analysis: Analysis) -> Array: ...

    @abstractmethod
    def step(self, values: Array, analysis: Analysis, jacobian: Array, damping: float) -> Array:
        """The change in the values: `damped_step`, with the damping on the problem's own scale."""

    def is_valid(self, analysis: Analysis) -> bool:
        """A test that is too slow for every trial. Only one that lowers the cost is put to it."""
        return True


@dataclass(frozen=True, kw_only=True)
class Schedule:
    jacobians: int
    trials: int  # with each Jacobian, at most
    damping: float  # of the first trial
    least_damping: float = 0.0
    most_damping: float = np.inf  # of the first trial with a new Jacobian
    reuses_jacobian: bool = False  # whether the trials go on after one has succeeded
    stalled: float = 1.0  # it ends when a Jacobian leaves this share of the cost
    tolerance: float = 0.0  # and when the cost is below this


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
    """The best values that it finds from these, and their cost."""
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
            found = problem.analyse(trial)
            trial_cost = np.inf if found is None else problem.cost(trial, found)
            if found is not None and trial_cost < cost and problem.is_valid(found):
                values, analysis, cost = trial, found, trial_cost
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

    By Newton's method, whose step is exact once the same rows stay over their room.
    """
    found, beyond = np.zeros(len(gradient)), -room
    for _ in range(_NEWTON_STEPS):
        over = beyond > 0
        binding = rows[over]
        slope = normal @ found + gradient
        factor = cho_factor(normal + binding.T @ binding, check_finite=False)
        step = -cho_solve(factor, slope + binding.T @ beyond[over], check_finite=False)
        trials = beyond + _SHARES[:, None] * (rows @ step)
        if ((trials[0] > 0) == over).all():
            return found + step
        costs = _SHARES * (2 * slope @ step + _SHARES * (step @ normal @ step))
        best = np.argmin(costs + (np.maximum(trials, 0) ** 2).sum(axis=1))
        found, beyond = found + _SHARES[best] * step, trials[best]
    return found
