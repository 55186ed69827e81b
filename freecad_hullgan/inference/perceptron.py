"""Dense layers with SiLU between them, in NumPy."""

from scipy.special import expit

from ..arguments import Array


def silu(values: Array) -> Array:
    return values * expit(values)


def perceptron(weights: dict[str, Array], name: str, values: Array) -> Array:
    """Pass the values through the layers `name_0`, `name_1` and so on."""
    layers = 0
    while f"{name}_{layers}" in weights:
        values = silu(values) if layers else values
        values = values @ weights[f"{name}_{layers}"] + weights[f"{name}_bias_{layers}"]
        layers += 1
    return values
