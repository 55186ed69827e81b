"""What a ship must do."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ..analysis.arrangement import RUDDER_ROOM, TIP_CLEARANCE
from ..analysis.stability.intact import KG_TO_DECK
from ..analysis.water import SEA_WATER, Water, checked_draft
from ..arguments import (
    Array,
    Numbers,
    Range,
    finite,
    finite_values,
    listed,
    one_of,
    positive,
    positive_values,
    whole,
)
from ..constants import GRAVITY
from ..errors import InfeasibleBriefError, InputError
from ..geometry.hull import Hull, require_hull
from .defaults import parent_defaults, type_defaults
from .dimensions import DIMENSIONS
from .proportions import plain_number, require_shiplike
from .ship_types import checked_ship_type

OBJECTIVES = ("total", "wave", "wave_coefficient", "delivered_power")
_FINEST_BLOCK = 0.1
_DRAFT_TO_DECK = (0.35, 0.75)


@dataclass(frozen=True, kw_only=True)
class Brief:
    """Speeds, constraints and an objective. A range is given as (least, most) or as one number.

    Give `froude` or `speed`, one value or several; the objective is the weighted mean over them. A
    Froude number is on each candidate's own waterline length unless `reference_length` is given, so
    a shorter hull also runs slower; give `speed` to compare hulls at the same speed. A dimension's
    least may be 0. A limit that is left out takes its default from `ship_type`, or from a parent.

    Attributes:
        froude [-]: The Froude numbers.
        speed [m/s]: The speeds.
        reference_length [m]: The length of the Froude numbers.
        volume [m³]: The range of the displaced volume.
        waterline_length [m]: Its range.
        waterline_beam [m]: Its range.
        draft [m]: Its range.
        draft_to_deck [-]: The range of the draft over the height of the deck where it is lowest.
        min_gm [m]: The least GM. Without a ship type, it is by default 2% of the waterline beam.
        min_freeboard [m]: The least freeboard.
        kg_to_deck [-]: The height of the centre of gravity over that of the deck.
        objective: What is made small: "total" or "wave" resistance, "wave_coefficient", or
            "delivered_power", in calm water with the brief's shafts and propeller.
        water: What the ship floats in.
        ship_type: A preset of `ship_space(2)`, such as "container ship"; or "planing boat".
        length_overall [m]: Its range.
        depth [m]: The range of the moulded depth: the height of the deck where it is lowest.
        block_coefficient [-]: The range of Cb, on the waterline's length and beam.
        lcb [-]: Its range, as shares of the waterline's length, forward of its middle.
        min_km [m]: The least height of the metacentre.
        min_deck_area [m²]: The least area within the deck's edge; 0 sets no limit.
        min_deck_width_aft [m]: The least, a hundredth of the length from the stern.
        max_run_slope [°]: The steepest that the run may close, as a mean around its girth.
        propeller_diameter [m]: That for which the stern must have room; 0 asks for none.
        tip_clearance [-]: From the propeller's tips up to the hull, in diameters.
        rudder_room [-]: From the propeller aft to the stern, in diameters.
        shafts: 1 or 2.
        draft_shares [-]: For each speed, the draft at which it is run, over the design draft.
        weights [-]: For each speed, its weight in the objective.
    """

    froude: tuple[float, ...] | None = None
    speed: tuple[float, ...] | None = None
    reference_length: float | None = None
    volume: Range | None = None
    waterline_length: Range | None = None
    waterline_beam: Range | None = None
    draft: Range | None = None
    draft_to_deck: Range = _DRAFT_TO_DECK
    min_gm: float | None = None
    min_freeboard: float = 0.0
    kg_to_deck: float = KG_TO_DECK
    objective: str = "total"
    water: Water = SEA_WATER
    ship_type: str | None = None
    length_overall: Range | None = None
    depth: Range | None = None
    block_coefficient: Range | None = None
    lcb: Range | None = None
    min_km: float | None = None
    min_deck_area: float | None = None
    min_deck_width_aft: float | None = None
    max_run_slope: float | None = None
    propeller_diameter: float | None = None
    tip_clearance: float = TIP_CLEARANCE
    rudder_room: float = RUDDER_ROOM
    shafts: int | None = None
    draft_shares: tuple[float, ...] | None = None
    weights: tuple[float, ...] | None = None

    if TYPE_CHECKING:
        # A brief takes more forms than it stores.
        def __init__(
            self,
            *,
            froude: Numbers | None = ...,
            speed: Numbers | None = ...,
            reference_length: float | None = ...,
            volume: float | Range | None = ...,
            waterline_length: float | Range | None = ...,
            waterline_beam: float | Range | None = ...,
            draft: float | Range | None = ...,
            draft_to_deck: float | Range = ...,
            min_gm: float | None = ...,
            min_freeboard: float = ...,
            kg_to_deck: float = ...,
            objective: str = ...,
            water: Water = ...,
            ship_type: str | None = ...,
            length_overall: float | Range | None = ...,
            depth: float | Range | None = ...,
            block_coefficient: float | Range | None = ...,
            lcb: float | Range | None = ...,
            min_km: float | None = ...,
            min_deck_area: float | None = ...,
            min_deck_width_aft: float | None = ...,
            max_run_slope: float | None = ...,
            propeller_diameter: float | None = ...,
            tip_clearance: float = ...,
            rudder_room: float = ...,
            shafts: int | None = ...,
            draft_shares: Numbers | None = ...,
            weights: Numbers | None = ...,
        ) -> None: ...

    def __post_init__(self) -> None:
        def store(name: str, value: object) -> None:
            object.__setattr__(self, name, value)

        if (self.froude is None) == (self.speed is None):
            raise InputError("A brief needs either froude or speed.")
        given = "speed" if self.froude is None else "froude"
        store(given, _numbers(given, getattr(self, given)))
        for name, checked in _CHECKS.items():
            if getattr(self, name) is not None or name in _NEVER_NONE:
                store(name, checked(name, getattr(self, name)))
        if not any(
            ends and ends[0] for ends in (self.volume, self.waterline_length, self.length_overall)
        ):
            raise InputError(
                "A brief needs a volume, a waterline_length or a length_overall, with a least "
                "above 0, to set the ship's size."
            )
        if self.draft_to_deck[1] >= 1:
            raise InputError("draft_to_deck must stay below 1, or the deck is under water.")
        one_of("objective", self.objective, OBJECTIVES)
        counts = {len(each) for each in (getattr(self, given), self.draft_shares) if each} - {1}
        if len(counts) > 1 or (self.weights and len(self.weights) != max(counts, default=1)):
            raise InputError(
                f"{given}, draft_shares and weights must have a value for each condition; only "
                "one of the first two may have one value for all."
            )

    def with_defaults(
        self, parent: Hull | None = None, parent_draft: float | None = None
    ) -> "Brief":
        """The brief as a search reads it: open limits come from the parent, or else the ship type.

        Args:
            parent: A hull whose freeboard, deck, KM, propeller room and run may not get worse.
            parent_draft [m]: By default its design draft, or where it has the brief's volume.
        """
        brief = self
        if parent is not None:
            draft = parent_draft and checked_draft(require_hull(parent), parent_draft)
            brief = brief._filled(parent_defaults(brief, require_hull(parent), draft))
        return brief._filled(type_defaults(brief)) if brief.ship_type else brief

    def _filled(self, defaults: dict[str, Any]) -> "Brief":
        left_open = {"min_freeboard": 0.0, "draft_to_deck": _DRAFT_TO_DECK}
        taken = {n: value for n, value in defaults.items() if getattr(self, n) == left_open.get(n)}
        return replace(self, **taken)

    def conditions(self, waterline_length: float) -> Array:
        """A row for each: its speed in m/s, its share of the draft, and its share of the weight."""
        columns = self.speeds(waterline_length), self.draft_shares or 1.0, self.weights or 1.0
        rows = np.column_stack(np.broadcast_arrays(*columns))
        return rows / [1.0, 1.0, rows[:, 2].sum()]

    def speeds(self, waterline_length: float) -> Array:
        """In m/s, for a hull of this length."""
        if self.froude is None:
            return np.array(self.speed)
        length = self.reference_length or waterline_length
        return np.array(self.froude) * np.sqrt(GRAVITY * length)

    def require_possible(self) -> None:
        """Raise `InfeasibleBriefError` if arithmetic alone rules out every hull."""
        if self.volume and self.waterline_length and self.waterline_beam and self.draft:
            smallest, largest = np.prod([self.waterline_length, self.waterline_beam, self.draft], 0)
            conflict = "volume conflicts with waterline_length, waterline_beam and draft: "
            if self.volume[0] > largest:
                raise InfeasibleBriefError(
                    f"{conflict}even a box of the largest dimensions holds only "
                    f"{plain_number(largest)} m³, and {plain_number(self.volume[0])} m³ is asked.",
                    ("volume", *DIMENSIONS),
                )
            if self.volume[1] < _FINEST_BLOCK * smallest:
                raise InfeasibleBriefError(
                    f"{conflict}{plain_number(self.volume[1])} m³ in the smallest dimensions is a "
                    f"block coefficient of {self.volume[1] / smallest:.2g}.",
                    ("volume", *DIMENSIONS),
                )
        length = "waterline_length" if self.waterline_length else "length_overall"
        sizes = {name: getattr(self, name) for name in (length, *DIMENSIONS[1:])}
        require_shiplike(self.volume, sizes, max(self.speed or [0.0]), self.water.density)
        if self.draft:
            most = self.draft[1] * (1 / self.draft_to_deck[0] - 1)
            if self.min_freeboard > most:
                raise InfeasibleBriefError(
                    "min_freeboard conflicts with draft and draft_to_deck, which allow at most "
                    f"{most:.4g} m of freeboard.",
                    ("min_freeboard", "draft", "draft_to_deck"),
                )
        for name, other in (
            ("propeller_diameter", "draft"),
            ("waterline_length", "length_overall"),
            ("draft", "depth"),
        ):
            asked, room = getattr(self, name), getattr(self, other)
            if asked and room and np.min(asked) > room[1]:
                raise InfeasibleBriefError(
                    f"{name} conflicts with {other}: {np.min(asked):.6g} m is asked, and there is "
                    f"room for at most {room[1]:.6g} m.",
                    (name, other),
                )


def require_brief(brief: object) -> Brief:
    if not isinstance(brief, Brief):
        raise InputError(f"Expected a Brief, not {type(brief).__name__}.")
    return brief


def checked_range(name: str, value: object) -> Range:
    return _in_order(name, value, positive_values(name, value))


def _in_order(name: str, value: object, numbers: Array) -> Range:
    ends = listed(numbers)
    if len(ends) > 2 or ends[0] > ends[-1]:
        raise InputError(f"{name} must be a number or (least, most), not {value!r}.")
    return ends[0], ends[-1]


def _dimension(name: str, value: object) -> Range:
    least, most = _in_order(name, value, finite_values(name, value))
    return _not_negative(name, least), positive(name, most)


def _within(least: float, most: float, meaning: str) -> Callable[[str, Any], Range]:
    def checked(name: str, value: object) -> Range:
        ends = _in_order(name, value, finite_values(name, value))
        if ends[0] < least or ends[1] > most:
            raise InputError(f"{name} is {meaning}, from {least:g} to {most:g}, not {value!r}.")
        return ends

    return checked


def _not_negative(name: str, value: object) -> float:
    if (number := finite(name, value)) < 0:
        raise InputError(f"{name} cannot be negative, as {number:g} is.")
    return number


def _numbers(name: str, value: object) -> tuple[float, ...]:
    return tuple(listed(positive_values(name, value)))


_NEVER_NONE = ("draft_to_deck", "tip_clearance", "rudder_room")
_CHECKS: dict[str, Callable[[str, Any], object]] = {
    **dict.fromkeys(("volume", "draft_to_deck"), checked_range),
    **dict.fromkeys((*DIMENSIONS, "length_overall", "depth"), _dimension),
    **dict.fromkeys(("reference_length", "kg_to_deck", "rudder_room"), positive),
    **dict.fromkeys(("min_gm", "min_freeboard"), finite),
    **dict.fromkeys(("min_km", "min_deck_area", "min_deck_width_aft"), _not_negative),
    **dict.fromkeys(("max_run_slope", "propeller_diameter", "tip_clearance"), _not_negative),
    **dict.fromkeys(("draft_shares", "weights"), _numbers),
    "block_coefficient": _within(0.0, 1.0, "a share of length times beam times draft"),
    "lcb": _within(-0.5, 0.5, "a share of the waterline's length, forward of its middle"),
    "shafts": lambda name, value: whole(name, value, 1, 2),
    "ship_type": lambda _, value: checked_ship_type(value),
}
