"""What a user can see of the open panel. Only scripts that `run_in_gui` starts can import this."""

import re

import FreeCADGui
from waiting import settle

from freecad_hullgan.gui.qt import QtWidgets

# Millimetres, exponents, a script's words and an unset field that shows a zero.
UNFIT_WORDS = re.compile(r"\d mm\b(?!²)|mm/s|\de[+-]\d|\w= |\b[a-z]+_[a-z]+\b|Hull Hull")


def shows_whole(widget):
    return widget.visibleRegion().boundingRect().size() == widget.size()


def _is_clipped(widget):
    if isinstance(widget, QtWidgets.QLineEdit):
        is_number = isinstance(widget.parent(), QtWidgets.QAbstractSpinBox)
        return (
            is_number and widget.fontMetrics().horizontalAdvance(widget.text()) > widget.width() - 3
        )
    if isinstance(widget, QtWidgets.QComboBox):
        return widget.fontMetrics().horizontalAdvance(widget.currentText()) > widget.width() - 24
    if isinstance(widget, QtWidgets.QPushButton):
        return widget.fontMetrics().horizontalAdvance(widget.text()) > widget.width() - 6
    is_plain = isinstance(widget, QtWidgets.QLabel) and not widget.wordWrap()
    return (is_plain or isinstance(widget, QtWidgets.QCheckBox)) and (
        widget.sizeHint().width() > widget.width() + 2
    )


def _text(widget):
    return widget.currentText() if hasattr(widget, "currentText") else widget.text()


def faults_of(panel):
    """On each of its pages in turn."""
    form, found = panel.form, []
    boxes = FreeCADGui.getMainWindow().findChildren(QtWidgets.QDialogButtonBox)
    main = [button for box in boxes if box.isVisible() for button in box.buttons()]
    main += form.buttons.findChildren(QtWidgets.QPushButton)
    kinds = (QtWidgets.QLineEdit, QtWidgets.QComboBox, QtWidgets.QAbstractButton, QtWidgets.QLabel)
    for k in reversed(range(form.tabs.count())):
        form.tabs.setCurrentIndex(k)
        settle()
        shown = [w for w in form.findChildren(QtWidgets.QWidget) if w.isVisible()]
        shown = [widget for widget in shown if isinstance(widget, kinds)]
        results = [note for note in form.results if note.text()]
        found += [f"hidden: {_text(w)}" for w in (*main, *results) if not shows_whole(w)]
        found += [f"clipped: {_text(widget)}" for widget in shown if _is_clipped(widget)]
        found += [
            f"words: {_text(widget)}" for widget in shown if UNFIT_WORDS.search(_text(widget))
        ]
    if form.tabs.count() > 1 and form.tabs.tabBar().sizeHint().width() > form.width():
        found.append("The tabs are too wide.")
    dock = form.parentWidget()
    while not isinstance(dock, QtWidgets.QScrollArea):
        dock = dock.parentWidget()
    if dock.verticalScrollBar().maximum() or dock.horizontalScrollBar().maximum():
        found.append("The panel scrolls.")
    return list(dict.fromkeys(found))
