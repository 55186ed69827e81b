"""A thin ship: sources on the centreplane, as strong as the waterlines are steep."""

from dataclasses import dataclass

import numpy as np

from ...arguments import Array
from ...geometry.mesh.triangles import spans, value_range

STRIP_BLOCK = 20  # Michell's integral sums the strips in blocks, so their number is a multiple
_STRIPS, _WATERLINES = 15 * STRIP_BLOCK, 51


@dataclass(frozen=True, eq=False)
class SourceSheet:
    """`strengths[j, i]`: the gain in half-breadth over strip i of waterline j, deepest first.

    `wave_angles` is the number of wave directions that suits its fineness.
    """

    strengths: Array
    strip_length: float
    depths: Array
    wave_angles: int = 256

    @classmethod
    def of(cls, triangles: Array, kept: Array) -> "SourceSheet":
        """From those wetted port-side triangles that are `kept`, with the water at z = 0."""
        (aft_ends, fore_ends), (low, high) = (value_range(triangles[..., k]) for k in (0, 2))
        aft = aft_ends[kept].min()
        strip_length = (fore_ends[kept].max() - aft) / _STRIPS
        depths = np.linspace(low[kept].min(), 0.0, _WATERLINES)
        # The end waterlines are cut just inside, so that they meet a flat bottom's side.
        levels = np.clip(depths, depths[0] * (1 - 1e-6), depths[0] * 1e-9)
        first, last = (np.searchsorted(levels, end, "right") for end in (low, high))
        triangle, level = spans(first, np.where(kept, last, 0))
        (start_x, start_y), (end_x, end_y) = _crossings(triangles, triangle, levels[level])

        # Each segment is a ramp in y(x). Its two kinks go on the grid, and a sum rebuilds it.
        low = (np.minimum(start_x, end_x) - aft) / strip_length
        high = np.maximum(low + 1e-5, (np.maximum(start_x, end_x) - aft) / strip_length)
        slope = (end_y - start_y) / (high - low)
        kinks = np.zeros(_WATERLINES * (_STRIPS + 2))
        for position, change in ((low, slope), (high, -slope)):
            node = np.maximum(position, 0).astype(int)
            share, slot = position - node, level * (_STRIPS + 2) + node
            kinks += np.bincount(slot, change * (1 - share), len(kinks))
            kinks += np.bincount(slot + 1, change * share, len(kinks))
        strengths = np.cumsum(kinks.reshape(_WATERLINES, -1), axis=1)[:, :_STRIPS]
        return cls(strengths.astype(np.float32), float(strip_length), depths)


def _crossings(triangles: Array, triangle: Array, heights: Array) -> list[tuple[Array, Array]]:
    """The x and y at which each of these triangles comes up through its height, and goes down."""
    flat, first = triangles.ravel(), 9 * triangle  # single numbers are gathered faster than rows
    a, b, c = (flat[3 * k + 2 :].take(first) >= heights for k in range(3))  # whether above
    ends = []
    for on_second_side, on_third_side in ((~b & c, ~c & a), (b & ~c, c & ~a)):
        start = first + np.where(on_third_side, 6, np.where(on_second_side, 3, 0))
        end = np.where(on_third_side, first, start + 3)
        (x0, y0, z0), (x1, y1, z1) = ([flat[k:].take(at) for k in range(3)] for at in (start, end))
        share = (heights - z0) / (z1 - z0)
        ends.append((x0 + share * (x1 - x0), y0 + share * (y1 - y0)))
    return ends
