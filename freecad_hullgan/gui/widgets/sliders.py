"""Sliders for the parameters of a design space."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ...arguments import Array
from ...spaces.space import Parameter
from ..language import tr
from ..qt import QtCore, QtWidgets
from .number_box import number_field

_SLIDER_STEPS = 1000


class _Slider(QtWidgets.QSlider):
    def wheelEvent(self, event: Any) -> None:
        event.ignore()  # so that the wheel scrolls the panel


class ParameterSliders(QtWidgets.QWidget):
    """For each parameter, its name, and under that a slider and a number."""

    def __init__(self, parameters: Sequence[Parameter], changed: Callable[[], object]) -> None:
        super().__init__()
        self.parameters, self._changed = parameters, changed
        self.values = [parameter.default for parameter in parameters]
        self._factors = [1.0] * len(parameters)
        self._grid = QtWidgets.QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(0)
        self._grid.setColumnStretch(0, 1)
        # Reserve room for the arrows, so that the sliders do not move when one appears.
        self._grid.setColumnMinimumWidth(1, self.fontMetrics().boundingRect("▸▸▸").width() + 4)
        self._grid.setColumnMinimumWidth(2, 66)
        self.rows = [self._make_row(k, parameter) for k, parameter in enumerate(parameters)]
        self.hints = [QtWidgets.QLabel(self) for _ in parameters]
        self.set_values(self.values)
        self.arrange(range(len(parameters)))

    def set_values(self, values: Sequence[float] | Array) -> None:
        self.values = [float(value) for value in values]
        for (_, slider, field), p, value, factor in zip(
            self.rows, self.parameters, self.values, self._factors, strict=True
        ):
            position = round(_SLIDER_STEPS * (value - p.lower) / (p.upper - p.lower))
            for widget, shown in ((slider, position), (field, value * factor)):
                widget.blockSignals(True)
                widget.setValue(shown)
                widget.blockSignals(False)

    def show_real_sizes(self, factors: Sequence[float], unit: str) -> None:
        """Show the values times these factors. A factor of 0 marks a value that is not a length."""
        self._factors = [factor or 1.0 for factor in factors]
        for (_, _, field), p, factor in zip(self.rows, self.parameters, factors, strict=True):
            if factor:
                field.blockSignals(True)
                field.unit = unit
                field.setRange(p.lower * factor, p.upper * factor)
                field.blockSignals(False)
        self.set_values(self.values)

    def arrange(self, shown: Iterable[int]) -> None:
        """Show these parameters, in this order."""
        lines = [(*widgets, hint) for widgets, hint in zip(self.rows, self.hints, strict=True)]
        for widgets in lines:
            for widget in widgets:
                self._grid.removeWidget(widget)
                widget.hide()
        for line, k in enumerate(shown):
            label, slider, field, hint = lines[k]
            self._grid.addWidget(label, 2 * line, 0, 1, 3)
            self._grid.addWidget(slider, 2 * line + 1, 0)
            self._grid.addWidget(hint, 2 * line + 1, 1)
            self._grid.addWidget(field, 2 * line + 1, 2)
            for widget in lines[k]:
                widget.show()

    def hint(self, k: int, change: float, basis: str) -> None:
        """Show arrows toward less resistance.

        `change` is the relative change in resistance over a tenth of the slider's range.
        """
        strength = sum(abs(change) > step for step in (0.0, 0.015, 0.05))
        self.hints[k].setText(("▸" if change < 0 else "◂") * strength)
        tip = f"A tenth of the slider to the right: about {change:+.1%} in resistance {basis}"
        self.hints[k].setToolTip(tip if change else "")

    def _make_row(self, k: int, p: Parameter) -> tuple[Any, Any, Any]:
        label = QtWidgets.QLabel(tr(p.name.replace("_", " ").capitalize()), self)
        slider = _Slider(QtCore.Qt.Horizontal, self)
        slider.setFocusPolicy(QtCore.Qt.StrongFocus)
        slider.setRange(0, _SLIDER_STEPS)
        field = number_field(p.default, p.lower, p.upper, decimals=3)
        field.setParent(self)
        field.digits = 4
        step = (p.upper - p.lower) / _SLIDER_STEPS
        slider.valueChanged.connect(lambda position: self._move(k, p.lower + position * step))
        field.valueChanged.connect(lambda value: self._move(k, value / self._factors[k]))
        for widget in (label, slider, field):
            widget.setToolTip(tr(p.description))
        return label, slider, field

    def _move(self, k: int, value: float) -> None:
        value = min(max(round(value, 5), self.parameters[k].lower), self.parameters[k].upper)
        self.set_values([*self.values[:k], value, *self.values[k + 1 :]])
        self._changed()
