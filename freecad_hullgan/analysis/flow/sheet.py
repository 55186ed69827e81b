"""A sheet of sources just above the water's surface, in strips that run fore to aft.

The panels lie a little above the points where the surface's condition is met, and those lie a
quarter of a panel upstream of their centres. Together these keep the waves at their true length,
and keep them from running ahead.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arguments import Array

LEAD = 0.25  # of a panel, from its front to its point
_NEAR_COLUMNS = np.arange(-2, 3)
_PAIRS_A_BLOCK = 30_000  # keeps the working arrays in the processor's cache
# Dawson's four-point upstream difference; the first weight is for the point itself.
_UPSTREAM_DIFFERENCE = np.array([5 / 3, -5 / 2, 1.0, -1 / 6])[:, None, None]


def column_points(edges: Array) -> Array:
    """The x of the points between edges that run fore to aft."""
    return edges[:-1] + LEAD * np.diff(edges)


@dataclass(frozen=True, eq=False)
class SurfaceSheet:
    """Rectangles between the x of `edges`, and the y of `sides` (strips + 1, columns).

    The points of each column are at its `levels`, and the panels `rise` above them.
    """

    edges: Array
    sides: Array
    levels: Array
    rise: float

    @cached_property
    def points(self) -> Array:
        """The collocation points (strips, columns, 3)."""
        middles = (self.sides[1:] + self.sides[:-1]) / 2
        return np.stack(np.broadcast_arrays(column_points(self.edges), middles, self.levels), -1)

    @property
    def steps(self) -> Array:
        return -np.diff(self.edges)

    def fill_influence(self, result: Array, points: Array, directions: Array) -> None:
        """Velocities (k, points, panels) along `directions` (k, points, 3), from both sides.

        Each panel is taken as a line of sources across the stream. Lines share their ends, so this
        costs little more than point sources, and it holds however wide a strip is.
        """
        points, directions = points.astype(np.float32), directions.astype(np.float32)
        sides, density = self.sides.astype(np.float32), np.float32(self.steps / (4 * np.pi))
        ahead = points[:, :1] - np.float32(self.edges[1:] + self.steps / 2)
        above = points[:, 2:] - np.float32(self.levels + self.rise)
        squared = ahead**2 + above**2
        outward = (directions[..., :1] * ahead + directions[..., 2:] * above) * (density / squared)
        across = directions[..., 1:2] * density
        rows = max(_PAIRS_A_BLOCK // sides.size, 1)
        for start in range(0, len(points), rows):
            block = slice(start, start + rows)
            y, radial = points[block, 1, None, None], squared[block, None]
            (sine, nearness), (mirror_sine, mirror_nearness) = (
                _seen_from(offset, radial) for offset in (y - sides, y + sides)
            )
            sines, nearnesses = np.diff(mirror_sine - sine, axis=1), nearness - mirror_nearness
            nearnesses = np.diff(nearnesses, axis=1)
            for k in range(len(directions)):
                velocities = sines * outward[k, block, None]
                velocities += nearnesses * across[k, block, None]
                result[k, block] = velocities.reshape(len(velocities), -1)

    def correct_influence(
        self, result: Array, points: Array, directions: Array, columns: Array
    ) -> None:
        """Replace the source lines by exact rectangles, near each point's own column."""
        near, (strips, count, _) = columns[:, None] + _NEAR_COLUMNS, self.points.shape
        point, offset = np.nonzero((near >= 0) & (near < count))
        column = near[point, offset]
        ends = self.edges[np.stack([column, column + 1])]
        x = (points[point, 0] - ends[:, None]).astype(np.float32)
        z = np.float32(self.levels[column] + self.rise - points[point, 2] + 1e-9)
        corners = np.zeros((3, 2, strips + 1, len(point)), np.float32)
        for sign in (1, -1):
            y = np.float32(sign * points[point, 1] - self.sides[:, column])
            corners[0] += np.arcsinh(y / np.sqrt(x * x + z * z))
            corners[1] += sign * np.arcsinh(x / np.sqrt(y * y + z * z))
            corners[2] += np.arctan(x * y / (z * np.sqrt(x * x + y * y + z * z)))
        velocities = np.diff(corners[:, 1] - corners[:, 0], axis=1) / np.float32(4 * np.pi)
        panels = column + count * np.arange(strips)[:, None]
        for k, along in enumerate(directions[:, point].astype(np.float32)):
            result[k, point, panels] = np.einsum("pi,isp->sp", along, velocities)

    def central_slope(self, values: Array) -> Array:
        """d/ds down the strips by central differences, given one value for each point."""
        arcs = self._arcs[:, 3:]
        return (np.gradient(values.reshape(arcs.shape), axis=1) / np.gradient(arcs, axis=1)).ravel()

    def upstream_weights(self) -> Array:
        """Weights (6, points) that give d/ds down the strips from upstream alone.

        Four are for the values at a point and at the three ahead of it. The others are for the
        value and the slope at the start of its strip, which stand in for points ahead of that.
        """
        count = len(self.steps)
        behind = np.arange(count) - np.arange(4)[:, None, None]  # (4, 1, columns)
        from_start = self._arcs[:, 3 + behind[:, 0]].swapaxes(0, 1) - self._arcs[:, 3:4]
        from_start += LEAD * self.steps[0]
        weights = _UPSTREAM_DIFFERENCE / (_UPSTREAM_DIFFERENCE * from_start).sum(axis=0)
        in_strip, ahead = np.where(behind >= 0, weights, 0.0), np.where(behind < 0, weights, 0.0)
        return np.array([*in_strip, ahead.sum(axis=0), (ahead * from_start).sum(axis=0)]).reshape(
            6, -1
        )

    @cached_property
    def _arcs(self) -> Array:
        """The distance down each strip: of three extra points ahead of it, then of its points."""
        steps = np.linalg.norm(np.diff(self.points, axis=1), axis=2)
        return np.cumsum(np.pad(steps, ((0, 0), (4, 0)), "edge"), axis=1)


def _seen_from(offset: Array, radial_squared: Array) -> tuple[Array, Array]:
    """The sine of the angle to a line's end, and one over its distance. Overwrites `offset`."""
    nearness = offset * offset
    nearness += radial_squared
    np.divide(1, np.sqrt(nearness, out=nearness), out=nearness)
    offset *= nearness
    return offset, nearness
