"""Design Condition."""

from ...analysis.hydrostatics.perpendiculars import perpendiculars
from ...analysis.hydrostatics.table import hydrostatics
from ...analysis.stability.intact import KG_TO_DECK
from ...cad.protocols import DocumentObject
from ...constants import GRAVITY
from .. import console
from ..units import in_user_units
from .base import Panel
from .condition import ConditionFields
from .source import HullSource


class DesignConditionPanel(Panel):
    def __init__(self, source: DocumentObject) -> None:
        super().__init__()
        self.condition = ConditionFields(self, HullSource(source, self))
        self.condition.add_to(
            self.rows, "draft", "displacement", "speed", "kg", "lcg", "lpp", "water"
        )

    def refresh(self) -> None:
        hull, condition = self.condition.hull(), self.condition.value()
        afloat = hydrostatics(hull, self.condition.draft.value())
        aft, forward = perpendiculars(hull, afloat, condition.lpp)
        gm = afloat.transverse_km - (condition.kg or KG_TO_DECK * hull.deck_height)
        froude = (condition.speed or 0.0) / (GRAVITY * afloat.waterline_length) ** 0.5
        self.summary.say(
            f"GM {in_user_units(gm)}" + (f", Fn {froude:.3f}" if froude else ""),
            f"Lpp {in_user_units(forward - aft)}, from {in_user_units(aft)} forward of the stern",
        )

    def apply(self) -> None:
        self.refresh()
        self.condition.keep.setChecked(True)
        with console.undo_step(self.document, self.title):
            self.condition.store()
