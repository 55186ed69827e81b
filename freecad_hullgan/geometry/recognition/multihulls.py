"""Detecting a catamaran or a trimaran, however its surfaces are joined."""

import numpy as np

from ...arguments import Array
from ...errors import GeometryError
from ..mesh.rays import Rays, cell_centres, station_cuts
from ..mesh.triangles import surface_samples

_COLUMNS = 60
_LOWEST_TUNNEL = 0.15  # of the depth
_THINNEST_HULL, _SHORTEST_HULL = 0.2, 0.25  # of the tunnel's height, and of the length


def require_monohull(half: Array) -> None:
    """Seen from ahead, water passes between hulls. A midbody hides the gap between two skegs."""
    x, y, z = surface_samples(half, 40_000)[0].T
    width, depth = y.max() / _COLUMNS, np.quantile(z, 0.9) - z.min()
    column = np.clip(y / width, 0, _COLUMNS - 1).astype(int)
    bottom = np.full(_COLUMNS, z.min() + depth)
    np.minimum.at(bottom, column, z)
    roof = np.maximum.accumulate(bottom)
    keel = int(np.argmax(roof - bottom))
    tunnel = (roof - bottom)[keel]
    if tunnel < _LOWEST_TUNNEL * depth or bottom[keel] > z.min() + 0.6 * depth:
        return
    level, crest = bottom[keel] + 0.7 * tunnel, int(np.argmax(bottom[: keel + 1]))
    stations = cell_centres(x.min(), x.max(), 50)
    rays = Rays(half, stations, cell_centres(bottom[keel], level, 12))
    # A plate, such as a bilge keel or a side with no bottom, has little between its two faces.
    is_outer, inner = rays.y > (crest + 0.5) * width, rays.outer.flatten()
    np.minimum.at(inner, rays.cell[is_outer], rays.y[is_outer])
    breadths = np.sort(rays.outer - inner.reshape(rays.shape), axis=1)[:, -3]
    if np.mean(breadths > _THINNEST_HULL * tunnel) > _SHORTEST_HULL:
        kind = "trimaran" if bottom[0] < level else "catamaran"
        raise GeometryError(
            f"It is a {kind}: water passes between its hulls from end to end. HullGAN takes "
            "monohulls only; one of its hulls can be read on its own."
        )


def require_no_outrigger(whole: Array, half_beam: float) -> None:
    """One hull of a catamaran is symmetric in itself, but its bridge reaches out to one side."""
    x = whole[..., 0]
    station, _, cuts = station_cuts(whole, cell_centres(x.min(), x.max(), 50))
    if (
        len(np.unique(station[np.abs(cuts[..., 1]).max(axis=1) > 2 * half_beam]))
        > 50 * _SHORTEST_HULL
    ):
        raise GeometryError(
            "It is a catamaran's half, or has an outrigger: much of it lies far out to one side of "
            "its hull. HullGAN takes monohulls only; that hull can be read on its own."
        )
