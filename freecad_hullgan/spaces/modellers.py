"""The parametric modellers. An entry here gives one its command and its place in every list.

FreeCAD reads this when the workbench opens, so a modeller is imported only when it is used.
"""

from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .space import DesignSpace


@dataclass(frozen=True)
class Modeller:
    """`name` is that of its design space, which the function `<name>_space` in `module` makes."""

    name: str
    module: str
    description: str
    newest: int = 1

    @property
    def function(self) -> str:
        return f"{self.name}_space"

    def arguments(self, version: int | None = None) -> dict[str, int]:
        """The arguments of `function`. They name the version, so a macro repeats the same hull."""
        return {"version": version or self.newest} if self.newest > 1 else {}

    def space(self, version: int | None = None) -> "DesignSpace":
        function = getattr(import_module(self.module, __package__), self.function)
        return function(**self.arguments(version))


MODELLERS = {
    modeller.name: modeller
    for modeller in (
        Modeller("ship", ".ship.space", "Draw a hull from a ship type and readable parameters", 2),
        Modeller("yacht", ".yacht.space", "Draw a chined yacht from its three regions"),
        Modeller("wigley", ".wigley", "Draw a mathematical hull from Cb, Cm and Cwp"),
    )
}
