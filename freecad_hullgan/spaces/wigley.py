"""Matsui's generalised Wigley hull, which has the block, midship and waterplane coefficients asked.

    η = (1 - ζ^Z1)(1 - ξ^X1) + ζ^Z1 (1 - ζ^Z2)(1 - ξ^X2)^X3

ξ runs from amidships to either end, and ζ from the waterline to the keel.
"""

import numpy as np
from scipy.special import gamma

from ..arguments import Array
from ..geometry.hull import Hull
from ..geometry.surface.bspline import closed_sections, control_net
from ..geometry.surface.grid import POINTS, resample, section_planes
from .space import DesignSpace, Parameter

DRAFT_TO_DECK = 0.625  # the sides are upright above the waterline
_LEVELS = np.concatenate([np.linspace(0, 0.1, 30) ** 3 * 100, np.linspace(0.11, 1, 60)])
_WATERLINE_ROW = 21


def _exponents(block: Array, midship: Array, waterplane: Array) -> tuple[Array, ...]:
    prismatic = block / midship
    x1, x3 = waterplane / (1 - waterplane), prismatic**-2
    x2 = np.maximum(2, prismatic / np.maximum(1 - prismatic, 1e-3))
    s = gamma(1 / x2 + 1) * gamma(x3 + 1) / gamma(1 / x2 + x3 + 1)
    below = waterplane - block - s * (1 - midship)
    z1, z2 = (
        (block - s * midship) / below,
        midship / (1 - midship) * (waterplane - prismatic) / below,
    )
    return x1, x2, x3, z1, z2


def half_breadths(xi: Array, zeta: Array, block: Array, midship: Array, waterplane: Array) -> Array:
    """η, for arrays that broadcast together."""
    x1, x2, x3, z1, z2 = _exponents(block, midship, waterplane)
    xi, zeta = np.minimum(np.abs(xi), 1.0), np.clip(zeta, 0.0, 1.0)
    upper, lower = zeta ** np.clip(z1, 0.05, 500), zeta ** np.clip(z2, 0.05, 500)
    return (1 - upper) * (1 - xi**x1) + upper * (1 - lower) * (1 - xi**x2) ** x3


class WigleySpace(DesignSpace):
    name = "wigley"
    creases = (_WATERLINE_ROW,)
    size_parameters = ("beam_ratio", "draft_ratio")
    parameters = (
        Parameter("beam_ratio", 0.05, 0.25, 0.125, "Form", "Beam over length"),
        Parameter("draft_ratio", 0.02, 0.1, 0.05, "Form", "Draft over length; depth is 1.6 drafts"),
        Parameter("block_coefficient", 0.4, 0.87, 0.58, "Form", "Cb"),
        Parameter("midship_coefficient", 0.65, 0.99, 0.93, "Form", "Cm"),
        Parameter("waterplane_coefficient", 0.62, 0.93, 0.73, "Form", "Cwp"),
    )

    @property
    def presets(self) -> dict[str, dict[str, float]]:
        rows = {
            "fast ship": (0.125, 0.045, 0.55, 0.91, 0.73),
            "medium-speed ship": (0.14, 0.06, 0.7, 0.98, 0.82),
            "slow ship": (0.18, 0.07, 0.81, 0.95, 0.9),
        }
        names = [p.name for p in self.parameters]
        return {ship: dict(zip(names, row, strict=True)) for ship, row in rows.items()}

    def design_draft(self, hull: Hull) -> float:
        return DRAFT_TO_DECK * hull.depth

    def proportioned(self, values: Array, size: Array) -> Array:
        ratios = size[:, 1:] / size[:, :1] * [1.0, DRAFT_TO_DECK]
        return np.clip(np.hstack([ratios, values[:, 2:]]), *self.bounds)

    def _margins(self, values: Array) -> dict[str, Array]:
        block, midship, waterplane = values[:, 2:].T
        prismatic = block / midship
        return {
            "Cb over Cm must be at least 0.52: raise block_coefficient.": prismatic - 0.52,
            "waterplane_coefficient must exceed Cb over Cm by 0.01.": waterplane - prismatic - 0.01,
            "waterplane_coefficient is too high for so fine a hull: lower it, or raise Cb.": (
                0.3 + prismatic - waterplane - 0.3 * (1 - midship)
            ),
        }

    def _draw(self, count: int, random: np.random.Generator) -> Array:
        values = super()._draw(count, random)
        prismatic = random.uniform(0.54, 0.86, count)
        values[:, 2], values[:, 4] = (
            prismatic * values[:, 3],
            prismatic + random.uniform(0.03, 0.16, count),
        )
        return self.made_feasible(np.clip(values, *self.bounds))

    def _sections(self, values: Array) -> Array:
        beam, draft, block, midship, waterplane = values.T[..., None, None]
        foot, along, across = (array[:, None] for array in section_planes(0.9))
        low = np.zeros((len(values), len(foot), len(_LEVELS)))
        high = low + 1.0
        for _ in range(22):  # along each plane's ray, to where it leaves the hull
            reach = (low + high) / 2
            x = foot + reach * along
            inside = reach * across < half_breadths(
                2 * x - 1, 1 - _LEVELS, block, midship, waterplane
            )
            low, high = np.where(inside, reach, low), np.where(inside, high, reach)
        low[..., 0] = 0.0
        x, y, z = foot + low * along, low * across * beam / 2, _LEVELS * draft + 0 * low
        wetted = resample(np.stack([x, y, z], axis=-1), np.linspace(0.0, 1.0, _WATERLINE_ROW + 1))
        topside = np.repeat(wetted[:, :, -1:], POINTS - 1 - _WATERLINE_ROW, axis=2)
        topside[..., 2] = draft * np.linspace(1.0, 1 / DRAFT_TO_DECK, topside.shape[2] + 1)[1:]
        net = control_net(np.concatenate([wetted, topside], axis=2), self.creases)
        return closed_sections(net, self.creases)


def wigley_space() -> WigleySpace:
    """The generalised Wigley hull. Its coefficients hold at 62.5% of its depth."""
    return WigleySpace()
