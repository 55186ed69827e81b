"""A field for a number with a unit. A bare number is in the unit that it shows."""

import math
import re
from typing import Any

from ...constants import FOOT, KNOT
from ..qt import QtCore, QtGui, QtWidgets

_LENGTHS = {"m": 1, "cm": 0.01, "mm": 0.001, "km": 1000, "ft": FOOT, "'": FOOT}
_UNITS: tuple[dict[str, float], ...] = (
    _LENGTHS | dict.fromkeys(("in", '"'), FOOT / 12),
    dict.fromkeys(("kn", "kt", "kts", "knots"), KNOT) | {"m/s": 1, "km/h": 1 / 3.6, "mph": 0.44704},
    {"t": 1000, "kg": 1, "lb": 0.45359237},
)
_TERM = re.compile(r"\s*([-+]?(?:\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?)\s*([^\d]*)")


class NumberBox(QtWidgets.QDoubleSpinBox):
    """Also accepts other units of the same quantity. `problem` says why a text was refused."""

    unit, problem, digits = "", "", 6
    _is_untouched = True
    problem_changed = QtCore.Signal()

    def __init__(self, least: float, most: float, decimals: int, unit: str) -> None:
        super().__init__()
        self.unit = unit
        self.setDecimals(decimals)
        self.setRange(least, most)
        self.setKeyboardTracking(False)
        self.setFocusPolicy(QtCore.Qt.StrongFocus)
        self.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        self.setMinimumWidth(48)
        self.lineEdit().installEventFilter(self)
        self.lineEdit().textEdited.connect(self._forget_problem)
        if decimals:  # the arrows would take the room of two digits
            self.setButtonSymbols(QtWidgets.QAbstractSpinBox.NoButtons)

    def show_value(self, value: float) -> None:
        """Set the value without sending a signal."""
        self.blockSignals(True)
        self.setValue(float(value))
        self.blockSignals(False)

    def _forget_problem(self, _: str) -> None:
        if self.problem:
            self.problem = ""
            self.problem_changed.emit()

    def textFromValue(self, value: float) -> str:
        decimals = min(self.decimals(), max(self.digits - len(f"{abs(value):.0f}"), 0))
        text = f"{round(value, decimals) + 0:.{decimals}f}"
        text = text.rstrip("0").rstrip(".") if decimals else text
        gap = " " if self.unit and not self.unit.startswith("°") else ""
        return text.replace(".", self.locale().decimalPoint()) + gap + self.unit

    def valueFromText(self, text: str) -> float:
        value = self._parsed(text)
        return self.value() if math.isnan(value) else value

    def validate(self, text: str, position: int) -> Any:
        is_good = self.minimum() <= self._parsed(text) <= self.maximum()
        state = QtGui.QValidator.Acceptable if is_good else QtGui.QValidator.Intermediate
        return state, text, position

    def fixup(self, text: str) -> str:
        ends = " to ".join(map(self.textFromValue, (self.minimum(), self.maximum())))
        self.problem = f"“{text}” was not taken. That field takes a number from {ends}."
        self.problem_changed.emit()
        return text

    def wheelEvent(self, event: Any) -> None:
        event.ignore()

    def focusInEvent(self, event: Any) -> None:
        super().focusInEvent(event)
        self._is_untouched = True

    def eventFilter(self, watched: Any, event: Any) -> bool:
        """The first click selects all the text, so that typing replaces the number and unit."""
        if event.type() == QtCore.QEvent.MouseButtonRelease and self._is_untouched:
            self._is_untouched = False
            if not watched.hasSelectedText():
                watched.selectAll()
        return False

    def keyPressEvent(self, event: Any) -> None:
        """Enter accepts what was typed. Only a second Enter presses OK."""
        was_edited = self.lineEdit().isModified()
        super().keyPressEvent(event)
        if was_edited and event.key() in (QtCore.Qt.Key_Return, QtCore.Qt.Key_Enter):
            self.lineEdit().setModified(False)
            self._is_untouched = True
            event.accept()

    def _parsed(self, text: str) -> float:
        """The text's value in the unit shown, or NaN. Terms add up, as in 12 ft 6 in."""
        text = text.strip()
        if text == self.textFromValue(self.value()):  # the text shown may be rounded
            return float(self.value())
        if self.specialValueText() and text in ("", self.specialValueText()):
            return float(self.minimum())
        sizes = next((units for units in _UNITS if self.unit in units), {self.unit: 1.0})
        terms = _TERM.findall(text)
        if not terms or _TERM.sub("", text):
            return math.nan
        total = 0.0
        for digits, unit in terms:
            unit = unit.strip()
            is_shown_unit = self.unit.startswith(unit) and len(terms) == 1 and unit not in sizes
            size = 1.0 if is_shown_unit else sizes.get(unit.lower(), math.nan) / sizes[self.unit]
            total += abs(self._number(digits)) * size
        return -total if text.startswith("-") else total

    def _number(self, digits: str) -> float:
        """A point or a comma is the decimal mark, unless it groups thousands in the locale."""
        group = re.escape(self.locale().groupSeparator())
        if re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}({group}\d{{3}})+((?!{group})[.,]\d*)?", digits):
            digits = re.sub(group, "", digits)
        try:
            return float(digits.replace(",", "."))
        except ValueError:
            return math.nan


def number_field(
    value: float, least: float, most: float, decimals: int = 2, unit: str = "", unset: str = ""
) -> NumberBox:
    """`unset` is shown in place of the least value."""
    field = NumberBox(least, most, decimals, unit)
    field.setSingleStep(10.0 ** (1 - decimals) if decimals and most <= 10 else 1.0)
    field.setSpecialValueText(unset)
    field.setToolTip(f"{least:,.10g} … {most:,.10g} {unit}".strip())
    field.setValue(float(value))
    return field
