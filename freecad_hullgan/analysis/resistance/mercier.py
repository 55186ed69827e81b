"""Mercier and Savitsky's regression (1973) for transom-stern craft before they plane.

It is drawn from 118 models of seven series, with hard chines and with round bilges.
"""

import numpy as np
from numpy.polynomial import Polynomial

from ...arguments import Array
from ...constants import GRAVITY
from ..blending import filleted_positive
from ..towing.friction import friction_coefficient
from ..towing.particulars import Particulars
from .ranges import Ranges

VOLUME_FROUDE_RANGE = (1.0, 2.0)
HANDED_OVER = 3.0  # up to this Fn∇ `auto` blends it with another method, and does not warn
_FILLET = 0.08  # rounds the curve's corners at those two
# The regression's craft displaces 100,000 lb of sea water at 15 °C.
_VOLUME, _VISCOSITY = 44.21, 1.188e-6

# As Savitsky and Brown give them (1976): a row for each term, and a column for each tenth of Fn∇.
_COEFFICIENTS = 1e-5 * np.array([
    (6473, 10776, 9483, 3475, 3013, 3163, 3194, 4343, 5036, 5612, 5967),
    (-48680, -88787, -63720, 0, 0, 0, 0, 0, 0, 0, 0),
    (-1030, -1634, -1540, -978, -664, 0, 0, 0, 0, 0, 0),
    (-6490, -13444, -13580, -5097, -5540, -10543, -8599, -13289, -15597, -18661, -19758),
    (0, 0, -16046, -21880, -19359, -20540, -19442, -18062, -17813, -18288, -20152),
    (10628, 18186, 16803, 10434, 9612, 6007, 6191, 5487, 5099, 4744, 4645),
    (97310, 183080, 155972, 43510, 51820, 58230, 52049, 78195, 92859, 118569, 130026),
    (-272, -389, -309, -198, -215, -372, -360, -332, -308, -244, -212),
    (1089, 1467, 3481, 4113, 3901, 4794, 4436, 4187, 4111, 4124, 4343),
    (0, 0, 0, 0, 0, 8317, 7366, 12147, 14928, 18090, 19769),
    (-140962, -246696, -215556, -92663, -95276, -70895, -72057, -95929, -112178, -138644, -155127),
    (29136, 47305, 102992, 106392, 97757, 119737, 118119, 101562, 93144, 78414, 78282),
    (2971, 5877, 5198, 2209, 2413, 0, 0, 0, 0, 0, 0),
    (-150, -356, -303, -105, -140, 0, 0, 0, 0, 0, 0),
])  # fmt: skip
_VOLUME_FROUDES = np.linspace(*VOLUME_FROUDE_RANGE, 11)


def ranges(p: Particulars) -> Ranges:
    return {
        "L/∇^⅓": (p.slenderness, 4.0, 12.0),
        "∇/B³": (p.volume / p.beam**3, 0.15, 4.0),
        "the half angle of entrance": (p.entrance_angle, 4.0, 55.0),
        "the transom's share of the largest section": (p.transom_share, 0.0, 1.0),
    }


def volume_froude(p: Particulars, speeds: Array) -> Array:
    return speeds / np.sqrt(GRAVITY * p.volume ** (1 / 3))


def residuary_resistance(p: Particulars, speeds: Array, density: float) -> Array:
    """In newtons. Above the regression's speeds it is held, and below them it falls as Fn⁴."""
    slenderness, z, angle, w = (min(max(v, low), high) for v, low, high in ranges(p).values())
    x, u = 1 / slenderness, np.sqrt(2 * angle)
    terms = [1, x, u, w, x * z, x * u, x * w, z * u, z * w, w * w]
    terms += [x * w * w, z * x * x, u * w * w, w * u * u]

    reynolds = _VOLUME_FROUDES * slenderness * np.sqrt(GRAVITY * _VOLUME) / _VISCOSITY
    per_coefficient = _VOLUME_FROUDES**2 / 2 * p.wetted_area / p.volume ** (2 / 3)
    residuary = np.maximum(
        terms @ _COEFFICIENTS - per_coefficient * friction_coefficient(reynolds), 0
    )
    froude, (least, most) = volume_froude(p, speeds), VOLUME_FROUDE_RANGE
    raised = least + filleted_positive(froude - least, _FILLET)
    held = raised - filleted_positive(froude - most, _FILLET)
    # Each speed was fitted on its own, so a curve through the points would be wavy.
    per_weight = Polynomial.fit(_VOLUME_FROUDES, residuary, 4)(held) * (froude / raised) ** 4
    return density * GRAVITY * p.volume * np.maximum(per_weight, 0.0)
