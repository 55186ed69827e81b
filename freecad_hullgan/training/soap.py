"""SOAP (Vyas and others, 2024): Adam's steps, taken along the principal axes of the gradients.

A network that inverts the flow has directions that are far stiffer than others, and no single
weight lies along them.
"""

from collections.abc import Iterable
from typing import Any

import torch
from torch import Tensor

_STEPS_BETWEEN_AXES = 10
_TINY = 1e-12


def _turned(values: Tensor, axes: list[Tensor]) -> Tensor:
    """The values with a matrix applied along each dimension in turn."""
    shape = values.shape
    for matrix in axes:
        values = values.reshape(len(matrix), -1).T @ matrix
    return values.reshape(shape)


class SOAP(torch.optim.Optimizer):
    def __init__(self, weights: Iterable[Tensor], lr: float, weight_decay: float = 0.0) -> None:
        super().__init__(weights, {"lr": lr, "betas": (0.9, 0.99), "weight_decay": weight_decay})

    @torch.no_grad()
    def step(self, closure: Any = None) -> Any:
        for group in self.param_groups:
            for weight in group["params"]:
                change = self._change(self.state[weight], weight.grad.squeeze(), *group["betas"])
                weight -= group["lr"] * (change.view_as(weight) + group["weight_decay"] * weight)

    def _change(
        self, state: dict[str, Any], gradient: Tensor, first: float, second: float
    ) -> Tensor:
        if not state:
            state |= {name: torch.zeros_like(gradient) for name in ("mean", "square")}
            state |= {"steps": 0, "spreads": [torch.zeros(n, n) for n in gradient.shape]}
        for dimension, spread in enumerate(state["spreads"]):
            rows = gradient.movedim(dimension, 0).reshape(len(spread), -1)
            spread.addmm_(rows, rows.T, beta=second, alpha=1 - second)
        if state["steps"] % _STEPS_BETWEEN_AXES == 0:
            # The axes come sorted, so each keeps its mean square while it turns.
            state["axes"] = [
                torch.linalg.eigh(spread.double())[1].float() for spread in state["spreads"]
            ]
        state["steps"] += 1
        axes, steps = state["axes"], state["steps"]
        state["mean"].lerp_(gradient, 1 - first)
        state["square"].lerp_(_turned(gradient, axes).square(), 1 - second)
        size = (state["square"] / (1 - second**steps)).sqrt() + _TINY
        along_the_axes = _turned(state["mean"], axes) / ((1 - first**steps) * size)
        return _turned(along_the_axes.clamp(-1, 1), [matrix.T for matrix in axes])
