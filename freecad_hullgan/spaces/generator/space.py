"""A trained ShipHullGAN as a design space."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from typing import Any

from ...arguments import Range, whole
from ...geometry.hull import SectionHull
from ...inference.model_file import ModelFile
from ..space import MAX_HULLS, DesignSpace, ParameterValues

KIND = "generator"


class Generator(DesignSpace):
    """Hulls from values between -1 and 1, steered by ship type and form.

    A `form` maps any of these names to the figure that a hull has at its design draft:
    `block_coefficient`, `prismatic_coefficient`, `waterplane_coefficient`, `lcb` (a share of the
    waterline, forward of its middle), `bulb_length` (over the length) and `transom_width` (over
    the beam). `metadata` tells how the model was made.

    Attributes:
        ship_types: The ship types that it can be steered to; none in version 1.
    """

    name = "generator"
    ship_types: tuple[str, ...] = ()

    def __init__(self, model: ModelFile) -> None:
        self.metadata: dict[str, Any] = model.metadata
        self.model_id = model.model_id

    @abstractmethod
    def steered(
        self, ship_type: str | None = None, form: Mapping[str, float] | None = None
    ) -> DesignSpace:
        """The design space of its hulls of one type and form, for any search.

        Args:
            ship_type: Left out, every type that can have the form.
            form [-]: The figures to hold. One outside `form_ranges` is refused.
        """

    @abstractmethod
    def form_ranges(
        self, ship_type: str, form: Mapping[str, float] | None = None
    ) -> dict[str, Range]:
        """The least and the most of each figure that it has learnt for a type.

        Args:
            ship_type: One of `ship_types`.
            form [-]: Figures that are held, which narrow the ranges of the others.
        """

    def hull(
        self,
        parameters: ParameterValues | None = None,
        length: float | None = None,
        beam: float | None = None,
        depth: float | None = None,
        *,
        ship_type: str | None = None,
        form: Mapping[str, float] | None = None,
    ) -> SectionHull:
        """One hull, from all values in order or from a mapping of those that are not default.

        Args:
            ship_type: Replaces the type in the values.
            form [-]: The figures that it must have.
        """
        if form and ship_type is None:
            ship_type = self._type_for(parameters)
        return DesignSpace.hull(self.steered(ship_type, form), parameters, length, beam, depth)

    def sample(
        self,
        count: int = 1,
        seed: int | None = None,
        length: float | None = None,
        beam: float | None = None,
        depth: float | None = None,
        *,
        ship_type: str | None = None,
        form: Mapping[str, float] | None = None,
    ) -> list[SectionHull]:
        """Random hulls. None is rejected or drawn again.

        Args:
            ship_type: Left out, every type that can have the form.
            form [-]: The figures that each must have.
        """
        count = whole("count", count, 1, MAX_HULLS)
        return list(self.stream(count, seed, length, beam, depth, ship_type=ship_type, form=form))

    def stream(
        self,
        count: int,
        seed: int | None = None,
        length: float | None = None,
        beam: float | None = None,
        depth: float | None = None,
        *,
        ship_type: str | None = None,
        form: Mapping[str, float] | None = None,
    ) -> Iterator[SectionHull]:
        """The hulls of `sample` one by one, for more of them than memory holds.

        Args:
            ship_type: As in `sample`.
            form [-]: As in `sample`.
        """
        return DesignSpace.stream(self.steered(ship_type, form), count, seed, length, beam, depth)

    def _type_for(self, parameters: ParameterValues | None) -> str | None:
        """The ship type that these values choose, if they do."""
        return None
