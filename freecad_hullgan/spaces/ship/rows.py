"""The poles of version 2's surface, from the modeller's dense sections."""

from collections.abc import Sequence

import numpy as np

from ...arguments import Array
from ...geometry.encoding.spacing import girth_measure
from ...geometry.surface.bspline import Creases, girthwise, limited_poles
from ...geometry.surface.grid import SHAPES, arc_lengths, deck_steps, resample
from .shaping import mix

CREASES: Creases = (24, 34)  # the chine and the knuckle; smooth on a hull that has neither
_GIRTH = girthwise(CREASES, SHAPES[2][1])
_EVEN = np.linspace(0.0, 1.0, 120)


def poles_around(curves: Array, corners: Sequence[tuple[int, Array]]) -> tuple[Array, Creases]:
    """For each crease, `corners` has its point on the curves, and how firmly it holds its row.

    The poles are interpolated around each section, which keeps a bilge's radius. Along the ship
    the sections are poles themselves, so the surface is never wavier than they are.
    """
    arcs = arc_lengths(curves)
    shares = arcs / arcs[..., -1:]
    even_measure = girth_measure(resample(curves, _EVEN, arcs))
    place = np.minimum(shares * (len(_EVEN) - 1), len(_EVEN) - 1.000001)
    low, high = (np.take_along_axis(even_measure, place.astype(int) + k, -1) for k in (0, 1))
    measure = mix(low, high, place % 1)

    step = deck_steps(curves, arcs[..., -1])
    natural = mix(_GIRTH.nodes, _GIRTH.nodes**8, step)
    default_chine, default_knuckle = (natural[..., row, None] for row in CREASES)
    (chine, hardness), (knuckle, firmness) = ((measure[..., k, None], w) for k, w in corners)
    # A crease that is free keeps its place between the other one and the keel or the deck.
    chine = mix(default_chine * mix(1.0, knuckle / default_knuckle, firmness), chine, hardness)
    knuckle = mix(
        mix(chine, 1.0, (default_knuckle - default_chine) / (1 - default_chine)), knuckle, firmness
    )
    chine = np.clip(chine, 0.03, 0.93)
    knuckle = np.clip(knuckle, chine + 0.01, 0.995)
    places = np.select(
        [natural <= default_chine, natural <= default_knuckle],
        [
            chine * natural / default_chine,
            mix(chine, knuckle, (natural - default_chine) / (default_knuckle - default_chine)),
        ],
        mix(knuckle, 1.0, (natural - default_knuckle) / (1 - default_knuckle)),
    )

    net = limited_poles(resample(curves, places, measure), _GIRTH, -2)
    for row, (_, sharpness) in zip(CREASES, corners, strict=True):
        below, above = np.moveaxis(np.diff(places[..., row - 1 : row + 2]), -1, 0)[..., None]
        in_line = mix(net[..., row - 1, :], net[..., row + 1, :], below / (below + above))
        net[..., row, :] = mix(in_line, net[..., row, :], sharpness)
    return net, CREASES
