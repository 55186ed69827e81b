"""The multi-task CNN in NumPy: from a stern's pressure map to its sections' control points."""

import os
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..analysis.flow.stern_pressure import SHAPE
from ..arguments import Array, FilePath
from ..errors import InputError, ModelError
from ..geometry.hull import SectionHull
from ..geometry.surface.stern_sections import SternSections, offset_errors
from .model_file import ModelFile, read_model, shipped_path
from .perceptron import silu

KIND = "stern"
STRIDES = (1, 2, 2)  # of the 3 × 3 convolutions that the sections share
_FARTHEST = 3  # from the parent's stern, in RMS distances of the training sterns
_ALIKE = 0.04  # how far a hull's proportions may be from the parent's


class SternNetwork:
    modes_version = 2  # of the bumps that are fitted to its sections
    passes = 1

    def __init__(self, model: ModelFile) -> None:
        self.metadata: dict[str, Any] = model.metadata
        self._weights, self.draft = model.arrays, float(model.metadata["draft"])
        self.parent = SectionHull(model.arrays["parent"], creases=model.metadata["creases"])
        self._sections = SternSections.of(self.parent, self.draft)

    def control_points(self, maps: Array) -> Array:
        """Control points (count, 14, 23, 2) at the parent's size, for maps (count, 32, 16)."""
        weights = self._weights
        images = ((maps - weights["map_mean"]) / weights["map_spread"])[:, None]
        for k, stride in enumerate(STRIDES):
            padded = np.pad(images, ((0, 0), (0, 0), (1, 1), (1, 1)))
            patches = sliding_window_view(padded, (1, 1, 3, 3))[:, :, ::stride, ::stride, 0, 0]
            images = np.einsum("ncyxij,ocij->noyx", patches, weights[f"kernel_{k}"], optimize=True)
            images = silu(images + weights[f"bias_{k}"][:, None, None])
        hidden = silu(images.reshape(len(maps), -1) @ weights["hidden"] + weights["hidden_bias"])
        heads = (hidden @ weights["output"] + weights["output_bias"]).swapaxes(0, 1)
        return weights["mean"] + heads.reshape(len(maps), *weights["mean"].shape)

    def answer(self, values: Array, hull: SectionHull, draft: float) -> SternSections | None:
        """The sections for a map, at the hull's size; None if the hull is not in its range."""
        scale = np.array([hull.beam / self.parent.beam, draft / self.draft])
        if np.abs(scale * self.parent.length / hull.length - 1).max() > _ALIKE:
            return None
        present = SternSections.of(hull, draft, self._sections.curved)
        apart = offset_errors(
            replace(present, control_points=present.control_points / scale), self._sections
        )
        if np.sqrt(np.mean(apart**2)) > _FARTHEST * self.metadata["scores"]["mean_stern_rmse"]:
            return None
        return replace(present, control_points=self.control_points(values[None])[0] * scale)


def load_stern_network(path: FilePath | None = None) -> SternNetwork:
    if path is None:
        return _shipped()
    if not isinstance(path, (str, os.PathLike)):
        raise InputError(f"model must name a model file, not {path!r}.")
    model = read_model(Path(path), KIND)
    try:
        network = SternNetwork(model)
        network.answer(np.zeros(SHAPE), network.parent, network.draft)
    except (KeyError, ValueError, IndexError, TypeError) as error:
        raise ModelError(
            f"{Path(path).name} is damaged: its layers do not fit together."
        ) from error
    return network


@cache
def _shipped() -> SternNetwork:
    return load_stern_network(shipped_path(KIND))
