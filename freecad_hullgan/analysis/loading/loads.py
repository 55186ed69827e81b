"""What a ship carries: weights, and tanks of liquid."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol

import numpy as np

from ...arguments import Array, Numbers, finite, finite_values, listed, positive, read_only, whole
from ...errors import InputError
from ...geometry.hull import Hull, require_hull
from ..hydrostatics.buoyancy import Buoyancy
from ..water import SEA_WATER
from .solids import closed_surface_of, volume_and_centre, within_box

_DENSEST = 25_000  # kg/m³


class FreeCADSolid(Protocol):
    """A Part shape, a mesh, or a document object that has one. It is in millimetres."""

    Placement: object


Solid = FreeCADSolid | Array | Hull


def checked_point(name: str, point: Numbers) -> tuple[float, float, float]:
    if len(values := finite_values(name, point)) != 3:
        raise InputError(f"{name} must be x, y and z, not {point!r}.")
    x, y, z = listed(values)
    return x, y, z


def _checked_density(density: float) -> float:
    if not 5 <= positive("density", density) <= _DENSEST:
        raise InputError(f"density is in kg/m³, as 850 for oil or 7850 for steel, not {density:g}.")
    return float(density)


@dataclass(frozen=True)
class Weight:
    """A mass that stays where it is.

    Attributes:
        mass [kg]: Negative for one that is taken off.
        centre [m]: x, y and z in the hull frame: from the stern, to port, and above the baseline.
        name: For tables.
    """

    mass: float
    centre: tuple[float, float, float]
    name: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "mass", finite("mass", self.mass))
        object.__setattr__(self, "centre", checked_point("centre", self.centre))
        object.__setattr__(self, "name", str(self.name))

    @classmethod
    def of_solid(cls, solid: Solid, density: float, name: str = "") -> "Weight":
        """The weight of a solid that lies in the hull frame.

        Args:
            solid [m]: A Part shape or a mesh in FreeCAD's mm, or triangles (count, 3, 3) in metres.
            density [kg/m³]: Of the whole solid.
            name: For tables.
        """
        name = name or getattr(solid, "Label", "")
        volume, centre = volume_and_centre(closed_surface_of(solid, name or "The weight"))
        return cls(volume * _checked_density(density), checked_point("centre", centre), name)


@dataclass(frozen=True, eq=False)
class Soundings:
    """A tank's sounding table, upright and on an even keel. Each array has a value for each level.

    Attributes:
        sounding [m]: The liquid's depth over the tank's lowest point.
        fill [-]: The share of the capacity.
        volume [m³]: Of the liquid.
        mass [kg]: Of the liquid.
        centre [m]: Its x, y and z in the hull frame.
        free_surface_moment [kg·m]: The surface's second moment of area across, times the density.
    """

    sounding: Array
    fill: Array
    volume: Array
    mass: Array
    centre: Array
    free_surface_moment: Array


@dataclass(frozen=True, eq=False)
class Tank:
    """A closed space, in which a liquid finds its own level.

    Attributes:
        solid [m]: In the hull frame: a Part shape or a mesh in FreeCAD's mm, or triangles
            (count, 3, 3) in metres. It is kept as triangles.
        fill [-]: The share of its capacity that it holds, from 0 to 1.
        density [kg/m³]: Of the liquid; by default that of sea water.
        name: For tables.
        permeability [-]: The share of the solid that structure leaves free.
    """

    solid: Solid = field(repr=False)
    fill: float = 1.0
    density: float = SEA_WATER.density
    name: str = ""
    permeability: float = 1.0

    def __post_init__(self) -> None:
        name = str(self.name or getattr(self.solid, "Label", ""))
        if not 0 <= finite("fill", self.fill) <= 1:
            raise InputError(f"fill is a share from 0 to 1, not {self.fill:g}.")
        if positive("permeability", self.permeability) > 1:
            raise InputError(f"permeability is a share up to 1, not {self.permeability:g}.")
        object.__setattr__(self, "density", _checked_density(self.density))
        object.__setattr__(
            self, "solid", read_only(closed_surface_of(self.solid, name or "The tank"))
        )
        object.__setattr__(self, "name", name)

    @cached_property
    def _space(self) -> Buoyancy:
        points = np.reshape(self.solid, (-1, 3))  # type: ignore[arg-type]
        return Buoyancy(points, np.arange(len(points)).reshape(-1, 3))

    @property
    def capacity(self) -> float:
        """The volume that the tank can hold, in m³."""
        return self.permeability * self._space.enclosed_volume

    @property
    def mass(self) -> float:
        """The mass of the liquid, in kg."""
        return self.fill * self.capacity * self.density

    def soundings(self, count: int = 20) -> Soundings:
        """The tank's sounding table.

        Args:
            count: The number of even steps from its bottom to its top.
        """
        heights = self._space.vertices[:, 2]
        depths = np.linspace(0, np.ptp(heights), whole("count", count, 1, 1000) + 1)
        inside = np.clip(depths, 1e-6 * depths[-1], (1 - 1e-9) * depths[-1])
        bodies = [self._space.below(heights.min() + depth).body for depth in inside]
        volumes = self.permeability * np.array([0, *(body.volume for body in bodies[1:])])
        inertias = np.array([0, *(body.waterplane.transverse_inertia for body in bodies[1:-1]), 0])
        return Soundings(
            read_only(depths),
            read_only(volumes / self.capacity),
            read_only(volumes),
            read_only(volumes * self.density),
            read_only([(body.lcb, body.tcb, body.kb) for body in bodies]),
            read_only(inertias * self.permeability * self.density),
        )


def box_tank(
    hull: Hull,
    x: tuple[float, float],
    y: tuple[float, float] | None = None,
    z: tuple[float, float] | None = None,
    fill: float = 1.0,
    density: float = SEA_WATER.density,
    name: str = "",
    permeability: float = 1.0,
) -> Tank:
    """A tank between bulkheads and decks, which ends at the hull wherever that is nearer.

    Args:
        x [m]: Its aft and forward ends, from the stern.
        y [m]: Its sides, positive to port; by default the hull's.
        z [m]: Its bottom and top, above the baseline; by default the hull's.
        fill [-]: From 0 to 1.
        density [kg/m³]: Of the liquid.
        name: For tables.
        permeability [-]: The share that structure leaves free.
    """
    box = np.tile([-np.inf, np.inf], (3, 1))
    for axis, ends in enumerate((x, y, z)):
        if ends is not None:
            limits = finite_values("xyz"[axis], ends)
            if len(limits) != 2 or limits[0] == limits[1]:
                raise InputError(f"{'xyz'[axis]} must be two different limits, not {ends!r}.")
            box[axis] = np.sort(limits)
    triangles = within_box(require_hull(hull).triangles(), box)
    if not len(triangles) or np.linalg.det(triangles).sum() < 1e-9 * hull.length**3:
        raise InputError(f"{name or 'The tank'} lies outside the hull. Check its limits.")
    return Tank(triangles, fill, density, name, permeability)
