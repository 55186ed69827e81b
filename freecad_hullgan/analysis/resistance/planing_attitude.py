"""How a planing hull runs."""

from dataclasses import dataclass

import numpy as np

from ...arguments import Array, read_only
from . import savitsky


@dataclass(frozen=True, eq=False)
class PlaningAttitude:
    """By Savitsky's method. Each array has a value for each speed at which that was used.

    Attributes:
        speed [m/s]: Through the water.
        trim [°]: Of the keel to the water, by the stern.
        wetted_length [m]: The mean of those of the keel and the chine.
        keel_wetted_length [m]: From the transom.
        chine_wetted_length [m]: From the transom.
        porpoising_trim [°]: At a greater trim the hull is likely to porpoise.
    """

    speed: Array
    trim: Array
    wetted_length: Array
    keel_wetted_length: Array
    chine_wetted_length: Array
    porpoising_trim: Array


def attitude_of(
    hull: savitsky.PlaningHull, speeds: Array, runs: list[savitsky.Planing]
) -> PlaningAttitude:
    keel, chine = np.array([savitsky.wetted_lengths(hull, run) for run in runs]).T
    return PlaningAttitude(
        speed=read_only(speeds),
        trim=read_only([run.trim for run in runs]),
        wetted_length=read_only((keel + chine) / 2),
        keel_wetted_length=read_only(keel),
        chine_wetted_length=read_only(chine),
        porpoising_trim=read_only([savitsky.porpoising_trim(hull, speed) for speed in speeds]),
    )
