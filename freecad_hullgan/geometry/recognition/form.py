"""What a port half's form says about which way is up."""

import numpy as np

from ...arguments import Array
from ..mesh.rays import Rays
from ..mesh.triangles import area_vectors

# The weights of the four signs that a hull is upright. Their sum is on the scale of log odds.
_BILGE_WEIGHT, _RAKE_WEIGHT, _HOUSE_WEIGHT, _OPEN_TOP_WEIGHT = 6, 4, 3, 5


def upward_evidence(rays: Rays, triangles: Array) -> float:
    """Positive if z points up. The rays start at the centreplane; the triangles lie to port."""
    vectors = area_vectors(triangles)
    sizes = np.maximum(np.linalg.norm(vectors, axis=1), 1e-300)
    ahead, outward, upward = vectors.T / sizes
    x = triangles[..., 0].mean(axis=1)
    towards_end = np.sign(x - (rays.stations[0] + rays.stations[-1]) / 2)

    def overhang(slopes: Array, floor: float) -> float:
        # Squared, so that a wide deck's camber does not outweigh a small bilge.
        return float(sizes @ (slopes * np.abs(slopes)) / (sizes @ slopes**2 + floor * sizes.sum()))

    # Bilges, flare and rakes face down, whichever way the file's normals point.
    bilges, rakes = overhang(-outward * upward, 1e-3), overhang(-ahead * upward * towards_end, 1e-3)
    breadths = np.maximum(rays.outer, 0.0)
    houses = _house_on_top(breadths) - _house_on_top(breadths[:, ::-1])
    return (
        _BILGE_WEIGHT * bilges
        + _RAKE_WEIGHT * rakes
        + _HOUSE_WEIGHT * houses
        + _OPEN_TOP_WEIGHT * _open_on_top(triangles)
    )


def _house_on_top(breadths: Array) -> float:
    """1 if something broad stands on a wide ledge; a skeg or a keel is narrow."""
    areas = breadths.sum(axis=0)
    drops = (areas[:-1] - areas[1:]) / areas.max() * (areas[:-1] > 0.8 * areas.max())
    deck = int(np.argmax(drops))
    above = breadths[:, deck + 2 :].max(initial=0.0) / breadths.max()
    return float(np.clip(5 * drops[deck] - 1, 0, 1) * np.clip(5 * above - 1, 0, 1))


def _open_on_top(triangles: Array) -> float:
    """The share of the plan in which there is a skin below and none above, less the reverse."""
    rays = Rays.through(triangles[..., [0, 2, 1]], 32, 16)
    single = rays.count == 1
    if not single.any():
        return 0.0
    low = np.where(rays.is_hit, rays.inner, np.inf).min(axis=1, keepdims=True)
    high = np.where(rays.is_hit, rays.outer, -np.inf).max(axis=1, keepdims=True)
    middle = np.median(high[np.isfinite(high)] + low[np.isfinite(low)]) / 2
    middle = (middle + np.mean(np.quantile(triangles[..., 2], [0, 1]))) / 2
    return float(np.sign(middle - rays.outer[single]).sum() / rays.is_hit.sum())


def is_prism(rays: Rays) -> bool:
    """Whether its sides are upright all over, houses aside. On its side, it is then a barge."""
    lengths = rays.is_hit.sum(axis=0)
    is_long = lengths >= 0.85 * lengths.max()
    breadths = np.maximum(rays.outer[:, is_long], 0.0)
    is_upright = breadths.mean() > 0.998 * breadths.max(axis=1).mean()
    return bool(is_upright and (is_long[0] or is_long[-1]))


def is_round(rays: Rays) -> bool:
    """Whether its middle section is half or a quarter of a circle, and so the same on its side."""
    middle = np.maximum(rays.outer[rays.shape[0] // 2], 0.0)
    if not middle.any():
        return False
    fullness = middle[middle > 0].mean() / middle.max()
    radii = np.count_nonzero(middle) * (rays.levels[1] - rays.levels[0]) / middle.max()
    return bool(
        abs(fullness - np.pi / 4) < 0.015 and min(abs(radii - 1), abs(radii / 2 - 1)) < 0.04
    )
