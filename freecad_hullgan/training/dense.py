"""What the smaller networks share: whitening, a supervised loop, and their weights for NumPy."""

import pickle
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

from ..arguments import Array
from ..errors import ModelError
from ..files import replacing
from ..progress import ProgressCallback, report

_WHITENING_SAMPLE = 20_000
CHECKPOINT_SECONDS = 20
_ADAMW = partial(torch.optim.AdamW, fused=True)


def tensor(values: Array) -> Tensor:
    return torch.tensor(np.asarray(values), dtype=torch.float32)


def whitening(values: Array) -> tuple[Array, Array]:
    """The mean, and the matrix that gives centred values a unit covariance where they vary."""
    mean = values.mean(axis=0)
    spread = np.maximum(values.std(axis=0), 1e-9)
    sample = (values - mean)[:_WHITENING_SAMPLE] / spread
    _, sizes, axes = np.linalg.svd(sample, full_matrices=False)
    varies = sizes > 1e-4 * sizes[0]
    return mean, (axes[varies] / sizes[varies, None]).T / spread[:, None] * len(sample) ** 0.5


def layer_weights(name: str, network: nn.Module) -> dict[str, Array]:
    """The arrays that inference/perceptron.py runs."""
    weights = {}
    for k, layer in enumerate(part for part in network.modules() if isinstance(part, nn.Linear)):
        weights[f"{name}_{k}"] = np.ascontiguousarray(layer.weight.detach().numpy().T)
        weights[f"{name}_bias_{k}"] = layer.bias.detach().numpy().copy()
    return weights


@dataclass(frozen=True)
class Checkpoint:
    """Where a training keeps its state until it ends, and whether it goes on from there."""

    folder: Path
    resume: bool = False

    @property
    def path(self) -> Path:
        return self.folder / "checkpoint.pt"

    def save(self, state: dict[str, Any]) -> None:
        with replacing(self.path) as stream:
            torch.save(state, stream)

    def restore(self, recipe: str, parts: dict[str, Any]) -> tuple[int, float]:
        """The steps that are done, and the seconds that they took."""
        if not (self.resume and self.path.exists()):
            return 0, 0.0
        try:
            state = torch.load(self.path, weights_only=True)
            if state.get("recipe") != recipe:
                raise ModelError(
                    f"The run in {self.folder} has other data, steps or seed. Leave out --resume, "
                    "or name another --run."
                )
            for name, part in parts.items():
                part.load_state_dict(state[name])
            torch.set_rng_state(state["random"])
        except (RuntimeError, KeyError, EOFError, OSError, pickle.UnpicklingError) as error:
            raise ModelError(
                f"{self.path} is damaged. Delete it to train from the start."
            ) from error
        return state["step"], state["seconds"]


def fit(
    network: nn.Module,
    loss_of: Callable[[Tensor], Tensor],
    chances: Tensor,
    steps: int,
    batch: int,
    rate: float,
    stage: str,
    progress: ProgressCallback | None,
    decay: float = 0.01,
    *,
    checkpoint: Checkpoint | None = None,
    data_hash: str = "",
    steepest: float | None = None,
    method: Callable[..., torch.optim.Optimizer] = _ADAMW,
) -> float:
    """Train for one cycle of the learning rate; return the seconds that it took.

    `loss_of` takes the indices of a batch, drawn by their `chances`. `steepest` limits the
    gradient's norm.
    """
    optimiser = method(network.parameters(), rate, weight_decay=decay)
    cycle = torch.optim.lr_scheduler.OneCycleLR(
        optimiser, rate, max(steps, 20) + 1, pct_start=0.1, final_div_factor=100
    )
    totals = chances.double().cumsum(0)
    parts: dict[str, Any] = {"network": network, "optimiser": optimiser, "cycle": cycle}
    recipe = f"{data_hash} {steps} {torch.initial_seed()}"
    done, seconds = checkpoint.restore(recipe, parts) if checkpoint else (0, 0.0)
    started = time.monotonic() - seconds
    for step in range(done + 1, steps + 1):
        loss = loss_of(
            torch.searchsorted(totals, torch.rand(batch, dtype=torch.double) * totals[-1])
        )
        optimiser.zero_grad()
        loss.backward()
        if steepest:
            nn.utils.clip_grad_norm_(network.parameters(), steepest, foreach=True)
        optimiser.step()
        cycle.step()
        if not np.isfinite(value := loss.item()):
            raise ModelError(f"Training diverged at step {step}.")
        if checkpoint and time.monotonic() - started > seconds + CHECKPOINT_SECONDS:
            seconds = time.monotonic() - started
            checkpoint.save(
                {name: part.state_dict() for name, part in parts.items()}
                | {"recipe": recipe, "step": step, "seconds": seconds}
                | {"random": torch.get_rng_state()}
            )
        report(progress, stage, step, steps, value)
    if checkpoint:
        checkpoint.path.unlink(missing_ok=True)
    return time.monotonic() - started
