"""The body-plan grid: where its 56 sections lie, and where the points lie on each.

In version 1 a section has 25 points, and is a vertical plane. Forty-three are transverse; the rest
fan out over the bow until the last lies in the centreplane, so that a bulb never cuts one in two.
Version 2 has 41 points, and its first sections bend to follow the stern's profile.
"""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ...arguments import Array, whole

SECTIONS = 56
POINTS = 25
SHAPE = (SECTIONS, POINTS, 3)
SHAPES = {1: SHAPE, 2: (SECTIONS, 41, 3)}  # by version
NEWEST = max(SHAPES)
UNIT_BOX = np.array([1.0, 2.0, 1.0])  # length, beam and depth that put y between 0 and 1

HUB = 0.9  # where the fan starts, as a share of the length
HUB_SECTION = 42
HUB_CLEARANCE = 0.035  # of the length, from the hub to the stem just above a bulb
AFT_SECTIONS = 14
BASELINE_REACH = 0.8  # the baseline is the lowest point aft of this share of the length
DECK_EDGE_SLOPE = 0.6  # a section ends where it runs inboard and rises less steeply than this

_FAN_STEPS = SECTIONS - HUB_SECTION - 1
_FAN_PITCH = 0.011
_STEEPEST_SHEER = 0.25  # a deck that rises faster than this has a step

# The surface parameters of the grid. Along the ship they follow distance.
SECTION_NODES = np.concatenate(
    [
        np.linspace(0.0, 0.2, 14, endpoint=False),
        np.linspace(0.2, 0.7, 14, endpoint=False),
        np.linspace(0.7, HUB, 14, endpoint=False),
        HUB + _FAN_PITCH * np.arange(_FAN_STEPS + 1),
    ]
)
POINT_NODES = np.linspace(0.0, 1.0, POINTS)


def checked_version(version: int) -> int:
    return whole("version", version, 1, NEWEST)


def version_of(grids: Array) -> int:
    return 1 if grids.shape[-2] == POINTS else 2


def _fan() -> tuple[Array, Array]:
    # The feet creep along the keel: a shared foot would make the lofted keel double back.
    steps = _FAN_PITCH * (0.06 + 0.94 * 0.45 ** np.arange(1, _FAN_STEPS + 1))
    # Angles crowd toward the stem, where a narrow bulb would slip between even ones.
    share = np.linspace(0.0, 1.0, _FAN_STEPS + 1)
    turn = 0.25 * share + 0.75 * (1 - (1 - share) ** 3 * (1 + 3 * share))
    return np.concatenate([[0.0], np.cumsum(steps)]), turn * np.pi / 2


def section_planes(hub: Array | float, nodes: Array = SECTION_NODES) -> tuple[Array, Array, Array]:
    """Each plane's foot on the centreplane, and the x and y of its outward direction.

    In the unit box (x over length, y over half-beam), each of shape (*hub.shape, len(nodes)).
    """
    hub = np.asarray(hub)[..., None]
    creep, angle = (np.interp(nodes, SECTION_NODES[HUB_SECTION:], table) for table in _fan())
    foot = np.minimum(nodes / HUB, 1.0) * hub + creep
    across = np.where(angle < np.pi / 2 - 1e-9, np.cos(angle), 0.0)
    return foot, np.sin(angle) * (1 - foot), np.broadcast_to(across, foot.shape)


def lengths(vectors: Array) -> Array:
    """The norms along the last axis; several times as fast as np.linalg.norm."""
    return np.sqrt(np.einsum("...k,...k->...", vectors, vectors))


def unit(vectors: Array) -> Array:
    return vectors / np.maximum(lengths(vectors), 1e-300)[..., None]


def arc_lengths(curves: Array) -> Array:
    steps = lengths(np.diff(curves, axis=-2))
    return np.concatenate([np.zeros_like(steps[..., :1]), np.cumsum(steps, axis=-1)], axis=-1)


def resample(curves: Array, shares: Array, arcs: Array | None = None) -> Array:
    """Points at the given shares of the arc length of each polyline in (..., count, 3)."""
    arcs = arc_lengths(curves) if arcs is None else arcs
    leading = curves.shape[:-2]
    # The curves are laid end to end, so that one call of np.interp serves them all.
    starts = 2.0 * np.arange(int(np.prod(leading))).reshape(*leading, 1)
    known = (arcs / np.maximum(arcs[..., -1:], 1e-300) + starts).ravel()
    wanted = shares + starts
    return np.stack([np.interp(wanted, known, curves[..., k].ravel()) for k in range(3)], axis=-1)


def spread_points(curves: Array, nodes: Array = POINT_NODES) -> Array:
    """Grid points on dense sections (..., 56, count, 3), evenly spaced by arc length.

    Where a skeg ends or the deck steps, the girth changes abruptly. There the lowest or the highest
    points take up the change, so that the rest do not slide around the section and dent the loft.
    """
    arcs = arc_lengths(curves * fan_shrinkage(curves))
    girth = np.maximum(arcs[..., -1], 1e-300)
    step = deck_steps(curves, girth)

    steady = gaussian_filter1d(girth, 3.0, axis=-1, mode="nearest")
    aft = np.interp(np.arange(SECTIONS), [0, 2, AFT_SECTIONS - 3, AFT_SECTIONS], [0, 1, 1, 0])
    skeg = (aft * (1 - np.clip(steady / girth, 0.7, 1.25)))[..., None]
    shares = nodes + skeg * (1 - nodes - (1 - nodes) ** 3)
    return resample(curves, (1 - step) * shares + step * nodes**8, arcs)


def deck_steps(curves: Array, girth: Array) -> Array:
    """The share (..., 56, 1) of each section's girth that lies above a step in the deck."""
    x, z = curves[..., -1, 0], curves[..., -1, 2]
    ramps = z[..., None, :] + _STEEPEST_SHEER * np.abs(x[..., None] - x[..., None, :])
    return np.clip((z - ramps.min(axis=-1)) / girth, 0.0, 0.6)[..., None]


def fan_shrinkage(curves: Array) -> Array:
    """Factors on x, y and z that give each section of the fan the reach of the first.

    The fan's sections lengthen toward the stem; measured so, a bulb keeps to the same rows.
    """
    reach = lengths(np.diff(curves[..., :2], axis=-2)).sum(axis=-1)
    first = reach[..., HUB_SECTION, None]
    shrink = np.minimum(1.0, first / np.maximum(reach, 1e-300))
    shrink[..., :HUB_SECTION] = 1.0
    return np.stack([shrink, shrink, np.ones_like(shrink)], axis=-1)[..., None, :]


def extents(sections: Array) -> Array:
    """Length, beam and depth of grids (..., 56, points, 3) in the hull frame, as (..., 3)."""
    largest = np.stack([sections[..., k].max(axis=(-2, -1)) for k in range(3)], axis=-1)
    return largest * [1.0, 2.0, 1.0]


def deck_heights(sections: Array) -> Array:
    """The height of the deck where it is lowest, for each of the grids (..., 56, points, 3)."""
    return sections[..., -1, 2].min(axis=-1)


def to_hull_frame(sections: Array) -> Array:
    """Grids moved so that x starts at the aftmost point and z at the baseline."""
    x, z = sections[..., 0], sections[..., 2]
    aft, fore = x.min(axis=(-2, -1), keepdims=True), x.max(axis=(-2, -1), keepdims=True)
    aft_of_bow = np.where(x <= aft + BASELINE_REACH * (fore - aft), z, np.inf)
    base = aft_of_bow.min(axis=(-2, -1), keepdims=True)
    return sections - np.stack([aft, np.zeros_like(aft), base], axis=-1)


def with_extents(sections: Array, wanted: Array) -> Array:
    """Grids stretched to the given length, beam and depth (..., 3)."""
    return sections * (wanted / extents(sections))[..., None, None, :]


def capped(grids: Array) -> Array:
    """Grids with a row and a column more, which carry transom and deck in to the centreplane."""
    grids = np.concatenate([grids[..., :1, :, :] * [1.0, 0.0, 1.0], grids], axis=-3)
    return np.concatenate([grids, grids[..., -1:, :] * [1.0, 0.0, 1.0]], axis=-2)
