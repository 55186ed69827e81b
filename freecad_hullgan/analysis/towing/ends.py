"""A hull's bow and stern, measured so that no figure steps as a bulb or a transom meets the water.

The waterline's ends and its entrance are means over a band of drafts. That changes nothing on a
straight stem, and spreads the emergence of a bulb or a counter over the band.
"""

from dataclasses import dataclass

import numpy as np

from ...arguments import Array
from ...geometry.mesh.triangles import outline, sections, triangle_sides, value_range
from ..blending import ramp
from ..hydrostatics.immersion import Immersion
from .particulars import ENTRANCE, entrance_angle

_BAND = 0.08  # of the draft, above the waterline and below it
_LEVELS = np.linspace(-1.0, 1.0, 201)[1:-1]
_WEIGHTS = np.cos(np.pi / 2 * _LEVELS) ** 2 / 100
# Ramps over which a face comes to count as transom: shares of its normal, and of length and beam.
_FACING_AFT, _FACING_SIDEWAYS = (0.55, 0.85), (0.6, 0.3)
_TRANSOM_REACH, _TRANSOM_BREADTH = (0.08, 0.03), (0.02, 0.18)


@dataclass(frozen=True)
class Ends:
    """In metres; the angle is in degrees, and the bulb's depth is that of its section's centre."""

    aft: float
    length: float
    entrance_angle: float
    transom_area: float
    bulb_area: float
    bulb_depth: float

    @classmethod
    def of(cls, triangles: Array, half: Immersion, draft: float, freeboard: float) -> "Ends":
        """`triangles` have the water at z = 0. The band narrows so as to stay below the deck."""
        band = np.clip(freeboard, 1e-6 * draft, _BAND * draft)
        levels, (low, high) = band * _LEVELS - 1e-6 * draft, value_range(triangles[..., 2])
        near = triangles.compress((low <= levels[-1]) & (high >= levels[0]), axis=0)
        sides = triangle_sides(near)[..., [0, 2]]
        last = float(sides[..., 0].max())
        fore = _mean_reach(sides, levels)
        aft = last - _mean_reach(sides * [-1.0, 1.0] + [last, 0.0], levels)
        station, segments = sections(near, aft + (fore - aft) * ENTRANCE)
        breadths = np.array([outline(segments[station == k], levels) @ _WEIGHTS for k in range(2)])
        return cls(
            aft,
            fore - aft,
            float(entrance_angle(breadths, fore - aft)),
            _transom_area(half, aft, fore - aft),
            *_bulb(half, fore + 1e-6 * (fore - aft)),
        )


def _mean_reach(segments: Array, levels: Array) -> float:
    """The weighted mean of the outline over the levels.

    A few levels are tried first, to drop the segments that cannot matter.
    """
    least = 0.99 * outline(segments, levels[::33]).min()
    furthest = segments[np.maximum(segments[:, 0, 0], segments[:, 1, 0]) > least]
    return float(np.maximum(outline(furthest, levels), least) @ _WEIGHTS)


def transom_shares(facing_aft: Array, forward: Array) -> Array:
    """How far faces count as transom, by their unit normals and their shares of the length."""
    return ramp(facing_aft, *_FACING_AFT) * ramp(forward, *_TRANSOM_REACH)


def reaching_share(breadth: Array) -> Array:
    """How far a transom counts at all, by its share of the beam at the water's surface."""
    return ramp(breadth, *_TRANSOM_BREADTH)


def _transom_area(half: Immersion, aft: float, length: float) -> float:
    """The area that is near the stern, faces aft, and reaches the surface over some breadth."""
    forward = (half.triangles[..., 0].mean(axis=1) - aft) / length
    near = np.flatnonzero((forward < _TRANSOM_REACH[0]) & (half.normals[:, 0] < 0))
    vectors, corners = half.normals[near], half.triangles[near]
    ahead, sideways, _ = vectors.T / np.linalg.norm(vectors, axis=1)
    shares = transom_shares(-ahead, forward[near]) * ramp(np.abs(sideways), *_FACING_SIDEWAYS)
    sides = triangle_sides(corners).reshape(-1, 3, 2, 3)
    on_the_water = (sides[..., 2] > -1e-9 * length).all(axis=2)
    breadth = shares @ (on_the_water * np.ptp(sides[..., 1], axis=2)).sum(axis=1)
    reaching = reaching_share(breadth / half.waterline[..., 1].max())
    return float(-2 * reaching * shares @ vectors[:, 0])


def _bulb(half: Immersion, x: float) -> tuple[float, float]:
    """The area of the section just ahead of the stem, and the depth of its centre."""
    y, z = half.section_segments(x).transpose(2, 1, 0)
    strips = (y[0] + y[1]) * (z[1] - z[0])
    if not strips.sum():
        return 0.0, 0.0
    return abs(float(strips.sum())), -float(strips @ z.mean(axis=0) / strips.sum())
