"""The one result of every hydrostatics engine: the immersed body and its waterplane.

Each figure is a float, or an array with a value for each hull of a batch.
"""

from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from ...arguments import Array, listed

Value = TypeVar("Value", float, Array)


@dataclass(frozen=True, eq=False)
class Waterplane(Generic[Value]):
    """Its area, its centre of flotation, and its second moments of area about that centre."""

    area: Value
    lcf: Value
    tcf: Value
    transverse_inertia: Value
    longitudinal_inertia: Value
    product_of_inertia: float = 0.0  # nil unless the hull is heeled


@dataclass(frozen=True, eq=False)
class ImmersedBody(Generic[Value]):
    """What lies below a level water surface at z = `draft`, in a frame whose z is up.

    For an upright hull that is the hull frame. For a trimmed or heeled one, the names mean the
    x, y and z of the frame that it was turned into.
    """

    draft: Value
    volume: Value
    lcb: Value
    tcb: Value
    kb: Value
    waterplane: Waterplane[Value]

    @property
    def transverse_bm(self) -> Value:
        return self.waterplane.transverse_inertia / self.volume

    @property
    def longitudinal_bm(self) -> Value:
        return self.waterplane.longitudinal_inertia / self.volume

    @property
    def transverse_km(self) -> Value:
        return self.kb + self.transverse_bm

    @property
    def longitudinal_km(self) -> Value:
        return self.kb + self.longitudinal_bm


def waterplane_inside(waterline: Array, is_port_half: bool = False) -> Waterplane[float]:
    """From clockwise segments (count, 2, 3), by Green's theorem. A port half is mirrored."""
    (x0, y0), (x1, y1) = waterline[:, 0, :2].T, waterline[:, 1, :2].T
    integrands = [
        np.full(len(x0), 1 / 2),
        (x0 + x1) / 6,
        (y0 + y1) / 6,
        (x0 * x0 + x0 * x1 + x1 * x1) / 12,
        (y0 * y0 + y0 * y1 + y1 * y1) / 12,
        ((x0 + x1) * (y0 + y1) + x0 * y0 + x1 * y1) / 24,
    ]
    integrals = np.array(integrands) @ (x1 * y0 - x0 * y1)
    if is_port_half:
        integrals *= [2, 2, 0, 2, 2, 0]
    area, moment_x, moment_y, square_x, square_y, product = listed(integrals)
    if area <= 0:
        return Waterplane(0.0, 0.0, 0.0, 0.0, 0.0)
    return Waterplane(
        area=area,
        lcf=moment_x / area,
        tcf=moment_y / area,
        transverse_inertia=square_y - moment_y**2 / area,
        longitudinal_inertia=square_x - moment_x**2 / area,
        product_of_inertia=product - moment_x * moment_y / area,
    )


def body_at(batch: ImmersedBody[Array], index: int) -> ImmersedBody[float]:
    """One hull of a batch."""
    plane = batch.waterplane
    return ImmersedBody(
        draft=float(batch.draft[index]),
        volume=float(batch.volume[index]),
        lcb=float(batch.lcb[index]),
        tcb=float(batch.tcb[index]),
        kb=float(batch.kb[index]),
        waterplane=Waterplane(
            area=float(plane.area[index]),
            lcf=float(plane.lcf[index]),
            tcf=float(plane.tcf[index]),
            transverse_inertia=float(plane.transverse_inertia[index]),
            longitudinal_inertia=float(plane.longitudinal_inertia[index]),
        ),
    )
