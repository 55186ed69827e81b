"""Ships that the conditional GAN proposes for a drag coefficient, displacement, speed and type."""

from functools import cache
from typing import Any

import numpy as np

from ..analysis.hydrostatics.wetted_grids import WettedGrids
from ..arguments import Array
from ..errors import ModelError
from ..inference.conditional import KIND, NOISE, generate
from ..inference.model_file import ModelFile, read_shipped
from ..inference.typed_model import FORM
from ..spaces.generator.loading import newest_generator
from ..spaces.generator.typed import SAMPLE_SPREAD, TypedGenerator

LABELS = 3  # the logarithms of Ct, kilograms and m/s; after them, conditions give the ship's type
_NEIGHBOURS, _NEIGHBOURS_OF_A_TYPE = 60, 20
_LIKENESS = np.array([0.1, 0.5, 0.1])  # the scale of each label, in a distance between ships
_FARTHEST = 4 * _LIKENESS  # how far a label may be from a training ship's


def ships_of(
    generator: TypedGenerator, kinds: Array, samples: Array, random: np.random.Generator
) -> tuple[Array, Array, Array]:
    """The generator's values, grids in metres and drafts.

    A sample is the six form settings, and then the logarithms of Lwl, Bwl / Lwl and T / Lwl.
    """
    values = generator.model.random_values(kinds, random, SAMPLE_SPREAD)
    values[:, FORM] = np.clip(samples[:, :-3], -1.0, 1.0)
    sizes = np.exp(samples[:, -3:] + samples[:, -3, None] * [0, 1, 1])
    grids, drafts = generator.model.drawn(values)
    natural = WettedGrids.of(grids, drafts)
    factors = sizes / np.column_stack([natural.length, natural.beam, drafts])
    return values, grids * factors[:, None, None], sizes[:, 2]


class ConditionalGenerator:
    """Conditions are the logarithms of Ct, kilograms and m/s, and then a 1 for the ship's type."""

    def __init__(self, model: ModelFile) -> None:
        self.metadata: dict[str, Any] = model.metadata
        self.ship_types: list[str] = model.metadata["ship_types"]
        self.generator, self._weights = newest_generator(), model.arrays
        if self.generator.model_id != model.metadata["generator"]:
            raise ModelError("The conditional model was trained for another generator.")

    def conditions(
        self, asked: Array, ship_type: int | None, count: int, random: np.random.Generator
    ) -> Array:
        """Labels that are not asked (NaN, or None) come from the most similar training ships.

        A request far outside the training data is clipped, since the network cannot extrapolate.
        """
        examples = self._weights["examples"]
        examples = examples if ship_type is None else examples[examples[:, LABELS] == ship_type]
        distances = np.nansum(((examples[:, :LABELS] - asked) / _LIKENESS) ** 2, axis=1)
        nearest = np.argsort(distances)[
            : _NEIGHBOURS if ship_type is None else _NEIGHBOURS_OF_A_TYPE
        ]
        similar = examples[random.choice(nearest, count)]
        labels = np.where(np.isnan(asked), similar[:, :LABELS], asked)
        labels = np.clip(labels, similar[:, :LABELS] - _FARTHEST, similar[:, :LABELS] + _FARTHEST)
        return np.hstack([labels, np.eye(len(self.ship_types))[similar[:, LABELS].astype(int)]])

    def ships(self, conditions: Array, random: np.random.Generator) -> tuple[Array, Array, Array]:
        noise = random.standard_normal((len(conditions), NOISE))
        samples, kinds = (
            generate(self._weights, conditions, noise),
            conditions[:, LABELS:].argmax(1),
        )
        return ships_of(self.generator, kinds, samples, random)


@cache
def load_conditional() -> ConditionalGenerator:
    return ConditionalGenerator(read_shipped(KIND))
