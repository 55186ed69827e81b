"""The grid on the water's surface: strips that follow the waterline, and those of the wake.

It is the same at every speed. Its columns are shortest at the stern, and grow away from the hull.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from ...arguments import Array
from .panelling import Strips
from .sheet import SurfaceSheet, column_points
from .stern import SternBottom
from .wetted_hull import STATIONS, WettedHull

_COLUMNS, _WAKE_STRIPS, _COLUMNS_UNDER_THE_STERN = 76, 4, 14
# Each is a reach, and the growth from one cell to the next.
_AHEAD, _ASTERN, _ABEAM = (0.55, 1.2), (1.25, 1.065), (1.2, 1.22)
_CROWDING = 0.35  # the columns at the stern are shorter by this share
_FIRST_WIDTH = 0.012
_RISE = 0.7  # of a step
_BLUNTEST_BOW = 1.0  # the slope of the innermost strip
_NARROWEST_WAKE = 1e-4
_HOLLOW_LENGTH = 8.0  # times its depth: over so far, the wake's points rise to the still water


@dataclass(frozen=True, eq=False)
class SurfaceGrid:
    """`outer` runs past the hull. `wake` has a sheet for each strip, from the stern's own depth."""

    outer: SurfaceSheet
    wake: tuple[SurfaceSheet, ...]
    stern: SternBottom

    @classmethod
    def around(cls, hull: WettedHull, strips: Strips, refinement: float) -> "SurfaceGrid":
        fineness, edge = refinement**0.5, strips.stations[0]
        even = np.linspace(1.0, 0.0, round(_COLUMNS * fineness) + 1)
        beside = edge + (1 - edge) * (even - _CROWDING * even * (1 - even) ** 3)
        step = (1 - edge) * even[-2]
        ahead = (1 - edge) * _growing(1 / _COLUMNS, *_AHEAD, fineness)[1:]
        astern = (1 - edge) * _growing((1 - _CROWDING) / _COLUMNS, *_ASTERN, fineness)[1:]
        edges = np.concatenate([1 + ahead[::-1], beside, edge - astern])
        wake_edges = np.append(edge, edge - astern)

        x = np.linspace(edge, 1.2, 1201)
        y = np.interp(x, strips.stations, strips.half_breadths, right=0.0)
        y = np.maximum(y, np.interp(x, STATIONS, hull.half_breadths, right=0.0))
        y = np.maximum.accumulate(y + _BLUNTEST_BOW * x) - _BLUNTEST_BOW * x
        breadth = max(y[0], _NARROWEST_WAKE)
        inner = np.interp(column_points(edges), x, y, left=breadth)
        outward = _growing(_FIRST_WIDTH, *_ABEAM, fineness)[:, None]
        sides = inner + outward * (1 + (y.max() - inner) / outward[-1])
        outer = SurfaceSheet(edges, sides, np.zeros(len(inner)), _RISE * step)

        lanes = np.linspace(0.0, breadth, round(_WAKE_STRIPS * fineness) + 1)
        stern = SternBottom.of(
            hull, wake_edges[: round(_COLUMNS_UNDER_THE_STERN * fineness) + 1], lanes
        )
        behind = (edge - column_points(wake_edges)) / (_HOLLOW_LENGTH * stern.depths.max() + 0.02)
        # Panels that lie higher than they are wide cannot be told apart.
        rise = outer.rise * np.tanh(1.2 * lanes[1] / outer.rise)
        # A deep, narrow end has no bottom for the wake to go on from.
        depths = stern.depths / (1 + (stern.depths / (1.5 * breadth)) ** 4)
        levels = -np.outer(depths, np.exp(-(np.minimum(behind, 5.0) ** 2)))
        wake_sides = np.repeat(lanes[:, None], len(behind), axis=1)
        wake = (
            SurfaceSheet(wake_edges, wake_sides[k : k + 2], z, rise) for k, z in enumerate(levels)
        )
        return cls(outer, tuple(wake), stern)

    @cached_property
    def points(self) -> Array:
        """The points of the outer sheet, and then those of the wake."""
        return np.concatenate([sheet.points.reshape(-1, 3) for sheet in self._sheets])

    @property
    def wake_start(self) -> int:
        return self.outer.points[..., 0].size

    @cached_property
    def under_the_stern(self) -> Array:
        """The index of the point of each of the stern's cells."""
        return self.split(np.arange(len(self.points)))[1][:, : self.stern.roof.shape[1]]

    def split(self, values: Array) -> tuple[Array, Array]:
        """The points' values, as arrays (strips, columns) for the outer sheet and the wake."""
        outer, wake = values[: self.wake_start], values[self.wake_start :]
        return (
            outer.reshape(len(self.outer.points), -1, *values.shape[1:]),
            wake.reshape(len(self.wake), -1, *values.shape[1:]),
        )

    def influence(self, directions: Array, spare: int, points: Array | None = None) -> Array:
        """Velocities (k, points, panels) along `directions` (k, points, 3).

        The points are by default the grid's own. The result has `spare` extra columns of zeros,
        because it is too large to copy cheaply.
        """
        targets = self.points if points is None else points
        result = np.zeros((len(directions), len(targets), len(self.points) + spare), np.float32)
        for sheet, span in zip(self._sheets, self._slices, strict=True):
            sheet.fill_influence(result[..., span], targets, directions)
            if points is None:
                columns = len(sheet.steps) - self._columns_to_the_end
                sheet.correct_influence(result[..., span], targets, directions, columns)
        return result

    def central_slope(self, values: Array) -> Array:
        pairs = zip(self._sheets, self._slices, strict=True)
        return np.concatenate([sheet.central_slope(values[span]) for sheet, span in pairs])

    def upstream_slope(self) -> tuple[sparse.csr_matrix, Array, Array]:
        """d/ds down the strips from upstream alone, as three matrices.

        They take the value at each point, that at the start of each strip, and its slope there.
        The outer strips come first, and then those of the wake.
        """
        *point_weights, start, slope = np.hstack(
            [sheet.upstream_weights() for sheet in self._sheets]
        )
        strip = np.cumsum(np.diff(self._columns_to_the_end, prepend=0) > 0) - 1
        in_strip = strip[:, None] == np.arange(strip[-1] + 1)
        by_points = sparse.diags(
            [weights[k:] for k, weights in enumerate(point_weights)], [0, -1, -2, -3]
        )
        by_start, by_slope = (np.where(in_strip, column[:, None], 0.0) for column in (start, slope))
        return by_points.tocsr(), by_start, by_slope

    @property
    def _sheets(self) -> tuple[SurfaceSheet, ...]:
        return (self.outer, *self.wake)

    @property
    def _slices(self) -> list[slice]:
        ends = np.cumsum([0, *(sheet.points[..., 0].size for sheet in self._sheets)])
        return list(map(slice, ends[:-1], ends[1:]))

    @cached_property
    def _columns_to_the_end(self) -> Array:
        counts = [len(sheet.steps) for sheet in self._sheets for _ in sheet.points]
        return np.concatenate([np.arange(count, 0, -1) for count in counts])


def _growing(first: float, reach: float, growth: float, fineness: float) -> Array:
    """The sides of cells that grow from about the size `first`, out to `reach`."""
    count = np.log1p(reach / first * (growth - 1)) / np.log(growth)
    cells = np.linspace(0.0, count, round(count * fineness) + 1)
    return first * (growth**cells - 1) / (growth - 1)
