"""Lines Plan."""

from typing import Any

from ...cad.protocols import DocumentObject
from ...exchange.drawings.lines_plan import lines_plan
from ..fields import LengthField
from ..plot import Plot
from ..qt import QtWidgets
from ..widgets import Note, number_field
from .analysis import AnalysisPanel

_COUNTS = {"stations": 20, "waterlines": 8, "buttocks": 4}


class LinesPanel(AnalysisPanel):
    FUNCTION = "hg.add_lines_plan"

    def __init__(self, source: DocumentObject, edited: DocumentObject | None = None) -> None:
        super().__init__(source, edited)
        self.name = QtWidgets.QLineEdit(self.stored("Title", ""))
        self.name.setPlaceholderText(source.Label)
        self.counts = {
            name: number_field(self.stored(name.title(), count), 2, 100, 0)
            for name, count in _COUNTS.items()
        }
        self.lpp = LengthField(self.stored("Lpp", 0.0), self.changed)
        self.lpp.widget.setToolTip("Length between perpendiculars. 0 estimates it.")
        self.watch(self.name, *self.counts.values())
        self.rows.add("Title", self.name)
        self.rows.add("Draft", self.draft.widget)
        self.rows.add("Lpp", self.lpp.widget)
        for name, field in self.counts.items():
            self.rows.add(name.title(), field)
        self.plot = Plot(290)
        self.rows.add(self.plot)
        self.rows.add(Note("This makes a TechDraw page. Export writes SVG, PDF and DXF."))

    def refresh(self) -> None:
        hull = self.hull()
        self.plot.redraw(lines_plan(hull, **self.arguments()).plot)

    def arguments(self) -> dict[str, Any]:
        counts = {name: int(field.value()) for name, field in self.counts.items()}
        return {
            "draft": self.draft.value(),
            "name": self.name.text(),
            **counts,
            "lpp": self.lpp.value() or None,
        }

    def properties(self) -> dict[str, Any]:
        counts = {name.title(): int(field.value()) for name, field in self.counts.items()}
        return {
            "Draft": f"{self.draft.value()} m",
            "Lpp": f"{self.lpp.value()} m",
            "Title": self.name.text(),
            **counts,
        }
