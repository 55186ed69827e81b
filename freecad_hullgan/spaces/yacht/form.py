"""A yacht from Bézier feature curves, with Coons patches between them.

Five lines run from transom to stem: the centreline, the keel's edge, the inner and the outer chine,
and the deck's edge. Each is a cubic in each region, and shares its tangent with the next. Between
them lie four patches: keel, bottom, chine flat and topside.
"""

from functools import cached_property

import numpy as np

from ...arguments import Array
from ...geometry.surface.grid import POINTS, SECTION_NODES
from .parameters import PARAMETERS, REGIONS

CREASES = (3, 12, 15)
LINES = ("centreline", "keel", "inner chine", "outer chine", "deck")
_ON_THE_STEM = np.array([0.0, 0.02, 0.2, 0.22, 1.0])  # where each line ends, up the stem
_SLIVER = 0.015  # m: so much of the topside stands in for the flat of a single chine
# The forefoot's handles, as shares of the way to where its tangents meet. The one at the stem
# sets its least radius.
_KEEL_HANDLE, _STEM_HANDLES = 0.72, np.geomspace(0.08, 1.0, 24)
_PARABOLA = (2 / 3, 2 / 3)
_SAMPLES = np.linspace(0.0, 1.0, 49)

_Handles = tuple[float, float | Array]


def bezier(poles: Array, t: Array, order: int = 0) -> Array:
    """Cubics (..., 4, k), or a derivative of them, at t (..., count), as (..., count, k)."""
    for degree in range(3, 3 - order, -1):
        poles = degree * np.diff(poles, axis=-2)
    s, degree = 1 - t, 3 - order
    weights = [(1, 1), (1, 2, 1), (1, 3, 3, 1)][degree - 1]
    return np.stack([w * t**k * s ** (degree - k) for k, w in enumerate(weights)], axis=-1) @ poles


def curvatures(poles: Array) -> Array:
    """The curvatures of cubics (..., 4, 3), at even steps of their parameter."""
    first, second = (bezier(poles, _SAMPLES, order) for order in (1, 2))
    return np.linalg.norm(np.cross(first, second), axis=-1) / np.linalg.norm(first, axis=-1) ** 3


def _hermite(start: Array, end: Array, start_slope: Array, end_slope: Array) -> Array:
    """Poles of the cubic between two points, for slopes per metre of x."""
    third = (end - start)[..., :1] / 3
    return np.stack([start, start + third * start_slope, end - third * end_slope, end], axis=-2)


def _toward(start: Array, corner: Array, end: Array, shares: _Handles) -> Array:
    """Poles at shares of the way from each end to where its tangents meet.

    Fixed shares keep the curve's distribution of curvature when its ends move.
    """
    inner = start + shares[0] * (corner - start), end + shares[1] * (corner - end)
    return np.stack(np.broadcast_arrays(start, *inner, end), axis=-2)


class YachtForm:
    """A batch of yachts. Arrays of stations run from the transom forward: (count, 3, ...)."""

    def __init__(self, values: Array) -> None:
        self.p = {parameter.name: values[:, k] for k, parameter in enumerate(PARAMETERS)}
        self.lengths = self._by_station("length")
        self.x = np.cumsum(self.lengths, axis=1) - self.lengths
        self.length = self.lengths.sum(axis=1)
        self._rise = np.tan(np.radians(self.p["sheer_angle"]))

    def _by_station(self, name: str) -> Array:
        return np.column_stack([self.p[f"{region}_{name}"] for region in REGIONS[::-1]])

    @cached_property
    def _sides(self) -> tuple[Array, Array]:
        """Where the lines cross each station (count, 3, 5, 3), and how far its two curves bulge."""
        deck_z, half = self.x * self._rise[:, None], self._by_station("beam") / 2
        keel_z = deck_z - self._by_station("depth")
        centre = np.stack([self.x, 0 * half, keel_z], axis=-1)
        keel = centre + self.p["keel_width"][:, None, None] * [0.0, 0.5, 0.0]
        chine_z = keel_z + self._by_station("chine_height")
        outer = np.stack([self.x, half * self._by_station("chine_share"), chine_z], axis=-1)
        deck = np.stack([self.x, half, deck_z], axis=-1)

        def bulge(start: Array, end: Array, radius: Array) -> Array:
            """A parabola of chord c and least radius r stands c² / 8r off its chord."""
            chord = end - start
            return (
                np.cross(chord, [1.0, 0.0, 0.0])
                * (np.linalg.norm(chord, axis=-1) / (8 * radius))[..., None]
            )

        # The entrance's topside is hollow, which flares the bow.
        upper = bulge(outer, deck, self._by_station("upper_radius") * [1, 1, -1])
        tangent = deck - outer + 4 * upper
        step = _SLIVER * tangent / np.linalg.norm(tangent, axis=-1, keepdims=True)
        widths = self._by_station("chine_width")
        step[..., 1] = np.where(widths > 0, np.maximum(step[..., 1], widths), step[..., 1])
        inner = outer - step
        lower = bulge(keel, inner, self._by_station("lower_radius"))
        lines = np.stack([centre, keel, inner, outer, deck], axis=2)
        return lines, np.stack([lower, upper], axis=2)

    @cached_property
    def _stem(self) -> Array:
        """Where the lines end (count, 5, 3)."""
        head = np.column_stack([self.length, 0 * self.length, self.length * self._rise])
        height = self.p["bow_height"]
        down = np.column_stack(
            [height / np.tan(np.radians(self.p["bow_angle"])), 0 * height, height]
        )
        return head[:, None] - (1 - _ON_THE_STEM)[:, None] * down[:, None]

    @cached_property
    def _slopes(self) -> Array:
        """The lines' slopes per metre of x (count, 3, 5, 3), from parabolas through stations."""
        points = self._sides[0]
        run, middle, entrance = self.lengths.T[..., None, None]
        aft, amidships = (points[:, 1] - points[:, 0]) / run, (points[:, 2] - points[:, 1]) / middle
        bend = (amidships - aft) / (run + middle)
        slopes = np.stack([aft - bend * run, aft + bend * run, amidships + bend * middle], axis=1)
        # Forward, the chines and the deck have begun to turn toward the stem.
        onward = (self._stem - points[:, 2]) / (self._stem - points[:, 2])[..., :1]
        turned = amidships + 0.75 * (onward - amidships) * middle / (middle + entrance)
        slopes[:, 2, 2:] = turned[:, 2:]
        slopes[:, 2, :2, 2] = np.clip(slopes[:, 2, :1, 2], 0.0, 0.35 * np.abs(onward[:, :1, 2]))
        return slopes

    @cached_property
    def tangent_crossings(self) -> Array:
        """How far forward (count, 2) the end tangents of forefoot and deck meet, in entrances."""
        start, slope, end = self._sides[0][:, 2], self._slopes[:, 2], self._stem
        shares = []
        for line, axis, angle in ((0, 2, self.p["bow_angle"]), (4, 1, -self.p["entrance_angle"])):
            chord, last = end[:, line] - start[:, line], np.tan(np.radians(angle))
            shares.append((last - chord[:, axis] / chord[:, 0]) / (last - slope[:, line, axis]))
        return np.column_stack(shares)

    def _entrance(self, line: slice, forward: Array, shares: _Handles = _PARABOLA) -> Array:
        start, end = self._sides[0][:, 2, line], self._stem[:, line]
        reach = (end - start)[..., :1] * np.clip(forward, 0.05, 0.999)[:, None, None]
        return _toward(start, start + reach * self._slopes[:, 2, line], end, shares)

    @cached_property
    def forefoot_radii(self) -> Array:
        """The forefoot's least radius (count, handles), which grows with its handle at the stem."""
        poles = self._entrance(
            np.s_[:1], self.tangent_crossings[:, 0], (_KEEL_HANDLE, _STEM_HANDLES[:, None])
        )
        return np.maximum.accumulate(1 / curvatures(poles).max(axis=-1), axis=1)

    @cached_property
    def curves(self) -> Array:
        """The lines' poles (count, 3 regions, 5 lines, 4, 3), from the run forward."""
        points, slopes = self._sides[0], self._slopes
        aft = _hermite(points[:, :2], points[:, 1:], slopes[:, :2], slopes[:, 1:])
        asked = zip(self.p["forefoot_radius"], self.forefoot_radii, strict=True)
        handles = np.array(
            [
                np.exp(np.interp(np.log(r), np.log(radii), np.log(_STEM_HANDLES)))
                for r, radii in asked
            ]
        )
        entrance = [
            self._entrance(
                np.s_[:2], self.tangent_crossings[:, 0], (_KEEL_HANDLE, handles[:, None, None])
            ),
            self._entrance(np.s_[2:4], 0.25 + 0.4 * self.tangent_crossings[:, 1]),
            self._entrance(np.s_[4:], self.tangent_crossings[:, 1]),
        ]
        return np.concatenate([aft, np.concatenate(entrance, axis=1)[:, None]], axis=1)

    def points(self, along: Array) -> Array:
        """The patches (count, len(along), 25, 3), where regions run from 0 to 1, 2 and 3."""
        hull = np.arange(len(self.length))[:, None]
        region = np.minimum(along.astype(int), 2)
        share, poles = along - region, self.curves[hull, region]
        # Each line leaves its station at the same pace, so that patches meet without a kink.
        pace = self.lengths[hull, region][..., None] / (3 * (poles[..., 1, 0] - poles[..., 0, 0]))
        t = share[..., None] * pace / (1 + (pace - 1) * share[..., None])
        lines = bezier(poles, t[..., None])[..., 0, :]
        bulges = np.pad(self._sides[1], ((0, 0), (0, 1), (0, 0), (0, 0)))
        blend = (share**3 * (10 - 15 * share + 6 * share**2))[..., None, None]
        bulge = (1 - blend) * bulges[hull, region] + blend * bulges[hull, region + 1]
        # Toward the stem the bottom narrows faster than the blend, and its bulge must with it.
        closing = lines[..., 2, 1] / self._sides[0][:, 2:, 2, 1]
        drop = np.where(
            region == 2, 1 - (1 - np.clip(closing, 0, 1)) * blend[..., 0, 0] ** 0.5, 1.0
        )
        bulge = bulge * drop[..., None, None]

        place = np.interp(np.arange(POINTS), [0, *CREASES, POINTS - 1], np.arange(5))
        patch = np.minimum(place.astype(int), 3)
        across = (place - patch)[:, None]
        curved = 4 * across * (1 - across) * (patch % 2)[:, None]
        ruled = (1 - across) * lines[:, :, patch] + across * lines[:, :, patch + 1]
        return ruled + curved * bulge[:, :, patch // 2]

    def grids(self) -> Array:
        x = np.outer(self.length, SECTION_NODES / SECTION_NODES[-1])
        along = np.clip((x[..., None] - self.x[:, None]) / self.lengths[:, None], 0, 1).sum(axis=-1)
        return self.points(along)

    def margins(self) -> dict[str, Array]:
        (points, bulges), p = self._sides, self.p
        bottom, side = points[:, :, 2] - points[:, :, 1], points[:, :, 4] - points[:, :, 3]
        forefoot, deck = self.tangent_crossings.T
        topside_height, bottom_width = side[..., 2].min(axis=1), bottom[..., 1].min(axis=1)
        rise_at_keel = (bottom[..., 2] + 4 * bulges[:, :, 0, 2]).min(axis=1)
        return {
            "Each chine must lie 0.3 m below its deck: lower its chine_height.": (
                topside_height - 0.3
            ),
            "Each bottom must be 0.3 m wide: lower chine_width or keel_width.": bottom_width - 0.3,
            "A bottom would hang below the keel: raise its lower_radius or chine_height.": (
                rise_at_keel + 0.02
            ),
            "The stem must end above the chine's height forward: lower bow_height.": (
                self._stem[:, 2, 2] - points[:, 2, 3, 2]
            ),
            "The forefoot has no room: lower bow_height, or raise bow_angle.": np.minimum(
                forefoot - 0.15, self._stem[:, 0, 2] - points[:, 2, 0, 2] - 0.25
            ),
            "The deck cannot close: raise entrance_angle or entrance_length.": np.minimum(
                deck - 0.2, 1 - deck
            ),
            "forefoot_radius is too large for this bow: lower it.": np.log(
                self.forefoot_radii[:, -1] / p["forefoot_radius"]
            ),
            "forefoot_radius is too small for this bow: raise it.": np.log(
                p["forefoot_radius"] / self.forefoot_radii[:, 0]
            ),
        }
