"""The smooth bumps that reshape a stern. Stored amounts must draw the same hull for ever."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
from scipy.ndimage import gaussian_filter, gaussian_filter1d
from scipy.spatial.distance import cdist

from ...arguments import Array
from ...errors import InputError
from ..hull import SectionHull
from .bspline import DEGREE, closed_sections, open_basis, sections_of
from .grid import arc_lengths, lengths
from .stern_sections import MIDSHIP, SternSections, below, section_normals


@dataclass(frozen=True)
class ModeLayout:
    """One version of the modes. Lengths are in drafts."""

    counts: tuple[int, int]  # along the stern, and around the girth
    least_wetted: float  # the least share of a girth that counts as wet
    fade: float  # how near to the centreplane and the baseline a bump fades
    # Penalties in Cp, for each draft of: bending along the ship, bending around it, and change.
    prices: tuple[float, float, float] = (0.004, 0.004, 0.001)
    midship_order: int = DEGREE  # the power of the distance with which they die out at midship
    blur: tuple[float, float] = (1.0, 1.5)  # of the normals, in poles along and around
    flat_margin: float = 0.0  # how far inside its edge the flat of bottom may rise
    flat_share: float = 1.0  # the weight of a fixed flat's girth in spacing the modes

    @property
    def size(self) -> int:
        return self.counts[0] * self.counts[1]


LAYOUTS = {
    1: ModeLayout((10, 7), least_wetted=0.6, fade=0.2),
    2: ModeLayout((16, 12), least_wetted=0.35, fade=0.08),
    3: ModeLayout(
        (22, 14),
        least_wetted=0.35,
        fade=0.03,
        prices=(0.0008, 0.002, 0.0007),
        midship_order=2,
        blur=(2.0, 3.0),
        flat_margin=0.3,
        flat_share=0.4,
    ),
}
AFTERBODY_ROWS = 28  # of a net's poles: those ahead of them lie far forward of midship
_MOST_WETTED = 0.75
_MARGIN_AHEAD = 5.0  # times that across the ship
_KEEL = np.array([0.25, 0.08])  # the breadth and height, in drafts, of a keel that stays down
_MOST_FLATTENING, _MOST_THINNING = 0.8, 0.6  # of a section's rise, and of its half-breadth
_RISE_WEIGHT = 3.0
_SLACK, _BOLDEST_AMOUNT = 1e-4, 0.25


def version_with(count: int) -> int:
    """The version that has so many modes."""
    for version, layout in LAYOUTS.items():
        if layout.size == count:
            return version
    raise InputError(f"No stern of this HullGAN has {count} amounts. Update HullGAN.")


def _mobility(net: Array, layout: ModeLayout) -> Array:
    """How freely each pole moves in y and z, from 0 to 1. The net is in drafts."""
    mobility = np.tanh(np.abs(net[..., 1:]) / layout.fade)
    if layout.flat_margin:
        # A suction peak lies where the bottom starts to rise, so that edge has to move too.
        plan = net[:AFTERBODY_ROWS, :, :2].reshape(-1, 2) / [_MARGIN_AHEAD, 1] / layout.flat_margin
        upward = mobility[:AFTERBODY_ROWS, :, 1]
        spread = np.exp(-cdist(plan, plan, "sqeuclidean")) * upward.ravel()
        upward[:] = spread.max(axis=1).reshape(upward.shape)
        upward *= np.tanh(lengths(net[:AFTERBODY_ROWS, :, 1:] / _KEEL))
    return mobility


def _girth_shares(net: Array, draft: float, layout: ModeLayout, upward: Array) -> Array:
    """Each pole's place among the modes around its section. `upward` is its mobility."""
    plain = arc_lengths(net)
    is_free = gaussian_filter((upward[:, 1:] + upward[:, :-1]) / 2, 1, mode="nearest")
    steps = np.diff(plain) * (layout.flat_share + (1 - layout.flat_share) * is_free)
    arcs = np.pad(steps.cumsum(axis=1), ((0, 0), (1, 0)))
    waterline = map(np.interp, arc_lengths(below(net, draft))[:, -1], plain, arcs)
    wetted = gaussian_filter1d(np.fromiter(waterline, float) / arcs[:, -1], 2, mode="nearest")
    # Stretched so that about three quarters of the modes around the girth are under water.
    stretch = 3 * (1 / wetted.clip(layout.least_wetted, _MOST_WETTED)[:, None] - 1)
    girth = arcs / arcs[:, -1:]
    return girth * stretch / (1 + (stretch - 1) * girth)


class SternModes:
    """Smooth bumps, square to the sections, that die out at midship.

    An amount is in drafts. The deck, every x, and the keel on the baseline stay as they are. So
    does a flat bottom, but for the layout's margin.
    """

    def __init__(self, hull: SectionHull, draft: float, version: int) -> None:
        self.hull, self.draft, self.version = hull, draft, version
        self.layout = layout = LAYOUTS[version]
        self.counts = layout.counts
        self.net = net = hull.surface.net
        # Closer toward the stern, where the form changes fastest.
        stations = net[:, 0 if hull.version == 1 else -1, 0]  # a keel may start at a sternpost
        aft = (stations / hull.length / MIDSHIP).clip(0, 1)
        along = open_basis(aft * (1.6 - 0.6 * aft), self.counts[0] + layout.midship_order, DEGREE)
        mobility = _mobility(net / draft, layout)
        girth = _girth_shares(net, draft, layout, mobility[..., 1])
        round_ = open_basis(girth.ravel(), self.counts[1] + 1, DEGREE).reshape(*girth.shape, -1)
        normals = gaussian_filter(section_normals(net[..., 1:]), (*layout.blur, 0), mode="nearest")
        self.along, self.around = along[:, : self.counts[0]], round_[..., :-1]
        self.directions = np.insert(draft * mobility * normals, 0, 0.0, axis=2)
        weights = np.einsum("si,spj->ijsp", self.along, self.around)
        self._weights = weights.reshape(-1, *girth.shape)

    def __len__(self) -> int:
        return len(self._weights)

    @cached_property
    def shifts(self) -> Array:
        """How far each pole moves for a unit of each mode: (modes, 56, points, 3)."""
        return self._weights[..., None] * self.directions

    @cached_property
    def point_shifts(self) -> Array:
        """How far each point of the grid moves for a unit of each mode."""
        return sections_of(self.shifts, self.hull.creases)

    @cached_property
    def limits(self) -> tuple[Array, Array]:
        """Rows and room, in metres: the sections are sound while rows @ amounts <= room."""
        pairs = overruns(self.net[:AFTERBODY_ROWS, :, 1:], self.shifts[:, :AFTERBODY_ROWS, :, 1:])
        rows = np.hstack([moves.reshape(len(self), -1) for moves, _ in pairs]).T
        room = np.concatenate([room.ravel() for _, room in pairs]) + _SLACK * self.draft
        can_bind = _BOLDEST_AMOUNT * np.abs(rows).sum(axis=1) > room
        can_bind &= self.layout.flat_margin > 0  # other modes fade out before they do such harm
        return rows[can_bind], room[can_bind]

    def hull_of(self, amounts: Array) -> SectionHull:
        net = self.net + np.tensordot(amounts, self._weights, 1)[..., None] * self.directions
        if self.layout.flat_margin:  # what would go under the baseline joins the flat
            net[..., 2] = np.maximum(net[..., 2], np.minimum(self.net[..., 2], 0.0))
        creases, camber = self.hull.creases, self.hull.camber
        sections = closed_sections(net, creases)
        return SectionHull(sections, creases=creases, design_draft=self.draft, camber=camber)

    def centres(self) -> Array:
        """Where each mode is strongest, (modes, 3)."""
        totals = self._weights.sum(axis=(1, 2)).clip(1e-9)
        return np.tensordot(self._weights, self.net, 2) / totals[:, None]

    def through(self, sections: SternSections) -> Array:
        """The amounts whose stern lies nearest to these sections, by least squares."""
        wanted = sections.offsets()
        normals = section_normals(wanted)

        def gaps(amounts: Array) -> Array:
            offsets = SternSections.of(self.hull_of(amounts), self.draft, sections.curved).offsets()
            return ((offsets - wanted) * normals).sum(axis=-1).ravel() / self.draft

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
def unfairness(layout: ModeLayout) -> Array:
    """The matrix that turns the amounts into penalties on bending and change, in Cp."""
    (along, around), (*bending_prices, size_price) = layout.counts, layout.prices
    prices = np.repeat(bending_prices, [(along - 1) * around, along * (around - 1)])
    # The topmost modes are mostly dry, so the pressure does not keep them in order.
    sizes = np.tile(np.r_[np.ones(around - 2), 2, 6], along)
    return np.vstack([prices[:, None] * bending(layout.counts), size_price * np.diag(sizes)])


def overruns(net: Any, shifts: Any) -> list[tuple[Any, Any]]:
    """The constraints on sections, as pairs of a move and its limit. For NumPy or PyTorch.

    Both arrays are (..., poles of a section, [y, z]). No section may go under the baseline, come
    near the centreplane, or turn a rising bottom into a hollow one.
    """
    rise, lift = (poles[..., 1:, 1] - poles[..., :-1, 1] for poles in (net, shifts))
    return [
        (-shifts[..., 1], abs(net[..., 1])),
        (-shifts[..., 0], _MOST_THINNING * abs(net[..., 0])),
        (-_RISE_WEIGHT * lift, _RISE_WEIGHT * _MOST_FLATTENING * abs(rise)),
    ]
