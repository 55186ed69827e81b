"""Estimates of the ship modeller's wave drag and of its gradient, by Ship-D's network."""

from functools import cache
from typing import Any

import numpy as np

from ..analysis.resistance.wave_table import DRAFT_SHARES, FROUDE_NUMBERS
from ..arguments import Array, finite
from ..errors import InputError
from ..geometry.surface.grid import NEWEST, checked_version
from ..inference.model_file import ModelFile, read_model, shipped_path
from ..inference.surrogate import KIND, log_wave_tables
from ..spaces.ship.space import ship_space
from ..spaces.space import ParameterValues


def _interpolating(value: float, nodes: Array) -> Array:
    """The weight of each node at a value, which is held to their range."""
    return np.array([np.interp(value, nodes, row) for row in np.eye(len(nodes))])


class Surrogate:
    """An estimate of `wave_table`, in microseconds. No reported result comes from it."""

    def __init__(self, model: ModelFile) -> None:
        self.metadata: dict[str, Any] = model.metadata
        self._model, self._space = model, ship_space(model.metadata["modeller_version"])

    def log_table(self, values: Array) -> Array:
        """The common logarithm of Cw (rows, 4, 8), for rows of parameter values."""
        return log_wave_tables(self._model, np.asarray(values, float))

    def wave_coefficient(self, values: Array, draft_to_deck: float, froude: float) -> Array:
        """Cw on the length overall squared, for each row, interpolated in the table."""
        drafts = _interpolating(finite("draft_to_deck", draft_to_deck), DRAFT_SHARES)
        speeds = _interpolating(finite("froude", froude), FROUDE_NUMBERS)
        return 10 ** (drafts @ self.log_table(values) @ speeds)

    def gradient(self, parameters: ParameterValues, draft_to_deck: float, froude: float) -> Array:
        """For each parameter, the relative change in wave drag over a tenth of its range."""
        values, (lower, upper) = self._space.values(parameters), self._space.bounds
        steps = np.diag(0.01 * (upper - lower))
        ends = np.maximum(values - steps, lower), np.minimum(values + steps, upper)
        below, above = (np.log(self.wave_coefficient(end, draft_to_deck, froude)) for end in ends)
        return 0.1 * (above - below) * (upper - lower) / np.diag(ends[1] - ends[0])


def load_surrogate(version: int = NEWEST) -> Surrogate:
    """The shipped network for the wave drag of the ship modeller's hulls.

    Args:
        version: The version of the ship modeller. Only the newest has a surrogate.
    """
    if checked_version(version) != NEWEST:
        raise InputError(
            f"Version {version} of the ship modeller has no surrogate. Use ship_space() and "
            "load_surrogate(), with no version."
        )
    return _shipped()


@cache
def _shipped() -> Surrogate:
    return Surrogate(read_model(shipped_path(f"{KIND}-{NEWEST}"), KIND))
