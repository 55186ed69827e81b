"""Waiting for conditions while Qt's events run. A busy machine only makes the wait longer."""

import time

from freecad_hullgan.gui.panels.base import Panel
from freecad_hullgan.gui.qt import QtCore, QtWidgets

PATIENCE = 120  # seconds; only a condition that never comes true waits so long
_timers = []


def wait_until(condition, what):
    end = time.monotonic() + PATIENCE
    QtWidgets.QApplication.processEvents()
    while not condition():
        assert time.monotonic() < end, f"Gave up waiting until {what}."
        time.sleep(0.005)
        QtWidgets.QApplication.processEvents()


def _is_up_to_date():
    panel = Panel.current
    parts = (panel.form, panel.results.tabs) if panel else ()
    timers = [timer for part in parts for timer in part.findChildren(QtCore.QTimer)]
    return not any(timer.isSingleShot() and timer.isActive() for timer in timers)


def settle():
    """Until the events so far are handled, and the open panel has no refresh pending."""
    handled = []
    QtCore.QTimer.singleShot(0, lambda: handled.append(True))
    wait_until(lambda: handled and _is_up_to_date(), "the panel is up to date")


def when(condition, action):
    """Act once, from the event loop, as soon as the condition holds: as during a long job."""

    def poll():
        if condition():
            timer.stop()
            action()

    _timers.append(timer := QtCore.QTimer())
    timer.timeout.connect(poll)
    timer.start(0)


def forget_pending_actions():
    while _timers:
        _timers.pop().stop()
