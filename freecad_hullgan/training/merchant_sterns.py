"""Training the network for merchant sterns. It has no labels: the linearised flow scores it."""

from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

from ..analysis.flow.stern_pressure import SHAPE, SternPressure
from ..arguments import Array
from ..datasets.merchant_sterns import random_amounts, random_edit
from ..geometry.surface.stern_modes import LAYOUTS, overruns, unfairness
from ..inference.merchant_sterns import (
    FEATURES,
    HELD,
    KIND,
    MODES_VERSION,
    STIFFNESS,
    forward,
    with_holds,
)
from ..inference.model_file import ModelFile, digest_of, write_model
from ..progress import ProgressCallback
from .dense import Checkpoint, fit, tensor
from .soap import SOAP

_CHANNELS, _BENT, _STERN_BLOCKS, _CHANGE_BLOCKS = 32, 8, 3, 8
_HULLS_A_STEP, _CHANGES_A_HULL, _EDITS_A_HULL, _RATE = 4, 6, 4, 4e-3
_HELD_OUT = 0.05
_OVERRUN = 0.05  # the penalty in Cp, for each draft that a pole goes beyond its limit
_DRIFT = 1.0  # the penalty in Cp, for a unit of relative change in a held volume or LCB
_CHANCES_OF_HOLDS = np.array([0.5, 0.25])
_SMALLEST_CHANGE = 2e-4  # in Cp: a smaller one counts for less
_CELLS = SHAPE[0] * SHAPE[1]


def _mixing(name: str) -> dict[str, Tensor]:
    """Each channel starts by blurring the map over a reach of its own, along and around."""
    weights = {}
    for axis, count in zip(("along", "around"), SHAPE, strict=True):
        apart = (torch.arange(count)[:, None] - torch.arange(count)).abs()
        kernels = torch.exp(-apart / (0.2 * 25 ** torch.rand(_CHANNELS, 1, 1)))
        weights[f"{name}_{axis}"] = kernels / kernels.sum(dim=2, keepdim=True)
    return weights


def _first_weights() -> nn.ParameterDict:
    def layer(inputs: int = _CHANNELS, gain: float = 1.0) -> Tensor:
        return gain * torch.randn(_CHANNELS, inputs) / inputs**0.5

    weights = {
        "features": layer(FEATURES + HELD),
        "places": torch.ones(_CHANNELS, SHAPE[0], 1, 1, SHAPE[1]) / 2,
        "first": layer(),
        "last": layer(gain=0.01),
    }
    for name in (f"stern{k}" for k in range(_STERN_BLOCKS)):
        weights |= {f"{name}_in": layer(), f"{name}_out": layer(gain=0.3), **_mixing(name)}
    for name in (f"change{k}" for k in range(_CHANGE_BLOCKS)):
        weights |= {f"{name}_in": layer(), f"{name}_out": layer(gain=0.4), **_mixing(name)}
        weights |= {f"{name}_{gate}": layer(gain=0.1) for gate in "ab"}
        weights[f"{name}_bent"] = layer(_BENT, 0.1)
    return nn.ParameterDict(list(weights.items()))


class Judge:
    """Draws changes of pressure for some of the sterns, and scores a network's answers to them."""

    def __init__(self, data: dict[str, Array]) -> None:
        self._data = data
        self._penalties = tensor(STIFFNESS * unfairness(LAYOUTS[MODES_VERSION]).T)

    def _of(self, name: str, rows: Array) -> Tensor:
        return torch.from_numpy(self._data[name][rows]).float()

    def changes(self, rows: Array, edits: int, shapes: int, random: np.random.Generator) -> Tensor:
        """Changes in Cp (hulls, changes, cells): `edits` painted, and `shapes` from new shapes."""
        maps = [SternPressure(self._data["pressure"][k], self._data["x"][k]) for k in rows]
        painted = [[random_edit(pressure, random) for _ in range(edits)] for pressure in maps]
        amounts = np.array([[random_amounts(random) for _ in range(shapes)] for _ in rows])
        jacobians = self._of("jacobian", rows).mT
        reshaped = tensor(amounts).reshape(len(rows), shapes, jacobians.shape[1]) @ jacobians
        return torch.cat([tensor(np.array(painted)).reshape(len(rows), edits, _CELLS), reshaped], 1)

    def costs(
        self, weights: dict[str, Tensor], rows: Array, changes: Tensor, is_held: Array
    ) -> tuple[Tensor, ...]:
        """The mismatch after each answer, without and with penalties, over the mismatch before."""
        sizes = changes.square().mean(dim=2, keepdim=True).sqrt().clamp(min=1e-9)
        maps = (changes / sizes).unflatten(2, SHAPE).permute(2, 0, 1, 3)[None].contiguous()
        features = tensor(with_holds(self._data["features"][rows], is_held))
        answers = forward(weights, features, maps, nn.functional.silu)
        amounts = sizes * answers.permute(1, 2, 0, 3).flatten(2) @ self._of("fitting", rows).mT
        missed = (amounts @ self._of("jacobian", rows).mT - changes).square().mean(dim=2)
        penalties = (amounts @ self._penalties).square().sum(dim=2)
        penalties = penalties + _OVERRUN**2 * self._overruns(rows, amounts)
        drifts = amounts @ self._of("rates", rows).mT * tensor(is_held)[:, None]
        penalties = penalties + _DRIFT**2 * drifts.square().sum(dim=2)
        sizes = sizes[..., 0].clamp(min=_SMALLEST_CHANGE)
        return missed.sqrt() / sizes, (missed + penalties + 1e-14).sqrt() / sizes

    def _overruns(self, rows: Array, amounts: Tensor) -> Tensor:
        """The sum of the squares by which poles pass the beam, or the limits of a sound section."""
        net, directions = (self._of(name, rows)[:, None] for name in ("net", "directions"))
        amounts = amounts.unflatten(2, LAYOUTS[MODES_VERSION].counts)
        moved = torch.einsum(
            "hsi,hcij,hspj->hcsp", self._of("along", rows), amounts, self._of("around", rows)
        )
        shifts = moved[..., None] * directions
        to_the_beam = (self._of("half_beam", rows)[:, None, None, None] - net[..., 0]).relu()
        pairs = [*overruns(net, shifts), (shifts[..., 0], to_the_beam)]
        return torch.stack([(move - room).relu().square().sum((2, 3)) for move, room in pairs]).sum(
            0
        )

    def scores(self, model: ModelFile, rows: Array) -> dict[str, float]:
        """The median fall of the mismatch, with volume and LCB free."""
        weights = {name: tensor(array) for name, array in model.arrays.items()}
        random = np.random.default_rng(0)
        left = [
            self.costs(weights, row, self.changes(row, 10, 10, random), np.zeros((1, HELD)))[0]
            for row in rows[:, None]
        ]
        edits, shapes = (
            1 - float(mismatches.median()) for mismatches in torch.cat(left).chunk(2, dim=1)
        )
        return {"sterns": len(rows), "fall_for_edits": edits, "fall_for_shapes": shapes}


def held_out(data: dict[str, Array]) -> Array:
    count = len(data["pressure"])
    return np.arange(count - max(round(_HELD_OUT * count), 1), count)


def trained(
    data: dict[str, Array],
    steps: int,
    seed: int,
    progress: ProgressCallback | None = None,
    checkpoint: Checkpoint | None = None,
    edits: int = _EDITS_A_HULL,
) -> ModelFile:
    """`edits` of each hull's changes in a step are painted; the rest come from other shapes."""
    torch.manual_seed(seed)
    weights, judge, test_rows = _first_weights(), Judge(data), held_out(data)
    digest = digest_of(data["pressure"])

    def loss(rows: Tensor) -> Tensor:
        random = np.random.default_rng(int(torch.randint(2**62, ())))  # so a checkpoint has it
        changes = judge.changes(rows.numpy(), edits, _CHANGES_A_HULL - edits, random)
        is_held = random.random((len(rows), HELD)) < _CHANCES_OF_HOLDS
        # The logarithm keeps a rare stern with a bad panel from dominating the loss.
        return judge.costs(dict(weights), rows.numpy(), changes, is_held)[1].log1p().mean()

    chances = torch.ones(int(test_rows[0]))
    seconds = fit(
        weights,
        loss,
        chances,
        steps,
        _HULLS_A_STEP,
        _RATE,
        "Training",
        progress,
        checkpoint=checkpoint,
        data_hash=digest,
        steepest=0.5,
        method=SOAP,
    )
    metadata: dict[str, Any] = {
        "recipe": {"sterns": len(chances), "steps": steps},
        "modes_version": MODES_VERSION,
        "seed": seed,
        "data_hash": digest,
        "training_seconds": round(seconds),
    }
    model = ModelFile(metadata, {name: weight.detach().numpy() for name, weight in weights.items()})
    metadata["scores"] = judge.scores(model, test_rows)
    return model


def train_merchant_sterns(
    output: Path,
    data: dict[str, Array],
    steps: int,
    seed: int,
    progress: ProgressCallback | None = None,
    checkpoint: Checkpoint | None = None,
) -> dict[str, Any]:
    model = trained(data, steps, seed, progress, checkpoint)
    write_model(output, KIND, model.metadata, model.arrays)
    return model.metadata
