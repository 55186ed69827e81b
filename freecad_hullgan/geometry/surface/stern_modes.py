"""The smooth bumps that reshape a stern. Stored amounts must draw the same hull for ever."""

from functools import cache, cached_property

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ...arguments import Array
from ...errors import InputError
from ..hull import SectionHull
from .bspline import DEGREE, closed_sections, open_basis, sections_of
from .grid import arc_lengths
from .stern_sections import MIDSHIP, SternSections, below, section_normals

COUNTS = {1: (10, 7), 2: (16, 12)}  # by version: along the stern, and around the girth
_FAIRNESS, _SMALLNESS = 0.004, 0.001  # the Cp that a draft of bending, and of change, is worth
# By version: the least and the most of a girth that counts as wet, and in drafts, how near to the
# centreplane and the baseline a bump fades.
_WETTED, _FADE = {1: (0.6, 0.75), 2: (0.35, 0.75)}, {1: 0.2, 2: 0.08}


def version_with(count: int) -> int:
    """The version that has so many modes."""
    for version, (along, around) in COUNTS.items():
        if along * around == count:
            return version
    raise InputError(f"No stern of this HullGAN has {count} amounts. Update HullGAN.")


class SternModes:
    """Smooth bumps, square to the sections, that die out with their curvature at midship.

    An amount is in drafts. A flat bottom, the deck and every x stay as they are.
    """

    def __init__(self, hull: SectionHull, draft: float, version: int = 1) -> None:
        self.hull, self.draft, self.version = hull, draft, version
        self.counts = COUNTS[version]
        self.net = net = hull.surface.net
        # Closer toward the stern, where the form changes fastest.
        stations = net[:, 0 if hull.version == 1 else -1, 0]  # a keel may start at a sternpost
        aft = (stations / hull.length / MIDSHIP).clip(0, 1)
        along = open_basis(aft * (1.6 - 0.6 * aft), self.counts[0] + DEGREE, DEGREE)
        arcs = arc_lengths(net)
        wetted = gaussian_filter1d(
            arc_lengths(below(net, draft))[:, -1] / arcs[:, -1], 2, mode="nearest"
        )
        # Stretched so that about three quarters of the modes around the girth are under water.
        stretch = 3 * (1 / wetted.clip(*_WETTED[version])[:, None] - 1)
        girth = arcs / arcs[:, -1:]
        girth = girth * stretch / (1 + (stretch - 1) * girth)
        round_ = open_basis(girth.ravel(), self.counts[1] + 1, DEGREE).reshape(*girth.shape, -1)
        directions = gaussian_filter1d(section_normals(net[..., 1:]), 1.5, axis=1, mode="nearest")
        directions = gaussian_filter1d(directions, 1, axis=0, mode="nearest")
        # Toward the centreplane and the baseline they fade, so that neither is crossed.
        directions *= draft * np.tanh(np.abs(net[..., 1:]) / (_FADE[version] * draft))
        weights = np.einsum("si,spj->ijsp", along[:, : self.counts[0]], round_[..., :-1])
        self._weights = weights.reshape(-1, *girth.shape)
        self._directions = np.insert(directions, 0, 0.0, axis=2)

    def __len__(self) -> int:
        return len(self._weights)

    @cached_property
    def shifts(self) -> Array:
        """How far each pole moves for a unit of each mode: (modes, 56, points, 3)."""
        return self._weights[..., None] * self._directions

    @cached_property
    def point_shifts(self) -> Array:
        """And each point of the grid."""
        return sections_of(self.shifts, self.hull.creases)

    def hull_of(self, amounts: Array) -> SectionHull:
        net = self.net + np.tensordot(amounts, self._weights, 1)[..., None] * self._directions
        creases, camber = self.hull.creases, self.hull.camber
        sections = closed_sections(net, creases)
        return SectionHull(sections, creases=creases, design_draft=self.draft, camber=camber)

    def centres(self) -> Array:
        """Where each mode is strongest, (modes, 3)."""
        totals = self._weights.sum(axis=(1, 2)).clip(1e-9)
        return np.tensordot(self._weights, self.net, 2) / totals[:, None]

    def through(self, sections: SternSections) -> Array:
        """The amounts whose stern lies nearest to the sections: the way back from them."""
        wanted = sections.offsets()
        normals = section_normals(wanted)

        def gaps(amounts: Array) -> Array:
            own = SternSections.of(self.hull_of(amounts), self.draft, sections.curved).offsets()
            return ((own - wanted) * normals).sum(axis=-1).ravel() / self.draft

        amounts, bends = np.zeros(len(self)), bending(self.counts)
        jacobian = np.array([gaps(step) for step in 1e-3 * np.eye(len(amounts))])
        jacobian = (jacobian - gaps(amounts)).T / 1e-3
        stiffness = 1e-4 * bends.T @ bends + 1e-6 * np.eye(len(amounts))
        for _ in range(4):
            amounts -= np.linalg.solve(
                jacobian.T @ jacobian + stiffness, jacobian.T @ gaps(amounts) + stiffness @ amounts
            )
        return amounts


@cache
def bending(counts: tuple[int, int]) -> Array:
    """The second differences of the amounts, both directions, as a matrix."""
    along, round_ = (np.eye(count) for count in counts)
    into_midship = np.diff(np.pad(along, ((0, 1), (0, 0))), 2, axis=0)
    into_deck = np.diff(np.pad(round_, ((0, 1), (0, 0))), 2, axis=0)
    return np.vstack([np.kron(into_midship, round_), np.kron(along, into_deck)])


@cache
def unfairness(counts: tuple[int, int]) -> Array:
    """Rows whose products with the amounts are what bending and change are worth, in Cp."""
    # The topmost modes are mostly dry, so the pressure does not keep them in order.
    sizes = np.tile(np.r_[np.ones(counts[1] - 2), 2, 6], counts[0])
    return np.vstack([_FAIRNESS * bending(counts), _SMALLNESS * np.diag(sizes)])
