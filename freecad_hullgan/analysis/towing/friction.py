"""Skin friction."""

import numpy as np

from ...arguments import Array

_LEAST_REYNOLDS = 1e4


def friction_coefficient(reynolds: Array | float) -> Array:
    """The ITTC-57 correlation line."""
    return 0.075 / (np.log10(np.maximum(reynolds, _LEAST_REYNOLDS)) - 2) ** 2
