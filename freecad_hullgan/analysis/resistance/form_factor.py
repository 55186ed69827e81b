"""The form factor 1 + k, for the potential-flow methods and for `auto`."""

import numpy as np

from ..towing.particulars import Particulars
from . import holtrop

_FULL_BLOCK = (0.70, 0.78)


def fullness(p: Particulars) -> float:
    """0 for a fine ship, rising to 1 for a tanker or a bulk carrier."""
    return float(np.interp(p.block, _FULL_BLOCK, (0.0, 1.0)))


def form_factor(p: Particulars) -> float:
    """Holtrop's 1 + k; for a full ship, the mean of Holtrop's and MARINTEK's.

    Holtrop's grows without bound with fullness, and MARINTEK's leaves out separation, so on full
    ships they err on opposite sides.
    """
    # MARINTEK's formula takes the sum of the drafts fore and aft.
    phi = p.block / p.length * np.sqrt(2 * p.draft * p.beam)
    by_holtrop, marintek = holtrop.form_factor(p), 1 + 0.6 * phi + 145 * phi**3.5
    return float(by_holtrop + fullness(p) * (min(marintek, by_holtrop) - by_holtrop) / 2)
