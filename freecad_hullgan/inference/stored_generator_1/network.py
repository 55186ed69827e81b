"""The forward pass of version 1's generator, in NumPy. Its models are read, and no longer made."""

import numpy as np

from ...arguments import Array
from ..perceptron import perceptron
from .signature import SIGNATURE_SHAPE

SEED_SHAPE = (2, 4)
# Kernel size and stride of each transposed convolution; all have a padding of 1.
LAYERS = ((3, 1), (4, 2), (3, 2), (3, 2), (3, 2))
_BALL_RADIUS = 1.35  # over that of typical normal noise
_CENTRE_GAIN = 2.2  # noise for each unit of latent value, at the centre of the box


def noise_of(latent: Array) -> Array:
    """Map the latent box onto a ball in which the network's normal noise mostly lies.

    A corner of the box is 1.7 times as far out as a typical point. Squashed, it stays among the
    training hulls, while one slider moved from the centre gains reach.
    """
    radius = _BALL_RADIUS * np.sqrt(latent.shape[-1])
    norm = np.maximum(np.linalg.norm(latent, axis=-1, keepdims=True), 1e-12)
    return latent * radius * np.tanh(_CENTRE_GAIN * norm / radius) / norm


def _perceptron(weights: dict[str, Array], name: str, values: Array) -> Array | float:
    """The output of the named layers, or zero if the model lacks them."""
    return perceptron(weights, name, values) if f"{name}_0" in weights else 0.0


def transposed_convolution(images: Array, kernel: Array, stride: int) -> Array:
    """`images` is (in, rows, columns, count) and `kernel` is (size, size, in, out)."""
    depth, rows, columns, count = images.shape
    size, channels = kernel.shape[0], kernel.shape[-1]
    tall, wide = (rows - 1) * stride + 1, (columns - 1) * stride + 1
    result = np.zeros((channels, tall + size - 1, wide + size - 1, count), dtype=images.dtype)
    pixels = images.reshape(depth, -1)
    for i, j in np.ndindex(size, size):
        spread = (kernel[i, j].T @ pixels).reshape(channels, rows, columns, count)
        result[:, i : i + tall : stride, j : j + wide : stride] += spread
    return result[:, 1:-1, 1:-1]


def prepared(stored: dict[str, Array]) -> dict[str, Array]:
    """Double precision keeps a hull from depending on the batch that it was drawn in.

    The convolutions take most of the time, and keep the precision that they were stored in.
    """
    weights = {
        name: array if name.startswith(("kernel", "bias", "projection")) else array.astype(float)
        for name, array in stored.items()
    }
    return weights | {"stored_basis": stored["basis"]}


def generate(weights: dict[str, Array], latent: Array) -> Array:
    """Signature tensors (count, 3, 25, 57) for latent vectors (count, size)."""
    noise = noise_of(latent)
    codes = noise + _perceptron(weights, "mapping", noise)
    images = codes.astype(np.float32) @ weights["projection"] + weights["projection_bias"]
    images = np.ascontiguousarray(images.T).reshape(-1, *SEED_SHAPE, len(latent))
    for k, (_, stride) in enumerate(LAYERS):
        images = transposed_convolution(np.maximum(images, 0), weights[f"kernel_{k}"], stride)
        images = images + weights[f"bias_{k}"][:, None, None, None]
    raw = np.tanh(images).reshape(-1, len(latent))
    coefficients = (weights["stored_basis"] @ raw).T + _perceptron(weights, "dense", codes)
    faired = (coefficients * weights["gain"]) @ weights["basis"]
    return (faired * weights["scale"] + weights["mean"]).reshape(-1, *SIGNATURE_SHAPE)
