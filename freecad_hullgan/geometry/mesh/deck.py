"""The deck of a triangulated hull, among its houses, bulwarks and hatches."""

import numpy as np

from ...arguments import Array
from .rays import cell_centres, station_cuts

LOWEST_DECK = 0.55  # of the rim around it; a floor that is lower is that of a hold
_STEEPEST = 0.45  # the slope of a deck, across the ship
_NARROWEST = 0.08  # of the half-breadth; a ledge that is narrower is a fender or a rail
_CAMBER = 0.04  # of the half-breadth
_RAYS = 50


def decks_at(triangles: Array, stations: Array) -> tuple[Array, Array, Array]:
    """At each station of a port half: its lowest deck, its top, and the share of it that is decked.

    A deck is level, open to the sky and over a bottom. The heights are NaN where there is none.
    """
    station, _, segments = station_cuts(triangles, stations)
    decks = np.full((len(stations), 3), np.nan)
    for k in np.unique(station):
        decks[k] = _deck_of(segments[station == k, :, 1:])
    return decks[:, 0], decks[:, 1], np.nan_to_num(decks[:, 2])


def _deck_of(segments: Array) -> tuple[float, float, float]:
    (y0, z0), (y1, z1) = segments[:, 0].T, segments[:, 1].T
    breadth, (keel, top) = segments[..., 0].max(), np.sort(segments[..., 1].ravel())[[0, -1]]
    y = cell_centres(0.0, breadth, _RAYS)[:, None]
    slope = (z1 - z0) / np.where(y1 == y0, np.inf, y1 - y0)
    is_met = (y0 < y) != (y1 < y)
    heights = np.where(is_met, z0 + slope * (y - y0), -np.inf)
    highest, height = heights.argmax(axis=1), heights.max(axis=1)
    rim = np.where(np.maximum(y0, y1) >= y, np.maximum(z0, z1), keel).max(axis=1)
    is_deck = (is_met.sum(axis=1) > 1) & (np.abs(slope[highest]) < _STEEPEST)
    is_deck &= height - keel >= LOWEST_DECK * (rim - keel)
    if is_deck.mean() < _NARROWEST:
        return np.nan, top, 0.0
    level = np.sort(height[is_deck])[int(_NARROWEST * _RAYS) - 1]
    lowest = is_deck & (height >= level - _CAMBER * breadth)
    return np.minimum(z0, z1)[highest[lowest]].min(), top, is_deck.mean()


def lowest_deck(triangles: Array) -> float:
    """The height of the lowest deck of a closed port half."""
    x = triangles[..., 0]
    # The very ends are left out: there a bulb or a raked transom is the highest point.
    deck, top, _ = decks_at(triangles, x.min() + np.linspace(0.05, 0.85, 17) * np.ptp(x))
    heights = np.fmin(deck, top)
    return float(triangles[..., 2].max() if np.isnan(heights).all() else np.nanmin(heights))
