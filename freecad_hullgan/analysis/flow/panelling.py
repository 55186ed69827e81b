"""Panels on the wetted port side of any hull, in strips between transverse sections.

Every hull has the same number of strips and rows, and each corner moves smoothly with the shape.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ...arguments import Array
from ...geometry.mesh.triangles import section_outlines
from ...geometry.surface.grid import arc_lengths, resample
from ..blending import ramp
from ..hydrostatics.immersion import Immersion
from .sources import Panels, quad_vectors

# The strips are for a refinement up to 0.5, which is for speed, and for 1 (the default) or more.
_STRIPS, _ROWS = (72, 78), 14
_CAP = 1e-4  # so much is cut off the bow, which a flat cap then closes
# Each point of a section is the mean of a row of these, which places a flat bottom finely.
_LEVELS = (1 - np.cos(np.linspace(0.002, np.pi - 0.002, 800).reshape(-1, 8))) / 2
_SKIMMING_DEPTH = 0.004
_STEEPEST_KEEL = 1.5  # where the keel rises faster, a web on the centreplane takes up the rest
_FLAT_COUNTER = (0.5, 0.2)  # its slope across the hull
_WEB = 2e-5  # a web's half-breadth, which keeps its panels off their mirror images
_THINNEST_HULL = 0.002


@dataclass(frozen=True, eq=False)
class Strips:
    """`quads` (strips, rows, 4, 3) run aft to fore and keel to waterline. The last is the cap."""

    stations: Array
    quads: Array

    @classmethod
    def of(cls, half: Immersion, open_at: float, refinement: float) -> "Strips":
        """The hull is left open aft of `open_at`. `refinement` multiplies the number of panels."""
        fineness, strips = refinement**0.5, float(np.interp(refinement, (0.5, 1.0), _STRIPS))
        stations = _stations(half, open_at, round(strips * fineness))
        aft, fore = _strip_edges(_webbed_sections(half, stations), round(_ROWS * fineness))
        return cls(stations, np.stack([aft[:, :-1], aft[:, 1:], fore[:, 1:], fore[:, :-1]], axis=2))

    @cached_property
    def panels(self) -> Panels:
        return Panels.of(self.quads[self._has_area])

    @cached_property
    def strip_of_panel(self) -> Array:
        return np.nonzero(self._has_area)[0]

    @cached_property
    def solidity(self) -> Array:
        """0 for a panel of a web, and 1 for a panel of the hull."""
        return ramp(self.panels.centres[:, 1], 0.0, _THINNEST_HULL)

    @cached_property
    def strip_areas(self) -> Array:
        return self.sums(self.solidity * self.panels.areas)

    @property
    def middles(self) -> Array:
        """The x of each strip."""
        return self.quads[:, 0, :, 0].mean(axis=1)

    @property
    def half_breadths(self) -> Array:
        """The waterline's half-breadth at each station."""
        return self.quads[:, -1, 1, 1]

    @property
    def girths(self) -> Array:
        """The girth at each station."""
        return np.linalg.norm(self.quads[:, :, 1] - self.quads[:, :, 0], axis=2).sum(axis=1)

    @property
    def waterline_normals(self) -> Array:
        """The unit normal (strips, 3) of each strip's top panel."""
        vectors = quad_vectors(self.quads[:, -1])
        return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-300)

    def sums(self, values: Array) -> Array:
        """The sum over each strip, given one value for each panel."""
        return np.bincount(self.strip_of_panel, values, len(self.quads))

    def outflow(self, added_areas: Array) -> Array:
        """The outflow speed through each panel that adds these areas to the sections."""
        growth = -np.diff(added_areas, append=0.0)
        return self.solidity * (growth / np.maximum(self.strip_areas, 1e-300))[self.strip_of_panel]

    @cached_property
    def _has_area(self) -> Array:
        areas = np.linalg.norm(quad_vectors(self.quads), axis=-1)
        return areas > 2e-9 * areas.max()


def _stations(half: Immersion, aft: float, count: int) -> Array:
    """The stations' x, spaced closer toward the ends and where the sections grow fast."""
    x = aft + (1 - _CAP - aft) * (1 - np.cos(np.linspace(0, np.pi, 201))) / 2
    radii = np.sqrt(np.abs(half.section_areas(x)))
    steps = np.hypot(np.diff(x), gaussian_filter1d(np.diff(radii), 1.5, mode="nearest"))
    measure = np.append(0.0, np.cumsum(steps / steps.sum() + 1.0 / len(steps)))
    return np.interp(np.linspace(0, measure[-1], count + 1), measure, x)


def _webbed_sections(half: Immersion, stations: Array) -> Array:
    """Curves (stations, points, 3) from the hull's greatest depth up to the water's surface.

    Each runs along the centreplane wherever there is no hull. Its second point is its own keel.
    """
    y, z, keel = section_outlines(half.triangles, stations, _LEVELS.ravel())
    y, z = (values.reshape(-1, *_LEVELS.shape).mean(axis=2) for values in (y, z))

    # A bulb just under the surface is carried up to it gradually, before it emerges.
    skimming = y * ramp(z, -_SKIMMING_DEPTH, 0.0) * ramp(stations, 0.6, 0.8)[:, None]
    y = np.maximum(y, np.maximum.accumulate(skimming, axis=1))
    zero = np.zeros_like(keel)
    y = np.hstack([zero, zero, y, y[:, -1:]])
    z = np.hstack([zero + 1.001 * keel.min(), keel, z, zero])
    return np.stack(np.broadcast_arrays(stations[:, None], y, z), axis=-1)


def _strip_edges(curves: Array, rows: int) -> tuple[Array, Array]:
    """Points (strips, rows + 1, 3) on the aft side of each strip, and opposite them on the fore.

    Where a skeg or a stem starts, the shallower section is carried down the centreplane. Equal
    shares of the bare girths would slide around the hull there, and cut into it.
    """
    arcs = arc_lengths(curves)
    pairs = np.stack([curves, np.concatenate([curves[1:], curves[-1:] * [1.0, 0.0, 1.0]])])
    arcs = np.stack([arcs, np.concatenate([arcs[1:], arcs[-1:]])])
    keels = arcs[..., 1] / arcs[..., -1]
    apart = np.abs(np.diff(pairs[..., :2].max(axis=2), axis=0)[0]).max(axis=1)
    lowest = keels.min(axis=0)
    starts = np.minimum(keels, lowest + _STEEPEST_KEEL * apart / arcs[0, :, -1])[..., None]
    shares = starts + (1 + _overhangs(pairs, arcs) - starts) * np.linspace(0.0, 1.0, rows + 1)
    aft, fore = resample(pairs, np.minimum(shares, 1.0), arcs)
    # Straight across, the cap would have slivers beside a flat keel.
    fore[-1, :, 2] = np.linspace(fore[-1, 0, 2], 0.0, rows + 1)
    aft[:, 1:, 1] += _WEB
    fore[:-1, 1:, 1] += _WEB
    return aft, fore


def _overhangs(pairs: Array, arcs: Array) -> Array:
    """(2, strips, 1): how far a flat counter reaches out beyond each section, over its length.

    The rows on that part all meet at the narrower section's waterline.
    """
    breadths = pairs[:, :, -1:, 1]
    reach = np.maximum(breadths - breadths[::-1], 1e-9)
    depths = -resample(pairs, np.maximum(1 - reach / arcs[..., -1:], 0.0), arcs)[..., 2]
    return (reach * ramp(depths / reach, *_FLAT_COUNTER))[::-1] / arcs[..., -1:]
