"""How far a total may be from the tank's. docs/validation.md counts the points within it."""

import numpy as np

from ...arguments import Array
from .methods import Forces

# For each method, shares of the total within its ranges, and of the residuary far outside them.
SPREADS = {
    "michell": (0.15, 0.75),
    "panel": (0.08, 0.25),
    "holtrop": (0.1, 0.8),
    "delft": (0.08, 0.5),
    "savitsky": (0.1, 0.5),
    "molland": (0.08, 0.4),
    "mercier": (0.1, 0.4),
}


def uncertainty_of(method: str, forces: Forces) -> Array:
    """The total's uncertainty in newtons, plus or minus."""
    of_total, of_residuary = SPREADS[method]
    total = np.sum(list(forces.parts.values()), axis=0)
    residuary = total - forces.parts["friction"] - forces.parts["allowance"]
    return of_total * total + of_residuary * (1 - forces.coverage) * np.abs(residuary)
