"""The network for any merchant stern: from its shape and a change of Cp to a change of shape.

The stern's own features gate layers that mix the map along the ship and around the girth. So, like
the flow's equations, it is one operator whose coefficients depend on the hull.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from ..analysis.flow.stern_pressure import SHAPE, SternFlow
from ..arguments import Array
from ..geometry.surface.grid import lengths, unit
from ..geometry.surface.stern_modes import LAYOUTS, bending
from .model_file import ModelFile, read_shipped
from .perceptron import silu

KIND = "stern-2"
MODES_VERSION = 3  # for a new network; a model file that names no version has version 2
FEATURES, HELD = 23, 2  # input planes: the stern's features, and flags for held volume and LCB
STIFFNESS = 1.5  # of its answers, as a multiple of `unfairness`
_SMOOTHING, _SMALLNESS = 0.02, 0.05  # in fitting the modes to the network's answer


def features_of(flow: SternFlow, swellings: Array, size: Array) -> Array:
    """The input planes (features, 32, 16). `size` is the half-beam and draft, over the length."""
    centres = flow.centres.reshape(*SHAPE, 3) / [0.25, *size]
    normals = unit(flow.area_vectors).reshape(*SHAPE, 3)
    along, around = (lengths(np.diff(flow.grid, axis=axis)) for axis in (0, 1))
    sides = [(along[:, 1:] + along[:, :-1]) / 0.03, (around[1:] + around[:-1]) / 0.015]
    planes = [
        *np.moveaxis((centres - [1.0, 0.5, -0.5]) * [1, 2, 2], -1, 0),
        *np.moveaxis(normals * [4, 2, 2], -1, 0),
        *np.moveaxis(4 * (flow.velocity + np.array([1.0, 0.0, 0.0])), -1, 0),
        *np.moveaxis(5 * np.gradient(normals, axis=0), -1, 0),
        *np.moveaxis(3 * np.gradient(normals[..., 1:], axis=1), -1, 0),
        *(2 * np.log(side + 0.05) for side in sides),
        5 * flow.pressure.values,
        2 * np.exp(-50 * np.maximum(1 - centres[..., 1], 0.0)),  # at the flat of side
        2 * swellings.sum(axis=1).reshape(SHAPE) / size[1],  # how far the modes can move it
        *(np.full(SHAPE, 3 * np.log(ratio)) for ratio in size / [0.075, 0.05]),
        np.broadcast_to(np.tanh(20 * np.abs(flow.grid[0, :, 1]).max()), SHAPE),  # a wet transom
        2 * np.exp(-50 * np.maximum(1 + centres[..., 2], 0.0)),  # at the flat of bottom
    ]
    return np.clip(planes, -5, 5).astype(np.float32)


def with_holds(features: Array, is_held: Array) -> Array:
    """Features (hulls, features, 32, 16) and flags (hulls, 2), as `forward` takes them."""
    flags = np.broadcast_to(2 * is_held[..., None, None], (len(features), HELD, *SHAPE))
    planes = np.concatenate([features, flags], axis=1, dtype=np.float32)
    return np.ascontiguousarray(planes.transpose(1, 2, 0, 3)[:, :, :, None])


def fitting_equations(swellings: Array, draft: float, version: int) -> tuple[Array, Array]:
    """N and R, such that N amounts = R answer. The draft is over the length."""
    rows, bends = swellings / draft, bending(LAYOUTS[version].counts)
    stiffness = _SMOOTHING * (bends.T @ bends + _SMALLNESS * np.eye(rows.shape[1]))
    return rows.T @ rows + stiffness, rows.T / draft


def forward(weights: dict[str, Any], features: Any, changes: Any, act: Callable[[Any], Any]) -> Any:
    """How far each cell should move outward, for changes with an RMS of 1. For NumPy or PyTorch.

    Arrays are (channels, 32, hulls, changes, 16), in which no layer needs a transposed copy.
    """

    def across_channels(name: str, values: Any) -> Any:
        flat = weights[name] @ values.reshape(len(values), -1)
        return flat.reshape(-1, *values.shape[1:])

    def across_the_map(name: str, values: Any) -> Any:
        along = weights[f"{name}_along"] @ values.reshape(len(values), SHAPE[0], -1)
        around = along.reshape(len(values), -1, SHAPE[1]) @ weights[f"{name}_around"]
        return around.reshape(values.shape)

    def blocks(prefix: str) -> list[str]:
        return [key[:-3] for key in weights if key.startswith(prefix) and key.endswith("_in")]

    stern = act(across_channels("features", features) + weights["places"])
    for name in blocks("stern"):
        mixed = across_the_map(name, across_channels(f"{name}_in", stern))
        stern = stern + across_channels(f"{name}_out", act(mixed))
    hidden = changes * across_channels("first", stern)
    for name in blocks("change"):
        before, after = (1 + across_channels(f"{name}_{gate}", stern) for gate in "ab")
        mixed = after * across_the_map(name, before * across_channels(f"{name}_in", hidden))
        # The flow is nearly linear in a change. A few nonlinear channels model the flat of side.
        bent = act(mixed[: weights[f"{name}_bent"].shape[1]])
        hidden = (
            hidden + across_channels(f"{name}_out", mixed) + across_channels(f"{name}_bent", bent)
        )
    return (hidden * across_channels("last", stern)).sum(0)


class MerchantSterns:
    passes = 2  # the second pass corrects the pressure error that the first leaves

    def __init__(self, model: ModelFile) -> None:
        self.metadata: dict[str, Any] = model.metadata
        self.modes_version = model.metadata.get("modes_version", 2)
        self._weights = model.arrays

    def answer(self, features: Array, change: Array, is_held: Array) -> Array:
        """How far each cell should move outward, over the length, for a change in Cp."""
        size = max(float(np.sqrt(np.mean(change**2))), 1e-12)
        scaled = (change / size).astype(np.float32)[None, :, None, None]
        known = self._weights["features"].shape[1] - HELD  # an older network knows fewer
        inputs = with_holds(features[None, :known], is_held[None])
        return size * forward(self._weights, inputs, scaled, silu).ravel()


@cache
def shipped_merchant_sterns() -> MerchantSterns:
    return MerchantSterns(read_shipped(KIND))
