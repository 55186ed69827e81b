"""The figures by which a generator is steered, each free or held."""

from collections.abc import Callable, Mapping
from functools import partial

from ...analysis.form_figures import FORM_FIGURES
from ...arguments import Range
from ..language import tr
from ..qt import QtWidgets
from ..widgets.basic import Form, check_box, row
from ..widgets.number_box import number_field

_IN_PER_CENT = {"lcb": "% fwd", "bulb_length": "% of L", "transom_width": "% of B"}


class FormFields(QtWidgets.QWidget):
    """A free figure shows what the hull has. Typing a number holds it."""

    def __init__(self, changed: Callable[[], object]) -> None:
        super().__init__()
        rows = Form(self, margins=False)
        self.holds, self.fields, self.ranges = {}, {}, {}
        for name, figure in FORM_FIGURES.items():
            unit = _IN_PER_CENT.get(name, "")
            field = number_field(0, -100, 100, 1, "%") if unit else number_field(0, 0, 1, 3)
            field.setSingleStep(0.5 if unit else 0.01)
            hold, learnt = check_box(tr(figure.symbol.split()[0])), QtWidgets.QLabel()
            for widget in (field, hold):
                widget.setToolTip(tr(figure.description))
            learnt.setToolTip(tr("What the generator has learnt for this ship type"))
            field.setToolTip(f"{tr(figure.description)}, {unit}" if unit else field.toolTip())
            field.valueChanged.connect(partial(self._typed, hold, changed))
            hold.toggled.connect(lambda *_: changed())
            learnt.setStyleSheet("font-size: 10px")
            rows.add(hold, row(field, learnt))
            self.holds[name], self.fields[name], self.ranges[name] = hold, field, learnt

    def form(self) -> dict[str, float]:
        return {
            name: round(field.value() / self._factor(name), 6)
            for name, field in self.fields.items()
            if self.holds[name].isChecked()
        }

    def hold(self, form: Mapping[str, float]) -> None:
        for name, hold in self.holds.items():
            hold.setChecked(name in form)
        self._set(form)

    def show_free(self, figures: Mapping[str, float]) -> None:
        self._set({name: figures[name] for name in figures.keys() - self.form().keys()})

    def show_ranges(self, ranges: Mapping[str, Range]) -> None:
        for name, ends in ranges.items():
            decimals = self.fields[name].decimals()
            texts = (f"{end * self._factor(name):.{decimals}f}" for end in ends)
            self.ranges[name].setText("…".join(texts))

    def _set(self, figures: Mapping[str, float]) -> None:
        for name, value in figures.items():
            self.fields[name].show_value(value * self._factor(name))

    @staticmethod
    def _factor(name: str) -> int:
        return 100 if name in _IN_PER_CENT else 1

    @staticmethod
    def _typed(hold: QtWidgets.QCheckBox, changed: Callable[[], object], *_: object) -> None:
        hold.setChecked(True)
        changed()
