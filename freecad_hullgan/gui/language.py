"""Translation of what the commands and panels show, through Qt's catalogues."""

import re
from typing import Any

from .qt import QtCore, QtWidgets

CONTEXT = "HullGAN"
# A word that may be the name of an argument, unless it is quoted or part of a path.
_ARGUMENT = re.compile(r"(?<![\w/\\.'\"“-])[a-z]+(_[a-z]+)*(?![\w/\\-]|\.\w)")
_SPELT_OUT = (
    "waterline_length waterline_beam length_overall propeller_diameter tip_clearance rudder_room "
    "station_spacing waterline_spacing bulb_length transom_width ship_type parallel_midbody "
    "flooding_angle form_factor design_speed draft_shares reference_length"
)
_WORDS = {name: name.replace("_", " ") for name in _SPELT_OUT.split()} | {
    "block_coefficient": "Cb",
    "prismatic_coefficient": "Cp",
    "waterplane_coefficient": "Cwp",
    "drag_coefficient": "Ct",
    "lcb": "LCB",
    "lcg": "LCG",
    "lpp": "Lpp",
    "min_gm": "least GM",
    "min_km": "least KM",
    "min_freeboard": "least freeboard",
    "min_deck_area": "least deck area",
    "min_deck_width_aft": "least deck width aft",
    "max_run_slope": "steepest run",
    "kg_to_deck": "KG",
    "draft_to_deck": "the draft's share of the depth",
}


def tr(text: str) -> str:
    return text and str(QtCore.QCoreApplication.translate(CONTEXT, text))


def translate_widgets(form: Any) -> None:
    """Translate labels, buttons, tabs and tooltips, but not plain-text labels (users' text)."""
    form.setWindowTitle(tr(form.windowTitle()))
    for widget in form.findChildren(QtWidgets.QWidget):
        widget.setToolTip(tr(widget.toolTip()))
        is_label = isinstance(widget, QtWidgets.QLabel)
        is_label = is_label and widget.textFormat() != QtCore.Qt.PlainText
        if is_label or isinstance(widget, QtWidgets.QAbstractButton):
            widget.setText(tr(widget.text()))
        elif isinstance(widget, QtWidgets.QAbstractSpinBox):
            widget.setSpecialValueText(tr(widget.specialValueText()))
        elif isinstance(widget, QtWidgets.QTabWidget):
            for k in range(widget.count()):
                widget.setTabText(k, tr(widget.tabText(k)))


def in_plain_words(message: str) -> str:
    """A message of the API, with its argument names replaced by the panels' labels."""
    return _ARGUMENT.sub(lambda match: _WORDS.get(match[0], match[0]), message)
