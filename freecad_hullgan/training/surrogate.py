"""Training Ship-D's residual network on a data set of the ship modeller's hulls."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from ..arguments import Array
from ..datasets.building import read_columns, read_manifest
from ..errors import InputError
from ..inference.model_file import ModelFile, digest_of, write_model
from ..inference.surrogate import KIND, features_at_each_draft, log_wave_tables
from ..progress import ProgressCallback
from ..spaces.ship.parameters import VERSIONS
from .dense import Checkpoint, fit, layer_weights, tensor

_WIDTH, _BLOCKS, _BATCH, _RATE = 128, 4, 256, 4e-3
_HELD_OUT, _DECAY = 0.1, 0.25
# In log Cw, by whether hulls are uniform. The loss is square below it, and linear above.
_USUAL_ERROR = {False: 0.02, True: 0.15}
_UPSAMPLING = 4  # for hulls more than a standard deviation below the mean drag, as in the paper


class _Network(nn.Module):
    def __init__(self, inputs: int, outputs: int) -> None:
        super().__init__()
        self.first, self.last = nn.Linear(inputs, _WIDTH), nn.Linear(_WIDTH, outputs)
        self.into = nn.ModuleList(nn.Linear(_WIDTH, 2 * _WIDTH) for _ in range(_BLOCKS))
        self.back = nn.ModuleList(nn.Linear(_WIDTH, _WIDTH) for _ in range(_BLOCKS))

    def forward(self, inputs: Tensor) -> Tensor:
        hidden = self.first(inputs)
        for into, back in zip(self.into, self.back, strict=True):
            level = hidden * hidden.square().mean(dim=1, keepdim=True).rsqrt()
            gates, signals = into(level).chunk(2, dim=1)
            hidden = hidden + back(nn.functional.silu(gates) * signals)
        return self.last(hidden)


def r_squared(predicted: Array, wanted: Array) -> dict[str, float]:
    """R² over all 32 values together, and for each on its own, where speed explains nothing."""
    errors = ((predicted - wanted) ** 2).reshape(len(wanted), -1).mean(axis=0)
    by_condition = 1 - errors / wanted.reshape(len(wanted), -1).var(axis=0)
    return {
        "r2": float(1 - errors.mean() / wanted.var()),
        "mean_r2_by_condition": float(by_condition.mean()),
        "worst_r2_by_condition": float(by_condition.min()),
        "median_error": float(10 ** np.median(np.abs(predicted - wanted)) - 1),
    }


class Tables(NamedTuple):
    """Hulls of the ship modeller, and the common logarithms of their wave tables."""

    values: Array
    logs: Array
    is_uniform: bool = False

    def split(self) -> tuple["Tables", "Tables"]:
        """The tables to learn from, and the last tenth, which is held out."""
        count = len(self.values) - max(round(_HELD_OUT * len(self.values)), 2)
        learnt, held_out = (
            Tables(self.values[k], self.logs[k], self.is_uniform) for k in np.s_[:count, count:]
        )
        return learnt, held_out


def read_tables(datasets: Sequence[Path]) -> dict[str, Tables]:
    """The tables by kind: "near_presets" and "uniform", where there are any."""
    manifests = [read_manifest(folder) for folder in datasets]
    if any(manifest.get("space") != "ship" for manifest in manifests):
        raise InputError("The surrogate needs a data set of the ship modeller: --space ship.")
    if len({manifest.get("model_id") for manifest in manifests}) > 1:
        raise InputError(
            "The data sets are of two versions of the ship modeller. Give those of one."
        )
    kinds: dict[str, list[list[Array]]] = {}
    for folder, manifest in zip(datasets, manifests, strict=True):
        columns = read_columns(folder, "parameters", "wave_coefficients")
        kinds.setdefault("uniform" if manifest["uniform"] else "near_presets", []).append(columns)
    joined = {kind: map(np.concatenate, zip(*sets, strict=True)) for kind, sets in kinds.items()}
    return {
        kind: Tables(values, np.log10(tables), kind == "uniform")
        for kind, (values, tables) in joined.items()
    }


def trained(
    learnt: Sequence[Tables],
    steps: int,
    seed: int,
    progress: ProgressCallback | None = None,
    checkpoint: Checkpoint | None = None,
) -> ModelFile:
    values = np.concatenate([tables.values for tables in learnt])
    logs = np.concatenate([tables.logs for tables in learnt])
    usual = [np.full(tables.logs.shape[:2], _USUAL_ERROR[tables.is_uniform]) for tables in learnt]
    scales = tensor(np.concatenate(usual).reshape(-1, 1))
    version = next(k for k, parameters in VERSIONS.items() if len(parameters) == values.shape[1])
    names = [p.name for p in VERSIONS[version]]
    inputs, targets = np.concatenate(features_at_each_draft(values, names)), np.concatenate(logs)
    mean, spread, centre = inputs.mean(axis=0), inputs.std(axis=0) + 1e-6, targets.mean(axis=0)
    x, y, drag = tensor((inputs - mean) / spread), tensor(targets - centre), logs.mean(axis=(1, 2))
    chances = tensor(
        np.where(drag < drag.mean() - drag.std(), _UPSAMPLING, 1).repeat(logs.shape[1])
    )

    torch.manual_seed(seed)
    network, digest = _Network(x.shape[1], y.shape[1]), digest_of(values)

    def loss(rows: Tensor) -> Tensor:
        errors = network(x[rows]) - y[rows]
        return (errors**2 + scales[rows] ** 2).sqrt().mean()

    seconds = fit(
        network,
        loss,
        chances,
        steps,
        _BATCH,
        _RATE,
        "Training",
        progress,
        _DECAY,
        checkpoint=checkpoint,
        data_hash=digest,
    )
    arrays = {"mean": mean, "spread": spread, **layer_weights("first", network.first)}
    for k, (into, back) in enumerate(zip(network.into, network.back, strict=True)):
        arrays |= layer_weights(f"into{k}", into) | layer_weights(f"from{k}", back)
    arrays |= layer_weights("last", network.last)
    arrays["last_bias_0"] = arrays["last_bias_0"] + centre
    metadata = {
        "blocks": _BLOCKS,
        "modeller_version": version,
        "parameters": names,
        "recipe": {"hulls": len(values), "steps": steps},
        "seed": seed,
        "data_hash": digest,
        "training_seconds": round(seconds),
    }
    return ModelFile(metadata, arrays)


def scores_of(model: ModelFile, held_out: Tables) -> dict[str, float]:
    return {
        "hulls": len(held_out.values),
        **r_squared(log_wave_tables(model, held_out.values), held_out.logs),
    }


def train_surrogate(
    output: Path,
    dataset: Path | Sequence[Path],
    steps: int,
    seed: int,
    progress: ProgressCallback | None = None,
    checkpoint: Checkpoint | None = None,
) -> dict[str, Any]:
    """The scores are on the held-out hulls near the presets; those on uniform ones stand apart."""
    kinds = read_tables([dataset] if isinstance(dataset, Path) else dataset)
    parts = {kind: tables.split() for kind, tables in kinds.items()}
    model = trained([learnt for learnt, _ in parts.values()], steps, seed, progress, checkpoint)
    scores: dict[str, Any] = {
        kind: scores_of(model, held_out) for kind, (_, held_out) in parts.items()
    }
    metadata = model.metadata | {"scores": scores.pop("near_presets", {}) | scores}
    write_model(output, KIND, metadata, model.arrays)
    return metadata
