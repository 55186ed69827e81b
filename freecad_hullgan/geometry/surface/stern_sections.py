"""The stern as the inverse-design paper describes it."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from ...arguments import Array
from ..hull import SectionHull
from .bspline import open_basis
from .grid import arc_lengths, resample

# The paper's frames, in metres forward of the transom of a 333.5 m ship, as shares of the length.
# It cuts the one through the stern bulb in two; here that is one curve, and a frame is added.
FRAMES = (
    np.array([0.5, 5.5, 13.5, 17.5, 21.5, 29.5, 37.5, 45.5, 53.5, 69.5, 85.5, 101.5, 117.5, 165.5])
    / 333.5
)
CONTROL_POINTS, OFFSETS = 23, 50
MIDSHIP = 0.5  # of the length: from here on the hull is not changed
_STRAIGHT = 2e-4  # of the length: a section this near the bottom or the side is straight
_DENSE = np.linspace(0.0, 1.0, 200)


def below(curves: Array, level: float | Array) -> Array:
    """Curves (..., points, 3) that rise from the keel, with what is above a level brought down."""
    dry = curves[..., 2] > np.asarray(level)[..., None]
    count = curves.shape[-2]
    last = np.clip(count - 1 - np.argmin(dry[..., ::-1], axis=-1), 0, count - 2)
    a, b = (np.take_along_axis(curves, (last + k)[..., None, None], axis=-2) for k in (0, 1))
    share = (np.asarray(level)[..., None] - a[..., 2]) / np.maximum(b[..., 2] - a[..., 2], 1e-300)
    beyond = np.arange(curves.shape[-2]) > last[..., None]
    return np.where(beyond[..., None], a + np.clip(share, 0, 1)[..., None] * (b - a), curves)


def frames_of(hull: SectionHull, draft: float) -> Array:
    """The frames (14, points, 3) up to the waterline; or, where they are dry, a little higher."""
    rows = hull.surface.points(3, 6).swapaxes(0, 1)
    x = FRAMES * hull.length
    cuts = np.array(
        [[np.interp(x, row[:, 0], values) for values in row.T] for row in rows]
    ).transpose(2, 0, 1)
    keel, deck = cuts[:, 0, 2], cuts[:, -1, 2]
    return resample(below(cuts, np.maximum(draft, keel + 0.15 * (deck - keel))), _DENSE)


@dataclass(frozen=True, eq=False)
class SternSections:
    """14 quadratic B-splines. `control_points` is (14, 23, [y, z]).

    `curved` (14, 2) has the shares of each girth between which it is neither bottom nor side.
    """

    x: Array
    control_points: Array
    curved: Array

    @classmethod
    def of(cls, hull: SectionHull, draft: float, curved: Array | None = None) -> "SternSections":
        """The hull's sections. Its variations pass its `curved`, as their flats do not change."""
        frames = frames_of(hull, draft)
        if curved is None:
            near = _STRAIGHT * hull.length
            bottom = (np.abs(frames[..., 2]) < near).argmin(axis=1)
            side = (frames[:, ::-1, 1] > hull.beam / 2 - near).argmin(axis=1)
            curved = _DENSE[np.column_stack([np.maximum(bottom - 1, 0), -np.maximum(side, 1)])]
            curved[np.diff(curved)[:, 0] < 0.02] = 0.0, 1.0
        shares = np.linspace(curved[:, 0], curved[:, 1], OFFSETS, axis=1)
        offsets = resample(frames, shares)[..., 1:]
        chords = arc_lengths(offsets)
        fitted = [
            np.linalg.lstsq(
                open_basis(lengths / lengths[-1], CONTROL_POINTS, 2), points, rcond=None
            )[0]
            for lengths, points in zip(chords, offsets, strict=True)
        ]
        return cls(FRAMES * hull.length, np.array(fitted), curved)

    def offsets(self, count: int = OFFSETS) -> Array:
        """Points (14, count, [y, z]) on the curved part of each section."""
        return _evenly(count) @ self.control_points


@cache
def _evenly(count: int) -> Array:
    return open_basis(np.linspace(0.0, 1.0, count), CONTROL_POINTS, 2)


def section_normals(curves: Array) -> Array:
    """The outward unit normals of curves (..., points, [y, z]) that run from the keel."""
    tangents = np.gradient(curves, axis=-2)
    lengths = np.maximum(np.linalg.norm(tangents, axis=-1, keepdims=True), 1e-300)
    return tangents[..., ::-1] * [1, -1] / lengths


def offset_errors(actual: SternSections, wanted: SternSections) -> Array:
    """The distance (14, offsets) of each offset from the wanted section, square to it."""
    dense, points = wanted.offsets(400), actual.offsets()
    nearest = np.linalg.norm(points[:, :, None] - dense[:, None], axis=-1).argmin(axis=2)[..., None]
    feet, normals = (
        np.take_along_axis(values, nearest, axis=1) for values in (dense, section_normals(dense))
    )
    return np.abs(((points - feet) * normals).sum(axis=-1))
