"""Ship-D's residual network in NumPy: from the ship modeller's parameters to its wave table.

The draft is an input, so the four drafts share the weights, and each hull gives four samples.
"""

from collections.abc import Sequence
from types import SimpleNamespace

import numpy as np

from ..analysis.resistance.wave_table import DRAFT_SHARES
from ..arguments import Array
from .model_file import ModelFile
from .perceptron import perceptron, silu

KIND = "surrogate"


def features(values: Array) -> Array:
    """The parameters, with the logarithms of beam and depth, in which drag is nearly linear."""
    return np.hstack([values, np.log(values[:, :2])])


def features_at_each_draft(values: Array, names: Sequence[str]) -> Array:
    """Inputs (rows, drafts, features): `features`, and the immersion of the main parts."""
    p = SimpleNamespace(**dict(zip(names, values.T[..., None], strict=True)))
    draft = DRAFT_SHARES * (1 + np.minimum(p.stern_sheer, 0.0) + p.keel_depth)  # in depths
    bulb, bulb_top = np.tanh(p.bulb_length / 0.01), p.bulb_top * p.draft_ratio
    chine = p.deadrise + p.chine_rise
    heights = (0.0, p.transom_height, p.keel_rise, bulb_top, p.deadrise, chine, p.draft_ratio)
    columns = [
        *features(values).T[..., None],
        *(bulb_top, bulb_top * p.bulb_centre, bulb, bulb * p.bulb_breadth, bulb * p.dome_depth),
        *(np.log(DRAFT_SHARES), np.log(draft * p.depth_ratio), draft - p.keel_depth),
        *(np.tanh(5 * (draft - p.keel_depth - height)) for height in heights),
    ]
    return np.stack(np.broadcast_arrays(*columns), axis=-1)


def log_wave_tables(model: ModelFile, values: Array) -> Array:
    """The common logarithm of Cw (rows, drafts, Froude numbers), for rows of parameter values."""
    weights, inputs = model.arrays, features_at_each_draft(values, model.metadata["parameters"])
    scaled = ((inputs - weights["mean"]) / weights["spread"]).astype(np.float32)
    hidden = perceptron(weights, "first", scaled.reshape(-1, inputs.shape[-1]))
    for k in range(model.metadata["blocks"]):
        level = hidden / np.sqrt(np.mean(hidden**2, axis=1, keepdims=True))
        gates, signals = np.split(perceptron(weights, f"into{k}", level), 2, axis=1)
        hidden = hidden + perceptron(weights, f"from{k}", silu(gates) * signals)
    return perceptron(weights, "last", hidden).reshape(len(values), len(DRAFT_SHARES), -1)
