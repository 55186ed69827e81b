"""A task panel's layout: its buttons, its fields and its result, in the room that the dock has.

The buttons and the result always show. Only the fields shrink, and scroll in their own pages.
"""

from typing import Any

from .. import window
from ..qt import QtCore, QtWidgets
from .basic import Form, row

_GAP, _LEAST_FIELDS, _LEAST_HEIGHT, _HEIGHT_ALONE = 3, 62, 150, 420  # pixels
_DOCK_POLL_MS = 100
_WARNINGS_SHARE = 0.3  # the share of the height that warnings may take from the fields


def scrolling(content: Any) -> Any:
    area = QtWidgets.QScrollArea()
    area.setWidget(content)
    area.setWidgetResizable(True)
    area.setFrameShape(QtWidgets.QFrame.NoFrame)
    area.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarAlwaysOff)
    area.setFocusPolicy(QtCore.Qt.NoFocus)
    content.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Preferred)
    return area


def column(*widgets: Any) -> Any:
    holder = QtWidgets.QWidget()
    layout = QtWidgets.QVBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(_GAP)
    for widget in widgets:
        layout.addWidget(widget)
    return holder


class Frame(QtWidgets.QWidget):
    """`results` are notes that must show, `remarks` those that may scroll."""

    dock_moved = QtCore.Signal()

    def __init__(self, results: list[Any], remarks: list[Any], progress: Any) -> None:
        super().__init__()
        self.results, self.progress = results, progress
        self.buttons, self.tabs = row(), QtWidgets.QTabWidget()
        self.tabs.setTabBarAutoHide(True)
        self.tabs.setDocumentMode(True)
        self.tabs.tabBar().setStyleSheet("QTabBar::tab { padding: 3px 5px; min-width: 10px }")
        self._notes = column(*results, *remarks)
        self._notes.layout().addStretch()
        self.notes_area = scrolling(self._notes)
        for widget in (self.buttons, self.tabs, self.notes_area, progress):
            widget.setParent(self)
        progress.setAutoFillBackground(True)
        progress.hide()
        self._dock: Any = None
        self._last_pages = 0
        self._timer = QtCore.QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._arrange)
        # FreeCAD 1.1 slides the dock into place, and sends this widget no event for it.
        self._dock_timer, self._margins = QtCore.QTimer(self), (0, 0)
        self._dock_timer.timeout.connect(self._follow_the_dock)
        self.tabs.currentChanged.connect(lambda *_: self._timer.start(0))
        for watched in (self._notes, self.tabs.tabBar()):
            watched.installEventFilter(self)
        self.setFixedHeight(_LEAST_HEIGHT)

    def page(self, title: str, last: bool = False) -> Form:
        """A new tab of fields. A `last` tab stays after the tabs that are added later."""
        form = Form(content := QtWidgets.QWidget(), top=True)
        place = self.tabs.count() - (0 if last else self._last_pages)
        self.tabs.insertTab(place, scrolling(content), title)
        self._last_pages += last
        content.installEventFilter(self)
        return form

    def show_page_of(self, field: Any) -> None:
        for area in map(self.tabs.widget, range(self.tabs.count())):
            if area.isAncestorOf(field):
                self.tabs.setCurrentWidget(area)
                area.ensureWidgetVisible(field, 0, 20)

    def showEvent(self, event: Any) -> None:
        parent = self.parentWidget()
        while parent is not None and not isinstance(parent, QtWidgets.QScrollArea):
            parent = parent.parentWidget()
        if parent is not None and self._dock is None:
            self._dock = parent
            parent.installEventFilter(self)
            self._dock_timer.start(_DOCK_POLL_MS)
        self._timer.start(0)

    def resizeEvent(self, event: Any) -> None:
        self._timer.start(0)

    def eventFilter(self, watched: Any, event: Any) -> bool:
        if event.type() in (QtCore.QEvent.LayoutRequest, QtCore.QEvent.Resize):
            self._timer.start(0)
        return bool(event.type() == QtCore.QEvent.Wheel and isinstance(watched, QtWidgets.QTabBar))

    def keyPressEvent(self, event: Any) -> None:
        """Where there is a Start button, Enter must not close the panel."""
        is_enter = event.key() in (QtCore.Qt.Key_Return, QtCore.Qt.Key_Enter)
        event.setAccepted(is_enter and self.buttons.layout().count() > 0)

    def _room(self) -> int:
        if self._dock is None:
            return _HEIGHT_ALONE
        top = self.mapTo(self._dock.widget(), QtCore.QPoint(0, 0)).y()
        return int(max(self._dock.maximumViewportSize().height() - top - 16, _LEAST_HEIGHT))

    def _arrange(self) -> None:
        width, height = self.width(), self._room()
        self.setFixedHeight(height)
        top = self.buttons.sizeHint().height() + _GAP if self.buttons.layout().count() else 0
        fields = self.tabs.currentWidget().widget().sizeHint().height() + 2
        fields += self.tabs.tabBar().sizeHint().height() if self.tabs.count() > 1 else 0
        narrow = width - self.notes_area.verticalScrollBar().sizeHint().width()
        needed = sum(note.heightForWidth(narrow) + _GAP for note in self.results if note.text())
        wanted = min(self._notes.heightForWidth(narrow), needed + _WARNINGS_SHARE * height)
        bar = self.progress.sizeHint().height()
        fields = int(min(fields, max(height - top - max(wanted, bar) - _GAP, _LEAST_FIELDS)))
        self.buttons.setGeometry(0, 0, width, max(top - _GAP, 0))
        self.tabs.setGeometry(0, top, width, fields)
        self.notes_area.setGeometry(0, top + fields + _GAP, width, height - top - fields - _GAP)
        self.progress.setGeometry(0, height - bar, width, bar)
        self.progress.raise_()

    def _follow_the_dock(self) -> None:
        if self._margins != (margins := self.covered_margins()):
            self._margins = margins
            self.dock_moved.emit()

    def covered_margins(self) -> tuple[int, int]:
        """The pixels of the documents' windows, left and right, that the panel's dock hides."""
        if self._dock is None:
            return 0, 0
        corner = self._dock.mapToGlobal(QtCore.QPoint(0, 0))
        return window.covered_margins(QtCore.QRect(corner, self._dock.size()))
