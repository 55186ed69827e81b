"""The figures that empirical resistance methods take."""

from dataclasses import dataclass

import numpy as np

from ...arguments import Array
from ..hydrostatics.body import ImmersedBody

ENTRANCE = np.array([0.94, 0.99])  # of the waterline; the stem's own rounding is left out


@dataclass(frozen=True, kw_only=True)
class Particulars:
    """On the waterline, in metres. `lcb` and `lcf` are from its aft end."""

    length: float
    beam: float
    draft: float
    volume: float
    wetted_area: float
    largest_section_area: float
    waterplane_area: float
    lcb: float
    lcf: float
    entrance_angle: float  # degrees, to the centreplane
    transom_area: float = 0.0
    bulb_area: float = 0.0  # of the section at the waterline's forward end
    bulb_height: float = 0.0  # of that section's centre, above the baseline
    stern_shape: float = 0.0  # Holtrop's: -10 for V sections, 0 for normal ones, 10 for U

    @classmethod
    def of(
        cls, body: ImmersedBody[float], *, aft_end: float, bulb_depth: float, **measured: float
    ) -> "Particulars":
        """`aft_end` is the waterline's x. `measured` has the fields that a body does not give."""
        return cls(
            draft=body.draft,
            volume=body.volume,
            waterplane_area=body.waterplane.area,
            lcb=body.lcb - aft_end,
            lcf=body.waterplane.lcf - aft_end,
            bulb_height=body.draft - bulb_depth,
            **measured,
        )

    @property
    def block(self) -> float:
        return self.volume / (self.length * self.beam * self.draft)

    @property
    def prismatic(self) -> float:
        return self.volume / (self.length * self.largest_section_area)

    @property
    def slenderness(self) -> float:
        """L/∇^⅓"""
        return self.length / self.volume ** (1 / 3)

    @property
    def transom_share(self) -> float:
        """The transom's area over that of the largest section."""
        return self.transom_area / self.largest_section_area

    @property
    def midship(self) -> float:
        return self.largest_section_area / (self.beam * self.draft)


def entrance_angle(breadths: Array, length: Array | float) -> Array:
    """The half angle of entrance in degrees, from the half-breadths at ENTRANCE."""
    return np.degrees(np.arctan2(breadths[0] - breadths[1], length * (ENTRANCE[1] - ENTRANCE[0])))
