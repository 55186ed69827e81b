"""Targets for stern design: edits as users make them, and the maps of hidden variations.

No variation is made of the search's own modes, and the network was trained on none of them.
"""

import numpy as np
from shapes import with_another_stern

import freecad_hullgan as hg


def _at_the_peak(present):
    row, column = np.unravel_index(present.values.argmin(), present.values.shape)
    return present.x[row], present.girth[column]


EDITS = {
    "Peak limited by 15%": lambda present: present.limited(0.85 * present.suction_peak),
    "Peak smoothed": lambda present: present.smoothed(*_at_the_peak(present)),
    "Peak raised": lambda present: present.raised(0.02, *_at_the_peak(present)),
    "Patch raised": lambda present: present.raised(0.02, 0.15, 0.6),
    "Patch lowered": lambda present: present.raised(-0.02, 0.1, 0.4),
}


def _hump(x, start, end):
    return np.sin(np.pi * np.clip((x - start) / (end - start), 0, 1)) ** 2


def _moved(move):
    """`move` takes x over the length, y over the half-beam and z over the draft."""

    def varied(hull, draft):
        size = [hull.length, hull.beam / 2, draft]
        return hull.deformed(lambda points: np.column_stack(move(*(points / size).T)) * size)

    return varied


VARIATIONS = {
    "Fuller below, finer above": with_another_stern,
    "Shoulder slid forward": _moved(lambda x, y, z: (x + 0.012 * _hump(x, 0.06, 0.45), y, z)),
    "Buttocks raised": _moved(
        lambda x, y, z: (x, y, z + 0.06 * _hump(x, 0.0, 0.35) * y * _hump(z, 0.0, 1.6) ** 0.5)
    ),
    "A bulge ahead of the screw": _moved(
        lambda x, y, z: (x, y * (1 + 0.3 * (1 - y) * _hump(x, 0.04, 0.2) * _hump(z, -0.1, 0.9)), z)
    ),
    "Softer bilge": _moved(
        lambda x, y, z: (x, y * (1 - 0.07 * _hump(x, 0.08, 0.42) * np.exp(-3 * z)), z)
    ),
}


def target_of(case, hull, draft):
    if case in EDITS:
        return EDITS[case](hg.stern_pressure(hull, draft))
    return hg.stern_pressure(VARIATIONS[case](hull, draft), draft)
