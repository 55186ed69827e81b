"""Easing a fold out of a grid, such as one in the sharp throat above a flat bulb."""

from dataclasses import replace

import numpy as np
from scipy.ndimage import gaussian_filter

from ..hull import SectionHull
from ..quality.validity import valid_sections
from .bspline import closed_sections, control_net
from .grid import HUB_SECTION, SECTIONS, extents, to_hull_frame, with_extents

_BOW = np.interp(np.arange(SECTIONS), [HUB_SECTION - 10, HUB_SECTION - 4], [0, 1])[:, None, None]
_STERN = np.interp(np.arange(SECTIONS), [8, 16], [1, 0])[:, None, None]
_WIDTHS = ((0, 0.6), (0, 0.9), (0, 1.4), (0.8, 1.4), (1.5, 2.0), (2.5, 3.0))  # in sections and rows


def unfolded(hull: SectionHull) -> SectionHull:
    """The hull itself if it is valid, or else with an end faired as little as makes it so."""
    if valid_sections(hull.sections[None], hull.creases)[0]:
        return hull
    net = control_net(hull.sections, hull.creases)
    # Mirrored about its edges, so that those stay where they are.
    padded = np.pad(net, ((12, 12), (12, 12), (0, 0)), "reflect", reflect_type="odd")
    for width in _WIDTHS:
        change = gaussian_filter(padded, (*width, 0))[12:-12, 12:-12] - net
        for ends in (_BOW, _STERN, _BOW + _STERN):
            sections = to_hull_frame(closed_sections(net + ends * change, hull.creases))
            sections = with_extents(sections, extents(hull.sections))
            if valid_sections(sections[None], hull.creases)[0]:
                return replace(hull, sections=sections)
    return hull
