"""Where training hulls come from: the ship modeller, or a user's fleet."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from ...arguments import Array
from ...datasets.typed_ships import typed_parameters
from ...geometry.surface.bspline import Creases
from ...spaces.ship.parameters import by_name
from ...spaces.ship.presets import MERCHANT_SHIPS, PRESETS
from ...spaces.ship.rows import CREASES
from ...spaces.ship.space import ship_space


class TrainingHulls(ABC):
    """`names` are its ship types. With `shares_basis`, one fairing basis serves them all."""

    names: tuple[str, ...]
    creases: Creases = ()
    shares_basis = False

    @abstractmethod
    def draw(self, kind: int, count: int, random: np.random.Generator) -> tuple[Array, Array]:
        """Grids of version 2 and of length 1, and their design drafts."""

    def traits(self, kind: int) -> dict[str, Any]:
        """What a model's metadata tells its last layer about a type."""
        return {"name": self.names[kind], "flats": False, "smooth_rows": []}


class ModellerShips(TrainingHulls):
    """The source of the shipped model's hulls."""

    names, creases = tuple(PRESETS), CREASES

    def draw(self, kind: int, count: int, random: np.random.Generator) -> tuple[Array, Array]:
        values = typed_parameters(self.names[kind], count, random)
        grids, p = ship_space(2).sections(values), by_name(values, 2)
        return grids, grids[:, 0, -1, 2] - p.depth_ratio * (1 + p.stern_sheer - p.draft_ratio)

    def traits(self, kind: int) -> dict[str, Any]:
        preset = PRESETS[self.names[kind]]
        are_smooth = preset["bilge_radius"] > 0, preset["knuckle"] == 0
        return super().traits(kind) | {
            "flats": self.names[kind] in MERCHANT_SHIPS,
            "smooth_rows": [row for row, smooth in zip(CREASES, are_smooth, strict=True) if smooth],
        }
