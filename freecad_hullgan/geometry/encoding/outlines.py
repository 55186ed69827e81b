"""The outline of a hull in a plane, from keel to deck edge. Hulls are in the unit box."""

import numpy as np
from scipy.ndimage import grey_closing

from ...arguments import Array
from ...errors import GeometryError
from ..mesh.triangles import contour, outline
from ..surface.grid import DECK_EDGE_SLOPE, HUB, HUB_CLEARANCE, resample

DENSE = np.linspace(0.0, 1.0, 400)
INSET = 3e-4  # of the length: the end planes lie this far inside, so that they cut the hull
_LEVELS = np.linspace(1e-6, 1 - 1e-6, 1000)


def fan_hub(triangles: Array) -> float:
    """The x at which the bow's fan starts: aft of any stem that a bulb reaches out beneath."""
    profile = contour(triangles, triangles[..., 1] - 1e-5)[0]
    levels = np.linspace(profile[..., 2].min(), profile[..., 2].max(), 102)[1:-1]
    stem = outline(profile[..., [0, 2]], levels)
    hollow = np.minimum(np.maximum.accumulate(stem), np.maximum.accumulate(stem[::-1])[::-1]) - stem
    return float(np.clip(stem[hollow > 0.002].min(initial=1.0) - HUB_CLEARANCE, 0.8, HUB))


def section_outline(
    triangles: Array, size: Array, foot: float, along: float, across: float
) -> Array:
    """The outline of the hull in one plane, from keel to deck edge.

    Separate parts, such as a stern bulb and the overhang above it, are joined by a thin web.
    """
    x, y = triangles[..., 0] - foot, triangles[..., 1]
    if across == 0:  # the last plane is the centreplane, and must lie a hair to port to cut
        y = y - 1e-5
    cut = contour(triangles, x * across - y * along)[0]
    reach = ((cut[..., 0] - foot) * along + cut[..., 1] * across) / (along**2 + across**2)
    segments = _beyond_foot(np.stack([reach, cut[..., 2]], axis=-1))
    if not len(segments) or np.ptp(segments[..., 1]) == 0:
        raise GeometryError(f"The hull has no section at {foot:.0%} of its length.")
    levels = segments[..., 1].min() + np.ptp(segments[..., 1]) * _LEVELS
    # In the fan a dome may hang lower than the keel at the plane's foot.
    at_foot = segments[segments[..., 0] <= segments[..., 0].min() + 1e-9]
    keel = at_foot[:, 1].min() if np.ptp(at_foot[:, 1]) > 0.02 else levels[0]
    # Closing fills the slits that a slightly wavy keel leaves in the outline.
    reach = grey_closing(np.pad(outline(segments, levels), (11, 0)), size=11, mode="nearest")[10:]
    z = np.append(keel, levels)
    curve = np.stack([foot + along * reach, across * reach, z], axis=1) * size
    return resample(without_deck(curve), DENSE) / size


def _beyond_foot(segments: Array) -> Array:
    segments = segments[segments[..., 0].max(axis=1) > 0]
    other = segments[:, ::-1]
    behind = np.minimum(segments[..., :1], 0.0)
    span = np.where(behind < 0, behind - other[..., :1], 1.0)
    return segments + (other - segments) * behind / span


def without_deck(curve: Array) -> Array:
    """The outline up to the deck edge: where turning inboard stops gaining height."""
    outboard = np.linalg.norm(curve[:, :2] - curve[0, :2], axis=1)
    return curve[: max(int(np.argmax(curve[:, 2] + DECK_EDGE_SLOPE * outboard)), 1) + 1]
