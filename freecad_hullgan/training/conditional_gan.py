"""A conditional WGAN-GP, on any vectors that are labelled with drag and displacement.

The critic alone hardly ties a sample to its labels. So a regressor first learns the labels from the
samples, and the generator's loss includes the error in the labels predicted for its output.
"""

from collections.abc import Callable

import numpy as np
import torch
from torch import Tensor

from ..arguments import Array
from ..inference.conditional import NOISE
from ..progress import ProgressCallback, report
from .dense import fit, layer_weights, tensor, whitening
from .generator.networks import perceptron

_REGRESSED = 2  # the logarithms of Ct and of displacement come first, and that of speed next
_BATCH, _WIDTH, _LEARNING_RATE = 128, 128, 1e-3
_CRITIC_STEPS, _GRADIENT_PENALTY = 3, 10.0


def _trend(inputs: Array, outputs: Array) -> tuple[Array, Array, Array]:
    """The linear fit to whitened inputs: its offset, its matrix, and its residuals."""
    offset = outputs.mean(axis=0)
    matrix = np.linalg.lstsq(inputs, outputs - offset, rcond=None)[0]
    return offset, matrix, outputs - offset - inputs @ matrix


def _regressor(
    samples: Array, conditions: Array, steps: int, progress: ProgressCallback | None
) -> Callable[[Tensor, Tensor], Tensor]:
    """A trained function from samples and the other conditions to the labels."""
    known = np.column_stack([samples, conditions[:, _REGRESSED:]])
    mean, matrix = whitening(known)
    inputs = (known - mean) @ matrix
    offset, trend, rest = _trend(inputs, conditions[:, :_REGRESSED])
    network = perceptron(inputs.shape[1], 192, 192, 192, _REGRESSED)
    x, y, scale = tensor(inputs), tensor(rest), tensor(rest.std(axis=0))

    def loss(rows: Tensor) -> Tensor:
        return (network(x[rows]) * scale - y[rows]).abs().mean()

    fit(network, loss, torch.ones(len(x)), steps, 256, 4e-3, "Learning the labels", progress)
    network.requires_grad_(False)
    centre, whiten, base, linear = map(tensor, (mean, matrix, offset, trend))

    def labels(vectors: Tensor, others: Tensor) -> Tensor:
        standard = (torch.cat([vectors, others], dim=1) - centre) @ whiten
        return base + standard @ linear + network(standard) * scale

    return labels


def train_conditional_gan(
    samples: Array,
    conditions: Array,
    steps: int,
    seed: int,
    label_weight: float = 45.0,
    progress: ProgressCallback | None = None,
) -> dict[str, Array]:
    """The weights for inference/conditional.py. A `label_weight` of 0 is the paper's training."""
    torch.manual_seed(seed)
    mean, matrix = whitening(conditions)
    standard = (conditions - mean) @ matrix
    offset, trend, rest = _trend(standard, samples)
    spread = rest.std(axis=0) + 1e-9
    regressor = _regressor(samples, conditions, 3 * steps, progress) if label_weight else None
    inputs, real, asked = tensor(standard), tensor(rest / spread), tensor(conditions)
    trends, scale = tensor(samples - rest), tensor(spread)
    generator = perceptron(inputs.shape[1] + NOISE, _WIDTH, _WIDTH, _WIDTH, real.shape[1])
    critic = perceptron(inputs.shape[1] + real.shape[1], _WIDTH, _WIDTH, _WIDTH, 1)
    generator_optimiser, critic_optimiser = (
        torch.optim.Adam(n.parameters(), _LEARNING_RATE, (0.5, 0.9), fused=True)
        for n in (generator, critic)
    )

    def drawn() -> tuple[Tensor, Tensor]:
        rows = torch.randint(len(real), (_BATCH,))
        return rows, generator(torch.cat([inputs[rows], torch.randn(_BATCH, NOISE)], dim=1))

    def score(rows: Tensor, vectors: Tensor) -> Tensor:
        return critic(torch.cat([inputs[rows], vectors], dim=1))

    for step in range(steps):
        for optimiser in (generator_optimiser, critic_optimiser):
            optimiser.param_groups[0]["lr"] = _LEARNING_RATE * min(1.0, 1.5 * (1 - step / steps))
        for _ in range(_CRITIC_STEPS):
            with torch.no_grad():
                rows, fake = drawn()
            between = torch.lerp(real[rows], fake, torch.rand(_BATCH, 1)).requires_grad_()
            (gradient,) = torch.autograd.grad(
                score(rows, between).sum(), between, create_graph=True
            )
            wasserstein = (score(rows, real[rows]) - score(rows, fake)).mean()
            critic_optimiser.zero_grad()
            penalty = (gradient.norm(dim=1) - 1).square().mean()
            (_GRADIENT_PENALTY * penalty - wasserstein).backward()
            critic_optimiser.step()
        rows, fake = drawn()
        loss = -score(rows, fake).mean()
        if regressor:
            predicted = regressor(trends[rows] + fake * scale, asked[rows, _REGRESSED:])
            loss = loss + label_weight * (predicted - asked[rows, :_REGRESSED]).abs().mean()
        generator_optimiser.zero_grad()
        loss.backward()
        generator_optimiser.step()
        report(progress, "Training", step + 1, steps, wasserstein.item())
    return layer_weights("generator", generator) | {
        "condition_mean": mean,
        "condition_whitening": matrix,
        "trend_offset": offset,
        "trend": trend,
        "spread": spread,
    }
