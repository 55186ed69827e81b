"""Adjectives for hulls, learnt from ratings."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from functools import cache
from typing import Any

import numpy as np

from ...analysis.shape_descriptors import DESCRIPTORS, shape_descriptors, standardised
from ...arguments import Array, finite, listed
from ...errors import InputError
from ...geometry.encoding.encode import grid_of
from ...geometry.hull import Hull
from ...progress import long_job
from ...resources import resource_folder
from ..algorithms.gmdh import Polynomial, gmdh, held_out_predictions

THRESHOLD = 0.5
LEAST_RATINGS = 10
STARTER_FILE = "attributes.json"


@dataclass(frozen=True)
class Attribute:
    """An adjective, learnt from ratings. A hull has it if its index is above 0.5.

    Attributes:
        name: The adjective.
        polynomial: The index, from the standardised shape descriptors.
        accuracy [-]: The share of right answers, cross-validated.
        chance [-]: The accuracy of always giving the commoner answer.
        ratings: How many ratings it was learnt from.
        source: Who gave the ratings.
        span [standard deviations]: The least and the most of each descriptor that was rated.
    """

    name: str
    polynomial: Polynomial = field(repr=False)
    accuracy: float
    chance: float
    ratings: int
    source: str
    span: tuple[tuple[float, ...], ...] = field(repr=False)

    @property
    def formula(self) -> str:
        """The index as text. Each name is a ratio, in standard deviations from a usual yacht."""
        return self.polynomial.formula(list(DESCRIPTORS))

    def index(self, hull: Hull) -> float:
        """How strongly the hull has the attribute: about 0 to 1."""
        return float(self.indices(shape_descriptors(grid_of(hull).sections[None]))[0])

    def indices(self, looks: Array) -> Array:
        """The index for each row of shape descriptors in `looks`.

        A cubic extrapolates badly, so the descriptors are clipped to the span that was rated.
        """
        return self.polynomial(np.clip(standardised(looks), self.span[0], self.span[1]))

    def as_data(self) -> dict[str, object]:
        """The attribute as data that JSON can hold."""
        return asdict(self)

    @classmethod
    def from_data(cls, data: Mapping[str, object]) -> "Attribute":
        """The reverse of `as_data`."""
        fields: dict[str, Any] = dict(data)
        terms, coefficients = fields["polynomial"]["terms"], fields["polynomial"]["coefficients"]
        fields["polynomial"] = Polynomial(tuple(map(tuple, terms)), tuple(coefficients))
        fields["span"] = tuple(map(tuple, fields["span"]))
        return cls(**fields)


@dataclass
class Ratings:
    """What people said of some hulls.

    Attributes:
        rows [-]: For each hull, its shape descriptors, and its ratings from 0 to 1 by adjective.
    """

    rows: list[tuple[list[float], dict[str, float]]] = field(default_factory=list, repr=False)

    @property
    def adjectives(self) -> list[str]:
        """The adjectives that were rated at least once."""
        return list(dict.fromkeys(name for _, ratings in self.rows for name in ratings))

    def add(self, hull: Hull, ratings: Mapping[str, float]) -> None:
        """Rate a hull: for each adjective, True, False or a number from 0 to 1."""
        checked = {}
        for name, value in ratings.items():
            adjective = " ".join(str(name).lower().split())
            if not adjective or adjective in DESCRIPTORS:
                raise InputError(f"{name!r} cannot be an adjective's name.")
            checked[adjective] = float(value) if isinstance(value, bool) else finite(name, value)
            if not 0 <= checked[adjective] <= 1:
                raise InputError(f"The rating of {name} must lie between 0 and 1, not {value}.")
        self.rows.append((listed(shape_descriptors(grid_of(hull).sections[None])[0]), checked))

    @long_job
    def learn(self, adjective: str, folds: int = 5, source: str = "your ratings") -> Attribute:
        """The attribute, cross-validated in `folds` folds. It needs ten ratings or more."""
        rated = [
            (shape, ratings[adjective]) for shape, ratings in self.rows if adjective in ratings
        ]
        outputs = np.array([value for _, value in rated])
        share = float(np.mean(outputs > THRESHOLD)) if rated else 0.0
        if len(rated) < LEAST_RATINGS or share in (0, 1):
            raise InputError(
                f"To learn {adjective!r} takes {LEAST_RATINGS} ratings, some for and some against; "
                f"it has {len(rated)}, with {share:.0%} for."
            )
        inputs = standardised(np.array([shape for shape, _ in rated]))
        right = (held_out_predictions(inputs, outputs, folds) > THRESHOLD) == (outputs > THRESHOLD)
        span = tuple(tuple(listed(end.round(3))) for end in (inputs.min(0), inputs.max(0)))
        return Attribute(
            name=adjective,
            polynomial=gmdh(inputs, outputs, folds),
            accuracy=float(right.mean()),
            chance=max(share, 1 - share),
            ratings=len(rated),
            source=source,
            span=span,
        )


@cache
def _starter_data() -> list[dict[str, Any]]:
    return list(json.loads((resource_folder("models") / STARTER_FILE).read_text(encoding="utf-8")))


def starter_attributes() -> dict[str, Attribute]:
    """ModiYacht's ten adjectives, learnt from labels that geometric rules gave. It is no survey."""
    return {data["name"]: Attribute.from_data(data) for data in _starter_data()}


def as_attributes(attributes: Iterable[str | Attribute] | str | Attribute) -> tuple[Attribute, ...]:
    """A name stands for the starter set's attribute."""
    items = [attributes] if isinstance(attributes, (str, Attribute)) else list(attributes)
    starter = starter_attributes()
    for item in items:
        if not isinstance(item, Attribute) and str(item).lower() not in starter:
            raise InputError(f"No attribute is named {item!r}. Choose from {', '.join(starter)}.")
    return tuple(item if isinstance(item, Attribute) else starter[item.lower()] for item in items)
