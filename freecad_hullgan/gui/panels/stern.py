"""Stern Design."""

from functools import partial

import numpy as np

from ...analysis.flow.stern_pressure import LIMITATION
from ...arguments import Array
from ...cad.hull_feature import user_models_folder
from ...cad.protocols import DocumentObject
from ...errors import InputError
from ...exchange import plots
from ...inference.stern_network import KIND
from ...spaces.catalogue import model_files
from .. import console
from ..frame import column
from ..number_box import number_field
from ..plot import Plot
from ..qt import QtWidgets
from ..widgets import (
    buttons,
    check_box,
    choice,
    row,
)
from .base import JobPanel
from .condition import ConditionFields
from .source import HullSource

_TARGET = console.Code("hg_target")
_BRUSHES = (("A click smooths", 0), ("A click raises Cp", 1), ("A click lowers Cp", -1))


class SternPanel(JobPanel):
    """Each edit of the map is a line in the console, so a macro repeats it."""

    def __init__(self, source: DocumentObject) -> None:
        super().__init__()
        self.source = HullSource(source, self)
        self.condition = ConditionFields(self, self.source)
        self.draft, self._solved_for = self.condition.draft, (0.0, 0.0)
        self.map, self.maps = Plot(), Plot()
        self.map.clicked = lambda pixel: self.attempt(partial(self._paint, pixel))
        self.brush, self.amount = choice(_BRUSHES), number_field(0.02, 0.001, 1, 3, "Cp")
        self.radius = number_field(20, 3, 100, 0, "% wide")
        self.cut = number_field(15, 1, 95, 0, "%")
        self.hold = {
            name: check_box(title, name != "lcb")
            for name, title in (("volume", "Volume"), ("lcb", "LCB"), ("beam", "Beam"))
        }
        networks = model_files(user_models_folder(), KIND)
        self.model = choice([("The shipped tanker's", None), *((p.stem, str(p)) for p in networks)])
        self.buttons = buttons(
            self.attempt,
            {
                "Lower the suction peak by": self._limit,
                "Reset": self._reset,
                "Load…": self._load,
                "Save…": self._save,
            },
        )
        limit, *files = self.buttons.values()
        self.solve_button = self.add_button("Show pressure", lambda: self.attempt(self._solve))
        self.form.buttons.layout().insertWidget(0, self.solve_button)
        self.condition.add_to(self.rows, "draft", "keep")
        self.rows.add_wide("Hold", *self.hold.values())
        self.rows.add_wide("Network", self.model)
        tools = row(self.brush, self.amount, self.radius, limit, self.cut, *files)
        tools.layout().setStretch(0, 2)
        self._target_page = column(tools, self.map)
        self.results.add(Target=self._target_page, Result=self.maps)

    def refresh(self) -> None:
        if self._solved_for != (self.condition.hull().length, self.draft.value()):
            self.summary.say("Show pressure solves the flow around this stern. Edit that map.")
            self.notes.say(LIMITATION)

    def _solve(self) -> None:
        wanted = self.condition.hull().length, self.draft.value()
        if self._solved_for != wanted:
            console.assign("hg_parent", self.source.code())
            solve = console.call("hg.stern_pressure", console.Code("hg_parent"), self.draft.value())
            self.present, self._solved_for = console.assign("hg_present", solve), wanted
            self._reset()
            self.summary.say("Edit the map, and then press Start.")
        self.results.bring_forward(self._target_page)

    def work(self) -> None:
        self._solve()
        if (self.target.values == self.present.values).all():
            raise InputError("The target is the present map. Edit it, or load another, first.")
        search = console.call(
            "hg.design_stern",
            console.Code("hg_parent"),
            _TARGET,
            self.draft.value(),
            hold=[name for name, box in self.hold.items() if box.isChecked()],
            model=self.model.currentData(),
        )
        found = console.assign("hg_stern", search)
        with console.undo_step(self.document, self.title):
            self.condition.store()
            made = console.call(
                "hg.add_stern", console.Code("hg_stern"), console.reference(self.source.obj)
            )
            self.place_beside_others(console.assign("hg_feature", made))
        maps = {"Target": found.target, "Achieved": found.achieved}
        self.maps.redraw(plots.stern_maps, maps, self.present)
        self.results.bring_forward(self.maps)
        self.summary.say(found.comparison())
        self.warnings.say(*found.warnings)

    def load(self, path: str) -> None:
        self._set(console.call("hg.read_stern_pressure", path, console.Code("hg_present")))

    def _set(self, code: console.Code) -> None:
        self.target = console.assign(_TARGET, code)
        self.map.redraw(
            plots.stern_maps,
            {f"Suction peak {self.target.suction_peak:.3f}": self.target},
            self.present,
        )

    def _reset(self) -> None:
        self._set(console.Code("hg_present"))

    def _limit(self) -> None:
        least = self.present.suction_peak * (1 - self.cut.value() / 100)
        self._set(console.call(f"{_TARGET}.limited", round(least, 5)))

    def _paint(self, pixel: Array) -> None:
        low, high = self.map.pixels_of(np.array([[0.0, 0.0], [0.5, 1.0]]))
        x, girth = (pixel - low) / (high - low) * [0.5, 1.0]
        if 0 <= x <= 0.5 and 0 <= girth <= 1:
            place = round(float(x), 4), round(float(girth), 4), self.radius.value() / 100
            by = self.brush.currentData() * self.amount.value()
            self._set(
                console.call(f"{_TARGET}.raised", by, *place)
                if by
                else console.call(f"{_TARGET}.smoothed", *place)
            )

    def _load(self) -> None:
        if path := QtWidgets.QFileDialog.getOpenFileName(self.form, "Pressure map")[0]:
            self.load(path)

    def _save(self) -> None:
        if path := QtWidgets.QFileDialog.getSaveFileName(self.form, "Pressure map", "", "*.csv")[0]:
            console.run(console.call("hg.write_stern_pressure", _TARGET, path))
