"""The double-body pressure on a stern, as a map that can be edited.

Its panels follow the hull's own surface lines, the same number for every hull. So the map changes
smoothly with the shape, which a search and a network both need.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import gaussian_filter
from scipy.spatial import cKDTree

from ...arguments import Array, finite, positive, read_only
from ...errors import InputError, SolverError
from ...geometry.hull import Hull, SectionHull, require_hull
from ...geometry.surface.bspline import mapped
from ...geometry.surface.encoding import grid_of
from ...geometry.surface.grid import resample
from ...geometry.surface.stern_sections import MIDSHIP, below
from ...progress import long_job
from ..water import checked_draft
from .double_body import DoubleBody
from .sources import Panels, grid_quads

SHAPE = (32, 16)
LIMITATION = (
    "These pressures are from potential flow around the double body. It knows nothing of "
    "separation or of the wake."
)
_FOREBODY = (14, 10)  # strips and rows of panels
_WILDEST_SOLUTION, _WILDEST_EDIT = 50, 100  # |Cp|
_SMOOTHING = 1.5  # cells
_LEAST_IMMERSION = 0.004  # of the draft: the panels start where the keel is this deep


@dataclass(frozen=True, eq=False)
class SternPressure:
    """The pressure on an afterbody, as a map. Each edit returns a new map.

    Attributes:
        values [-]: Cp (32, 16), from the waterline's end to midship, and from keel to waterline.
        x [-]: Each row's place, as a share of the length from the stern.
    """

    values: Array
    x: Array

    def __post_init__(self) -> None:
        try:
            values = read_only(self.values)
        except (TypeError, ValueError):
            values = np.zeros(0)
        if values.shape != SHAPE or not (np.abs(values) < _WILDEST_EDIT).all():
            raise InputError(f"A stern's pressure map is an array {SHAPE} of finite Cp values.")
        object.__setattr__(self, "values", values)

    @property
    def girth(self) -> Array:
        """Each column's place, from 0 at the keel to 1 at the waterline."""
        return (np.arange(SHAPE[1]) + 0.5) / SHAPE[1]

    @property
    def suction_peak(self) -> float:
        """The lowest Cp."""
        return float(self.values.min())

    def limited(self, least: float) -> "SternPressure":
        """With no Cp below `least`."""
        return replace(self, values=np.maximum(self.values, finite("least", least)))

    def raised(self, by: float, x: float, girth: float, radius: float = 0.2) -> "SternPressure":
        """With a bump, or a hollow if `by` is negative. `radius` is a share of the map."""
        return replace(self, values=self.values + finite("by", by) * self._region(x, girth, radius))

    def smoothed(
        self, x: float | None = None, girth: float = 0.5, radius: float = 0.2
    ) -> "SternPressure":
        """Around a place, or everywhere."""
        change = gaussian_filter(self.values, _SMOOTHING, mode="nearest") - self.values
        return replace(
            self, values=self.values + change * (1 if x is None else self._region(x, girth, radius))
        )

    def _region(self, x: float, girth: float, radius: float) -> Array:
        apart = np.hypot(
            (self.x[:, None] - finite("x", x)) / MIDSHIP, self.girth - finite("girth", girth)
        )
        return np.exp(-((apart / positive("radius", radius)) ** 2) * 2)


def _wetted_grids(hull: SectionHull, draft: float) -> tuple[Array, Array]:
    """The corners of the afterbody's panels and of the forebody's."""
    surface = hull.surface
    sites = surface.along.sites(8)
    keel = surface.along.basis_at(sites) @ surface.net[:, 0]
    depth = draft * (1 - _LEAST_IMMERSION) - keel[:, 2]
    wet = np.flatnonzero(depth > 0)
    middle = np.interp(MIDSHIP * hull.length, keel[:, 0], sites)
    if not len(wet) or not sites[wet[0]] < middle < sites[wet[-1]]:
        raise InputError(f"At a draft of {draft:.4g} m the hull is dry amidships.")
    aft, fore = (
        np.interp(0, depth[pair], sites[pair])
        for pair in ([max(wet[0] - 1, 0), wet[0]], [min(wet[-1] + 1, len(sites) - 1), wet[-1]])
    )
    grids = []
    for start, end, (strips, rows) in ((aft, middle, SHAPE), (middle, fore, _FOREBODY)):
        even = np.linspace(0.0, 1.0, strips + 1)
        shares = even * (0.55 + 0.45 * even) if start == aft else even * (1.7 - 0.7 * even)
        places = start + (end - start) * shares
        if hull.version > 1 and start == aft:  # its sections crowd wherever its own shape asks
            stations = surface.along.basis_at(sites) @ surface.net[:, -1, 0]
            first, last = np.interp([start, end], sites, stations)
            places = np.interp(first + (last - first) * shares, stations, sites)
        along = surface.along.basis_at(places)
        curves = below(mapped(along, surface.round.basis(6), surface.net), draft)
        grids.append(resample(curves, np.linspace(0.0, 1.0, rows + 1)))
    return grids[0], grids[1]


@long_job
def stern_pressure(hull: Hull, draft: float) -> SternPressure:
    """The double-body pressure on the afterbody. A mesh is lofted first.

    It is potential flow, which knows nothing of separation or wake.

    Args:
        draft [m]: On an even keel.
    """
    draft = checked_draft(require_hull(hull), draft)
    grids = [
        (grid - [0.0, 0.0, draft]) / hull.length for grid in _wetted_grids(grid_of(hull), draft)
    ]
    panels = Panels.of(np.concatenate([grid_quads(grid) for grid in grids]))
    body = DoubleBody(panels, exact=True)  # the network reads differences of 1e-4 in Cp
    centres = grid_quads(grids[0]).mean(axis=1)
    count = len(centres)
    if len(body.panels) == count + _FOREBODY[0] * _FOREBODY[1]:
        values = body.pressure[:count]
    else:
        values = body.pressure[cKDTree(body.panels.centres).query(centres)[1]]
    if not np.abs(values).max() < _WILDEST_SOLUTION:
        raise SolverError("The panel solver does not converge on this stern.")
    return SternPressure(
        values.reshape(SHAPE), read_only(centres[:, 0].reshape(SHAPE).mean(axis=1))
    )
