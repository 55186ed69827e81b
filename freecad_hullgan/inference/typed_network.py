"""Version 2's forward pass in NumPy. training/generator/networks.py has the same one in torch.

A ship type, its form and noise become a code. Dense layers and three transposed convolutions turn
that into a coarse picture of how the hull departs from its type's mean. The fixed fairing layer
reads the type's principal components from the picture, and sums them into a control net.
"""

from dataclasses import dataclass

import numpy as np

from ..arguments import Array
from ..geometry.surface.grid import SHAPES

NET_SHAPE = (3, *SHAPES[2][:2])
SEED_SHAPE, CONVOLUTIONS = (3, 2), 3  # each has a kernel of 4, a stride of 2 and a padding of 1
PICTURE_SHAPE = (3, 24, 16)
PROPORTIONS = 3  # the logarithms of beam and depth over length, and the draft over the depth
# A row is a net in the unit box, then its proportions, each times a weight. Ships are long.
WEIGHTS = np.concatenate([np.repeat([8, 1, 1], np.prod(NET_SHAPE[1:])), [4, 4, 10]]).astype("f")
_AT_ONCE = 64  # pictures


def _silu(values: Array) -> Array:
    divisor = np.exp(np.minimum(-values, 80))
    divisor += 1
    return np.divide(values, divisor, out=divisor)


def _by_windows(kernel: Array) -> Array:
    """A kernel (4, 4, in, out), as a map from each 2 × 2 window to the four pixels between them."""
    taps = kernel.reshape(2, 2, 2, 2, *kernel.shape[2:])[::-1, :, ::-1]
    return taps.transpose(5, 1, 3, 0, 2, 4).reshape(4 * kernel.shape[3], -1)


def _doubled(images: Array, kernel: Array, bias: Array) -> Array:
    """The transposed convolution of images (in, rows, columns, count), in one product."""
    depth, rows, columns, count = images.shape
    windows = np.zeros((2, 2, depth, rows + 1, columns + 1, count), images.dtype)
    for i, j in np.ndindex(2, 2):
        windows[i, j, :, 1 - i : rows + 1 - i, 1 - j : columns + 1 - j] = images
    pixels = (kernel @ windows.reshape(4 * depth, -1)).reshape(-1, 2, 2, *windows.shape[3:])
    woven = pixels.transpose(0, 3, 1, 4, 2, 5).reshape(len(bias), 2 * rows + 2, -1, count)
    return woven[:, 1:-1, 1:-1] + bias[:, None, None, None]


@dataclass(frozen=True, eq=False)
class TypedNetwork:
    """`weights` are in single precision. A type's basis is its number modulo the bases' count."""

    weights: dict[str, Array]

    @classmethod
    def of(cls, stored: dict[str, Array]) -> "TypedNetwork":
        weights = {name: array.astype(np.float32) for name, array in stored.items()}
        weights["basis"] *= weights["gain"][..., None] / WEIGHTS
        weights["mean"] /= WEIGHTS
        for k in range(CONVOLUTIONS):
            weights[f"kernel_{k}"] = _by_windows(weights[f"kernel_{k}"])
        return cls(weights)

    @property
    def latent_size(self) -> int:
        return int(self.weights["mapping"].shape[-1])

    def coefficients(self, kinds: Array, conditions: Array, noise: Array) -> Array:
        """For each row, the coefficients of its type's principal components."""
        batches = (slice(start, start + _AT_ONCE) for start in range(0, len(kinds), _AT_ONCE))
        pictures = np.concatenate(
            [self._pictures(kinds[k], conditions[k], noise[k]) for k in batches]
        )
        readers = self.weights["readers"]
        coefficients = np.empty((len(kinds), readers.shape[1]), np.float32)
        for kind in np.unique(kinds):
            coefficients[kinds == kind] = pictures[kinds == kind] @ readers[kind % len(readers)].T
        return coefficients

    def _pictures(self, kinds: Array, conditions: Array, noise: Array) -> Array:
        weights = self.weights
        inputs = np.hstack([noise, conditions], dtype=np.float32)
        codes = (inputs[:, None] @ weights["mapping"][kinds])[:, 0] + weights["mapping_bias"][kinds]
        codes += _silu(inputs @ weights["warp_0"] + weights["warp_bias"][kinds]) @ weights["warp_1"]
        hidden: Array = np.hstack([codes, conditions], dtype=np.float32) @ weights["dense_0"]
        hidden += weights["dense_bias_0"][kinds]
        for k in range(1, sum(name.startswith("dense_bias") for name in weights)):
            hidden = _silu(hidden) @ weights[f"dense_{k}"] + weights[f"dense_bias_{k}"]
        images = np.ascontiguousarray(hidden.T).reshape(-1, *SEED_SHAPE, len(noise))
        for k in range(CONVOLUTIONS):
            images = _doubled(_silu(images), weights[f"kernel_{k}"], weights[f"bias_{k}"])
        return images.reshape(-1, len(noise)).T

    def nets(self, kind: int, coefficients: Array) -> tuple[Array, Array]:
        """Control nets (count, 3, 56, 41) in the unit box, and their proportions."""
        rows = coefficients @ self.weights["basis"][kind % len(self.weights["basis"])]
        rows += self.weights["mean"][kind]
        return rows[:, :-PROPORTIONS].reshape(-1, *NET_SHAPE), rows[:, -PROPORTIONS:]
