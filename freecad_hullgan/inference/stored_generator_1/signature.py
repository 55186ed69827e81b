"""Version 1's shape-signature tensor (3, 25, 57): a grid in the unit box, and a column of figures.

The column's 75 places hold the logarithms of beam and depth over length, then the 35 moment
invariants, then zeros.
"""

import numpy as np

from ...arguments import Array
from ...geometry.surface.bspline import closed_sections, control_net
from ...geometry.surface.grid import POINTS, SECTIONS, to_hull_frame, with_extents
from .fairing import faired
from .untangling import untangled

SIGNATURE_SHAPE = (3, POINTS, SECTIONS + 1)
PROPORTIONS = 2


def nets_from(signatures: Array) -> Array:
    """Control nets in the unit box."""
    return control_net(signatures[..., :-1].transpose(0, 3, 2, 1))


def proportions_from(signatures: Array) -> Array:
    """Length, beam and depth, for a length of 1."""
    return np.insert(np.exp(signatures[:, 0, :PROPORTIONS, -1]), 0, 1.0, axis=1)


def sections_from(signatures: Array) -> Array:
    """Closed grids of length 1, faired and repaired, in their natural proportions."""
    signatures = np.asarray(signatures, dtype=float)
    grids = closed_sections(untangled(faired(nets_from(signatures))))
    return with_extents(to_hull_frame(grids), proportions_from(signatures))
