"""Where the sections and the rows of a version 2 grid lie: closer where the shape turns."""

import numpy as np
from scipy import sparse
from scipy.ndimage import gaussian_filter1d, maximum_filter1d
from scipy.sparse.linalg import spsolve

from ...arguments import Array
from ..surface.bspline import ALONG, Creases
from ..surface.grid import HUB_SECTION, arc_lengths, fan_shrinkage, lengths, resample

_ROWS_FOR_TURNING = 0.16  # of the girth, for each radian
_STEADYING = 1.5  # sections; rows gather toward a turn gradually
_ALONG_THE_COUNTER = 0.4  # a section's run along the ship counts for less than its girth
_SECTIONS_FOR_TURNING = 0.06  # of the length, for each radian
_MOST_ADAPTED = 0.55  # of the sections
_MOST_AT_ONE_PLACE = 0.2  # of the length
_NARROWEST_CLUSTER = 0.0012  # of the length
_ALIGNMENT = 0.004  # of the length: between sections this near, rows hardly slip
_BENT = 0.02  # of the length: a section that reaches further along the ship is in a fan
_LEAST_SPACING = 0.45  # of the even one


def turning_angles(curves: Array) -> Array:
    """In radians, at each inner point of polylines (..., points, 3)."""
    steps = np.diff(curves, axis=-2)
    steps /= lengths(steps)[..., None] + 1e-300
    return lengths(np.diff(steps, axis=-2))


def girth_measure(curves: Array) -> Array:
    """A parameter from 0 to 1 up each section, in which the rows are to be evenly spaced.

    The sections (..., 56, points, 3) have evenly spaced points.
    """
    count = curves.shape[-2]
    weighted: Array = curves * fan_shrinkage(curves)
    weighted[..., : HUB_SECTION + 1, :, 0] *= _ALONG_THE_COUNTER
    steps = np.diff(arc_lengths(weighted))
    # Smoothed first, so that a mesh's facets do not count as turns.
    turns = turning_angles(gaussian_filter1d(weighted, count / 200, axis=-2, mode="nearest"))
    turns = np.concatenate([turns[..., :1], turns], axis=-1)
    turns = gaussian_filter1d(turns, count / 30, axis=-1)
    turns = gaussian_filter1d(turns, _STEADYING, axis=-2, mode="nearest")
    density = steps / steps.sum(axis=-1, keepdims=True) + _ROWS_FOR_TURNING * turns
    measure = np.cumsum(np.insert(density, 0, 0.0, axis=-1), axis=-1)
    return measure / measure[..., -1:]


def aligned_rows(curves: Array, measure: Array, start: Array, creases: Creases) -> Array:
    """Measures (56, rows) near `start`, moved so that no row jumps from one section to the next.

    Where a deck steps or a skeg ends, the nearest rows then take up the change, and the rest do
    not slide around the section and dent the surface.
    """
    count, rows = start.shape
    free = np.ones(start.shape, bool)
    free[:, [0, *creases, -1]] = False
    across, along = (sparse.eye(n - 1, n, 1) - sparse.eye(n - 1, n) for n in (rows, count))
    spacing = sparse.kron(sparse.eye(count), across).tocsc()
    between = sparse.kron(along, sparse.eye(rows)).tocsc()
    places, length = start.copy(), np.ptp(curves[..., 0])
    fans = np.ptp(curves[1:, :, 0], axis=1) > _BENT * length
    fans[HUB_SECTION:] = True
    for _ in range(6):
        points = resample(curves, places, measure)
        before, after = (np.clip(places + k / rows, 0, 1) for k in (-0.5, 0.5))
        rates = resample(curves, after, measure) - resample(curves, before, measure)
        rates /= (after - before)[..., None]
        speeds, steps = np.linalg.norm(rates, axis=-1), np.diff(points, axis=0)
        tangents = rates[1:] + rates[:-1]
        tangents /= np.linalg.norm(tangents, axis=-1, keepdims=True)
        slips = (steps * tangents).sum(axis=-1)
        apart = np.median(np.linalg.norm(steps - slips[..., None] * tangents, axis=-1), axis=1)
        weights = np.minimum(_ALIGNMENT * length / (apart + 1e-12), 1.5)[:, None]
        # In both fans the sections start further and further along the keel, as they should.
        weights[fans] = np.minimum(weights[fans], 0.1)
        weights = (weights / np.sqrt(speeds[1:] * speeds[:-1])).ravel()
        matrix = sparse.vstack(
            [sparse.diags(weights) @ between @ sparse.diags(speeds.ravel()), spacing]
        ).tocsc()[:, free.ravel()]
        misfit = np.concatenate([weights * slips.ravel(), spacing @ (places - start).ravel()])
        places[free] -= 0.6 * spsolve(matrix.T @ matrix, matrix.T @ misfit)
        places = _in_order(places, start, creases)
    return places


def _in_order(places: Array, start: Array, creases: Creases) -> Array:
    steps = np.maximum(np.diff(places), _LEAST_SPACING * np.diff(start))
    for band in np.split(np.arange(steps.shape[1]), creases):
        steps[:, band] *= (np.diff(start)[:, band].sum(1) / steps[:, band].sum(1))[:, None]
    return np.cumsum(np.insert(steps, 0, 0.0, axis=1), axis=1)


def adapted_stations(stations: Array, curves: Array) -> Array:
    """The stations of the sections up to the hub, from a survey of many.

    They close up at a step in the deck or the keel, and around a rounded stern.
    """
    length = np.ptp(curves[..., 0])
    deck, keel = curves[:, -1], curves[:, 0]
    turns = np.maximum(*(_firm_turns(line, length) for line in (deck, keel)))
    travel = np.max([np.diff(arc_lengths(line)) for line in (deck, keel)], axis=0) / length
    # A corner's sections go to its shorter side, which is the step if it has one.
    gaps = np.diff(stations)
    aft_share = np.pad(gaps[1:] / (gaps[1:] + gaps[:-1]), 1)
    extra = _SECTIONS_FOR_TURNING * ((turns * aft_share)[1:] + (turns * (1 - aft_share))[:-1])
    extra = np.minimum(extra + np.maximum(travel - gaps, 0.0), _MOST_AT_ONE_PLACE)
    extra *= min(1.0, _MOST_ADAPTED / (1 - _MOST_ADAPTED) / max(extra.sum(), 1e-12))
    # As poles, so that x itself is a spline of the grid's and cannot overshoot.
    even = stations[0] + np.ptp(stations) * ALONG.pole_nodes / ALONG.nodes[HUB_SECTION]
    numbers = np.arange(len(even))
    x = np.linspace(stations[0], stations[-1], 3000)
    added = np.diff(np.interp(x, stations, np.append(0.0, np.cumsum(extra))))
    added = gaussian_filter1d(added, _NARROWEST_CLUSTER / (x[1] - x[0]))
    measure = np.interp(x, even, numbers) + HUB_SECTION * np.append(0.0, np.cumsum(added))
    poles = np.interp(numbers * measure[-1] / HUB_SECTION, measure, x)
    poles += np.maximum(even - stations[-1], 0.0)
    placed = (ALONG.to_points @ poles)[: HUB_SECTION + 1]
    return np.interp(placed, placed[[0, -1]], stations[[0, -1]])


def _firm_turns(line: Array, length: float) -> Array:
    """The weighted turn at each point.

    A slight kink needs almost as many sections as a sharp one. A turn between points that almost
    coincide is noise.
    """
    steps = np.diff(arc_lengths(line)) / length
    firmness = np.minimum(maximum_filter1d(steps, 2)[1:] / 0.003, 1.0)
    turns = turning_angles(line) * firmness
    return np.pad(turns + np.clip(3 * (turns - 0.06), 0.0, 0.4), 1)
