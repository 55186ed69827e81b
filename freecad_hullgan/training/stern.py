"""Training the stern's multi-task CNN: shared convolutions, and a head for each section."""

from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

from ..analysis.flow.stern_pressure import SHAPE
from ..arguments import Array, listed
from ..datasets.sterns import SternSet
from ..geometry.surface.stern_sections import FRAMES, SternSections, offset_errors
from ..inference.model_file import ModelFile, digest_of, write_model
from ..inference.stern_network import KIND, STRIDES, SternNetwork
from ..progress import ProgressCallback
from .dense import Checkpoint, fit, tensor

_CHANNELS, _HIDDEN = (1, 12, 16, 12), 48
_HELD_OUT = 0.12


class Network(nn.Module):
    """With one head it is the single-task network, which is given as many hidden units."""

    def __init__(self, heads: int, outputs: int) -> None:
        super().__init__()
        self.convolutions = nn.ModuleList(
            nn.Conv2d(before, after, 3, stride, padding=1)
            for (before, after), stride in zip(pairwise(_CHANNELS), STRIDES, strict=True)
        )
        features = _CHANNELS[-1] * int(np.prod(SHAPE) / np.prod(STRIDES) ** 2)
        hidden = _HIDDEN * len(FRAMES) // heads
        self.hidden = nn.Parameter(torch.randn(heads, features, hidden) / features**0.5)
        self.hidden_bias = nn.Parameter(torch.zeros(heads, 1, hidden))
        self.output = nn.Parameter(torch.zeros(heads, hidden, outputs // heads))
        self.output_bias = nn.Parameter(torch.zeros(heads, 1, outputs // heads))

    def shared(self, maps: Tensor) -> Tensor:
        images = maps[:, None]
        for convolution in self.convolutions:
            images = nn.functional.silu(convolution(images))
        return images

    def units(self, features: Tensor) -> Tensor:
        return nn.functional.silu(features.flatten(1) @ self.hidden + self.hidden_bias)

    def heads(self, features: Tensor) -> Tensor:
        return (self.units(features) @ self.output + self.output_bias).transpose(0, 1).flatten(1)

    def forward(self, maps: Tensor) -> Tensor:
        return self.heads(self.shared(maps))


def trained(
    data: SternSet,
    heads: int,
    steps: int,
    seed: int,
    progress: ProgressCallback | None = None,
    checkpoint: Checkpoint | None = None,
) -> tuple[Network, ModelFile]:
    """The last part of the set is held out, and gives the scores in the model's metadata."""
    count = len(data.maps) - max(round(_HELD_OUT * len(data.maps)), 2)
    maps, points = data.maps[:count], data.control_points[:count]
    arrays = {
        "map_mean": maps.mean(axis=0),
        "map_spread": maps.std(axis=0) + 0.2 * maps.std(axis=0).mean(),
    }
    arrays |= {"mean": points.mean(axis=0), "parent": data.parent.sections}
    spread = float((points - arrays["mean"]).std())
    x = tensor((maps - arrays["map_mean"]) / arrays["map_spread"])
    y = tensor((points - arrays["mean"]) / spread).flatten(1)
    torch.manual_seed(seed)
    network, digest = Network(heads, y.shape[1]), digest_of(data.maps)

    def loss(rows: Tensor) -> Tensor:
        return (network(x[rows]) - y[rows]).square().mean()

    seconds = fit(
        network,
        loss,
        torch.ones(count),
        steps,
        32,
        4e-3,
        "Training",
        progress,
        checkpoint=checkpoint,
        data_hash=digest,
    )
    state = {name: value.numpy() for name, value in network.state_dict().items()}
    for k in range(len(STRIDES)):
        arrays |= {
            f"kernel_{k}": state[f"convolutions.{k}.weight"],
            f"bias_{k}": state[f"convolutions.{k}.bias"],
        }
    arrays |= {name: state[name] for name in ("hidden", "hidden_bias")}
    arrays |= {name: state[name] * np.float32(spread) for name in ("output", "output_bias")}
    metadata: dict[str, Any] = {
        "draft": data.draft,
        "creases": list(data.parent.creases),
        "seed": seed,
        "recipe": {"variations": len(data.maps), "steps": steps},
        "data_hash": digest,
        "training_seconds": round(seconds),
    }
    predicted = SternNetwork(ModelFile(metadata, arrays)).control_points(data.maps[count:])
    errors = _errors(data, predicted, data.control_points[count:])
    by_mean = _errors(
        data, np.broadcast_to(arrays["mean"], predicted.shape), data.control_points[count:]
    )
    metadata["scores"] = {
        "sterns": len(predicted),
        "rmse": float(np.sqrt(errors.mean())),
        "mean_stern_rmse": float(np.sqrt(by_mean.mean())),
        "rmse_by_section": listed(np.sqrt(errors).round(5)),
        "mean_stern_rmse_by_section": listed(np.sqrt(by_mean).round(5)),
    }
    return network, ModelFile(metadata, arrays)


def _errors(data: SternSet, predicted: Array, wanted: Array) -> Array:
    """The mean squared distance of the offsets from the true sections, for each section."""
    like = SternSections.of(data.parent, data.draft)
    pairs = [
        (replace(like, control_points=a), replace(like, control_points=b))
        for a, b in zip(predicted, wanted, strict=True)
    ]
    return np.mean([offset_errors(*pair) ** 2 for pair in pairs], axis=(0, 2))


def train_stern(
    output: Path,
    data: SternSet,
    steps: int,
    seed: int,
    progress: ProgressCallback | None = None,
    checkpoint: Checkpoint | None = None,
) -> dict[str, Any]:
    _, model = trained(data, data.control_points.shape[1], steps, seed, progress, checkpoint)
    write_model(output, KIND, model.metadata, model.arrays)
    return model.metadata
