"""Lines Plan."""

from typing import Any

from ...cad.lines_feature import pages_of
from ...cad.protocols import DocumentObject
from ...exchange.drawings.lines_plan import lines_plan
from .. import window
from ..qt import QtWidgets
from ..widgets.number_box import number_field
from ..widgets.plot import Plot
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
        self.watch(self.name, *self.counts.values())
        self.rows.add("Title", self.name)
        self.condition.add_to(self.rows, "draft", "lpp", "keep")
        more = self.page("More")
        more.add_all({name.title(): field for name, field in self.counts.items()})
        self.condition.add_to(more, "density")
        self.plot = Plot()
        self.results.add(Lines=self.plot)

    def refresh(self) -> None:
        hull, condition = self.hull(), self.condition.value()
        options: dict[str, Any] = self._settings() | {
            "name": self.name.text() or self.source.obj.Label
        }
        water = self.condition.water.water()
        plan = lines_plan(hull, self.draft.value(), water=water, lpp=condition.lpp, **options)
        self.plot.redraw(plan.plot)
        self.summary.say(f"A2 at 1:{plan.scale:g}. OK opens it as a TechDraw page.")
        self.results.open()

    def arguments(self) -> dict[str, Any]:
        arguments = self.condition.arguments("draft", "lpp", "water")
        return arguments | {"name": self.name.text() or None, **self._settings()}

    def properties(self) -> dict[str, Any]:
        return {
            "Draft": f"{self.draft.value()} m",
            "Lpp": f"{self.condition.lpp.value()} m",
            "Title": self.name.text(),
            **{name.title(): count for name, count in self._settings().items()},
            **self.condition.water.properties(),
        }

    def applied(self, feature: DocumentObject) -> None:
        self.results.close()
        for page in pages_of(feature):
            window.open_page(page)

    def _settings(self) -> dict[str, Any]:
        return {name: int(field.value()) for name, field in self.counts.items()}
