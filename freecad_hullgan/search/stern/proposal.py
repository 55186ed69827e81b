"""A network's stern for a pressure map, before any refinement."""

from functools import lru_cache
from os import PathLike
from pathlib import Path

import numpy as np

from ...analysis.flow.stern_pressure import SHAPE, SternFlow, SternPressure
from ...arguments import Array, FilePath
from ...errors import GeometryError, ModelError
from ...geometry.encoding.encode import grid_of
from ...geometry.hull import Hull
from ...geometry.quality.validity import check
from ...geometry.surface.stern_modes import LAYOUTS, SternModes, unfairness
from ...inference import merchant_sterns
from ...inference.merchant_sterns import MerchantSterns, features_of, fitting_equations
from ...inference.model_file import kind_of, read_model
from ...inference.stern_network import SternNetwork, load_stern_network
from ..algorithms.least_squares import limited_minimum
from .holds import FLAT, Holds

_LIMIT_WEIGHT, _HOLD_WEIGHT = 2.0, 200.0  # in RMS Cp: per draft past a limit, and per whole volume
_LEAST_MOBILITY = 0.05

Network = MerchantSterns | SternNetwork


class PresentStern:
    """What every target for one hull at one draft shares."""

    def __init__(self, hull: Hull, draft: float, modes_version: int) -> None:
        self.hull = grid_of(hull)
        if problems := check(self.hull).problems:
            raise GeometryError(f"The hull has no valid loft to reshape. {' '.join(problems)}")
        self.flow = SternFlow(self.hull, draft)
        self.modes = SternModes(self.hull, draft, modes_version)
        moves = self.flow.moves(self.modes.shifts)
        self.swellings = self.flow.swellings(moves)
        size = np.array([self.hull.beam / 2, draft]) / self.hull.length
        self._features = features_of(self.flow, self.swellings, size)
        # Inside the flat of bottom, at a sternpost and at midship, the modes have faded out.
        self._has_faded = self.swellings.sum(axis=1) < _LEAST_MOBILITY * size[1]
        self._is_flat = self.flow.centres[:, 2] < (FLAT - 1) * size[1]
        normal, rows = fitting_equations(self.swellings, size[1], modes_version)
        self._to_modes = np.linalg.solve(normal, rows)
        # To meet the holds, an answer is corrected with the least change in pressure and fairness.
        effects = self.flow.jacobian(moves) / np.sqrt(len(moves))
        bends = merchant_sterns.STIFFNESS * unfairness(LAYOUTS[modes_version])
        self._metric = effects.T @ effects + bends.T @ bends

    def fixed_cells(self, held: list[str]) -> Array:
        """Where on the map (32, 16) the hull cannot move."""
        return (self._has_faded | (self._is_flat & ("bottom" in held))).reshape(SHAPE)

    def proposal(
        self,
        network: Network,
        target: SternPressure,
        holds: Holds,
        amounts: Array,
        achieved: SternPressure,
    ) -> Array | None:
        """The amounts nearest to the network's answer that keep the holds, if it has an answer.

        It goes on from `amounts`, whose map is `achieved`.
        """
        if isinstance(network, MerchantSterns):
            answer = network.answer(self._features, target.values - achieved.values, holds.is_held)
            amounts = amounts + self._to_modes @ answer
        elif sections := network.answer(target.values, self.hull, self.modes.draft):
            amounts = self.modes.through(sections)
        else:
            return None
        rates = _HOLD_WEIGHT * holds.rates(self.flow, self.swellings)
        limits = (_LIMIT_WEIGHT * part for part in holds.limits())
        return limited_minimum(self._metric + rates.T @ rates, -self._metric @ amounts, *limits)


# While a user paints, each stroke asks about the same hull.
present_stern = lru_cache(maxsize=1)(PresentStern)


def load_network(model: FilePath | None) -> Network:
    """The shipped network for merchant sterns, or either kind of network from a file."""
    if model is None:
        return merchant_sterns.shipped_merchant_sterns()
    if not isinstance(model, (str, PathLike)) or kind_of(Path(model)) != merchant_sterns.KIND:
        return load_stern_network(model)
    network = MerchantSterns(read_model(Path(model), merchant_sterns.KIND))
    if type(network.modes_version) is not int or network.modes_version not in LAYOUTS:
        raise ModelError(
            f"{Path(model).name} answers in stern modes of version {network.modes_version!r:.20}, "
            "which this release does not have. Update HullGAN."
        )
    try:
        features = np.zeros((merchant_sterns.FEATURES, *SHAPE))
        network.answer(features, np.ones(SHAPE), np.zeros(merchant_sterns.HELD)).reshape(SHAPE)
    except (KeyError, ValueError, IndexError) as error:
        raise ModelError(
            f"{Path(model).name} is damaged: its layers do not fit together."
        ) from error
    return network
