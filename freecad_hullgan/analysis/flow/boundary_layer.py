"""The boundary layer: its displacement of the outer flow, and its viscous resistance."""

import numpy as np

from ...arguments import Array
from ..blending import ramp
from .panelling import Strips

_SHAPE_FACTOR = 1.4  # displacement thickness over momentum thickness, in turbulent flow
_SLOWEST = 0.8  # the momentum integral fails in slower flow, which is near separation
_SMOOTHING = 0.025  # the layer follows the outer flow's mean over about this length
_FASTEST_GROWTH = 0.2
# The sines of the steepest angles at which the outer flow closes in, by buttocks and waterlines.
_STEEPEST_RUN = (0.175, 0.3)
_THICK_LAYER = 0.08  # of the friction: the pressure drag that a thin layer's integral leaves out
SEPARATING_SLOPES = (0.4, 0.9)  # separation grows from none to full between these slopes
BASE_SUCTION = 0.06  # -Cp in the dead water behind a blunt end


def displacement_outflow(strips: Strips, speeds: Array, friction: float) -> Array:
    """The outflow speed through each panel that models the displacement thickness.

    `speeds` are outside the layer, and `friction` is a flat plate's coefficient. The momentum
    integral is taken over whole sections. On a steep run the layer thickens much faster than that
    gives, so there the outer flow is also held to a limiting slope. This damps the stern's waves.
    """
    areas, power = strips.solidity * strips.panels.areas, _SHAPE_FACTOR + 2
    nearness = np.exp(-0.5 * ((strips.stations[:, None] - strips.middles) / _SMOOTHING) ** 2)
    outer = nearness @ strips.sums(speeds * areas) / (nearness @ strips.strip_areas + 1e-300)
    outer = np.maximum(outer, _SLOWEST)
    from_the_bow = np.cumsum((friction / 2 * strips.strip_areas * outer**power)[::-1])[::-1]
    growth = strips.outflow(_SHAPE_FACTOR * from_the_bow / outer ** (power - 1))
    closing = _closing(strips)
    _, sideways, up = strips.panels.normals.T**2
    limit = np.interp(sideways / (sideways + up + 1e-12), (0.0, 1.0), _STEEPEST_RUN)
    lag = closing * (1 - followed_share(closing, limit))
    return _FASTEST_GROWTH * np.tanh(growth / _FASTEST_GROWTH) + lag


def followed_share(closing: Array, limit: Array | None = None) -> Array:
    """How much of the hull's closing the outer flow follows, by default along a buttock."""
    return (1 + (closing / (_STEEPEST_RUN[0] if limit is None else limit)) ** 4) ** -0.25


def form_factor(strips: Strips, speeds: Array, friction: float) -> float:
    """1 + k: the momentum lost in the faster flow past the hull, and the suction of dead water."""
    areas, closing = strips.solidity * strips.panels.areas, _closing(strips)
    slopes = closing / np.sqrt(np.maximum(1 - closing**2, 1e-9))
    separated = ramp(slopes, *SEPARATING_SLOPES) * closing
    drag = speeds ** (_SHAPE_FACTOR + 2) + BASE_SUCTION * separated / friction
    return float(drag @ areas / areas.sum() + _THICK_LAYER)


def _closing(strips: Strips) -> Array:
    """The sine of the angle at which each panel faces aft."""
    return np.maximum(-strips.panels.normals[:, 0], 0.0)
