"""A generator of version 1. It is kept only so that stored hulls and models still open."""

from collections.abc import Mapping

import numpy as np

from ...arguments import Array, Range
from ...errors import InputError
from ...inference.model_file import ModelFile
from ...inference.stored_generator_1.network import generate, prepared
from ...inference.stored_generator_1.signature import sections_from
from ..space import DesignSpace, Parameter
from .space import Generator

_NOT_STEERED = (
    "A generator of version 1 takes no ship type or form. Use load_generator(), or train your "
    "fleet's model again."
)


class StoredGenerator(Generator):
    batch = 64

    def __init__(self, model: ModelFile) -> None:
        super().__init__(model)
        self._weights = prepared(model.arrays)
        self.parameters = tuple(
            Parameter(f"latent_{k + 1:02d}", -1.0, 1.0, 0.0, "Latent", f"Latent value {k + 1}")
            for k in range(len(self._weights["projection"]))
        )

    @property
    def presets(self) -> dict[str, dict[str, float]]:
        names = [parameter.name for parameter in self.parameters]
        stored = self.metadata.get("presets", {})
        return {ship: dict(zip(names, values, strict=True)) for ship, values in stored.items()}

    def steered(
        self, ship_type: str | None = None, form: Mapping[str, float] | None = None
    ) -> DesignSpace:
        if ship_type is not None or form:
            raise InputError(_NOT_STEERED)
        return self

    def form_ranges(
        self, ship_type: str, form: Mapping[str, float] | None = None
    ) -> dict[str, Range]:
        raise InputError(_NOT_STEERED)

    def _sections(self, values: Array) -> Array:
        signatures = generate(self._weights, values)
        starts = range(0, len(values), DesignSpace.batch)
        return np.concatenate(
            [sections_from(signatures[k : k + DesignSpace.batch]) for k in starts]
        )
