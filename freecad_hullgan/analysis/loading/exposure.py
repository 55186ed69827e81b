"""What the weather criterion needs of a ship: her windage area and her deck edge."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arguments import Array, finite
from ...errors import InputError
from ...geometry.hull import Hull
from ...geometry.mesh.deck import decks_at
from ...geometry.mesh.rays import Rays, station_cuts
from ...geometry.mesh.triangles import contour
from ..stability.weather import Exposure
from .heeling import Curve, Heeled
from .loads import Solid
from .solids import surface_of

_STRIPS = 80


@dataclass(frozen=True, eq=False)
class Outside:
    hull: Hull
    houses: list[Array]
    bilge_keel_area: float
    sharp_bilges: bool

    @classmethod
    def of(cls, hull: Hull, windage: Iterable[Solid], keels: float, sharp: bool) -> "Outside":
        if finite("bilge_keel_area", keels) < 0:
            raise InputError(f"bilge_keel_area cannot be negative, as {keels:g} is.")
        return cls(hull, [surface_of(solid) for solid in windage], float(keels), bool(sharp))

    @cached_property
    def _deck_edge(self) -> Array:
        triangles, x = self.hull.port_triangles, np.linspace(0.05, 0.85, 17) * self.hull.length
        z = np.nan_to_num(np.fmin(*decks_at(triangles, x)[:2]), nan=self.hull.deck_height)
        levels, level_of_station = np.unique(z - 1e-4 * self.hull.depth, return_inverse=True)
        return np.column_stack(
            [x, Rays(triangles, x, levels).outer[range(len(x)), level_of_station], z]
        )

    def exposure(self, upright: Heeled, curve: Curve, mass: float, flooding: float) -> Exposure:
        afloat = upright.afloat
        solids = [
            triangles @ afloat.axes.T - [0, 0, afloat.body.draft]
            for triangles in (self.hull.port_triangles, *self.houses)
        ]
        waterline = contour(solids[0], solids[0][..., 2])[0]
        length, beam = np.ptp(waterline[..., 0]), 2 * waterline[..., 1].max()
        middle = np.linalg.solve(
            afloat.axes, [waterline[..., 0].min() + length / 2, 0, afloat.body.draft]
        )
        draft = max(float(middle[2]), -0.5 * solids[0][..., 2].min())
        (area, height), (_, depth) = side_views(solids)
        return Exposure(
            displacement=mass,
            length=float(length),
            beam=float(beam),
            draft=draft,
            block=float(afloat.body.volume / (length * beam * draft)),
            windage_area=area,
            windage_arm=height - depth,
            bilge_keel_area=self.bilge_keel_area,
            sharp_bilges=self.sharp_bilges,
            deck_edge_angle=(curve.immersion(self._deck_edge) or (90.0,))[0],
            flooding_angle=flooding,
        )


def side_views(solids: list[Array]) -> list[tuple[float, float]]:
    """The side view's area and centroid height, above z = 0 and below it. Overlaps count once."""
    ends = np.ravel([(solid[..., 0].min(), solid[..., 0].max()) for solid in solids])
    borders = np.union1d(ends, np.linspace(ends.min(), ends.max(), _STRIPS + 1))
    stations, widths = (borders[1:] + borders[:-1]) / 2, np.diff(borders)
    strips, spans = [], []
    for solid in solids:
        station, _, segments = station_cuts(solid, stations)
        strips.append(station)
        spans.append(np.sort(segments[..., 2], axis=1))
    strip, (low, high) = np.concatenate(strips), np.concatenate(spans).T
    order = np.lexsort([low, strip])
    strip, low, high = strip[order], low[order], high[order]
    # The strips are stacked one above another, so that one running maximum serves them all.
    lift = 2 * (high.max() - low.min()) * strip
    covered = np.append(-np.inf, np.maximum.accumulate(high + lift)[:-1]) - lift
    low, high = np.maximum(low, covered), np.maximum(high, covered)
    views = []
    for limits in ((0, None), (None, 0)):
        bottom, top = np.clip(low, *limits), np.clip(high, *limits)
        areas = (top - bottom) * widths[strip]
        views.append(
            (float(areas.sum()), float(areas @ (top + bottom) / 2 / max(areas.sum(), 1e-300)))
        )
    return views
