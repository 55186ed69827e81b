"""Long jobs run in another thread, while the GUI thread keeps the window responsive."""

import gc
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from queue import SimpleQueue
from typing import Any, ClassVar

from ..errors import Cancelled, Stopped
from ..progress import Progress, running_with, watching
from .language import tr
from .qt import QtCore, QtWidgets

SHORT_SECONDS = 0.12  # a job that ends sooner shows no progress, and no events are processed
_POLL_SECONDS = 0.02
_workers = ThreadPoolExecutor(4, "HullGAN")


class _Collector:
    """While jobs run, collects garbage only in the GUI thread, where Qt must delete its objects.

    Only young garbage is collected then. A full collection would freeze the window for a tenth
    of a second or more, in addition to the step that it interrupts.
    """

    def __init__(self) -> None:
        self._running: set[Future[Any]] = set()
        self._has_disabled, self._timer = False, QtCore.QTimer()
        self._timer.timeout.connect(self._collect)

    def start(self, pool: ThreadPoolExecutor, job: Callable[[], Any]) -> Future[Any]:
        self._take_over()
        self._running.add(future := pool.submit(job))
        return future

    @contextmanager
    def holding_back(self) -> Iterator[None]:
        """Collect garbage in the same way during a long step of the GUI thread."""
        self._take_over()
        self._running.add(step := Future[None]())
        try:
            yield
        finally:
            step.set_result(None)

    def _take_over(self) -> None:
        self._has_disabled |= gc.isenabled()
        gc.disable()
        if not self._timer.isActive():
            self._timer.start(100)

    def _collect(self) -> None:
        gc.collect(1)
        self._running = {future for future in self._running if not future.done()}
        if not self._running:
            self._timer.stop()
            if self._has_disabled:
                self._has_disabled = False
                gc.enable()


_collector = _Collector()
start, holding_back_garbage = _collector.start, _collector.holding_back


def process_events() -> None:
    with running_with(None), watching(None):  # work that the events start is not part of this job
        QtWidgets.QApplication.processEvents()


def run_beside(
    job: Callable[[], Any], show: Callable[[Progress], object], breathe: Callable[[], object]
) -> Any:
    """Run a job in another thread, and return its result.

    While it runs, `show` gets its progress, and `breathe` is called to process the window's events.
    If `breathe` raises `Cancelled`, so does the job's next report.
    """
    reports: SimpleQueue[Progress] = SimpleQueue()
    stops: list[Cancelled] = []

    def hear(progress: Progress) -> None:
        reports.put(progress)
        if stops:
            raise stops.pop()

    def work() -> Any:
        with watching(hear):
            return job()

    future, is_done = start(_workers, work), False
    while not is_done:
        is_done = bool(wait([future], _POLL_SECONDS).done)
        while not reports.empty():
            show(reports.get())
        try:
            breathe()
        except Cancelled as stop:
            stops[:] = [stop]
    result = future.result()
    if stops and not isinstance(stops[0], Stopped):
        raise stops[0]
    return result


def show_on(bar: Any, progress: Progress) -> None:
    bar.setFormat(f"{progress.stage}: %p%")
    bar.setRange(0, progress.total)
    bar.setValue(progress.done)


class ModalWait:
    """Waits for jobs during a change to the document. Only its Stop button takes input."""

    current: ClassVar["ModalWait | None"] = None

    def __init__(self, title: str) -> None:
        self._title, self._started, self._is_stopped = title, time.monotonic(), False
        self.dialog: Any = None
        self.postponed: dict[object, Callable[[], object]] = {}
        self._progress: Progress | None = None

    def run(self, job: Callable[[], Any]) -> Any:
        return run_beside(job, self._hear, self.breathe)

    def close(self) -> None:
        if self.dialog:
            self.dialog.hide()
            self.dialog.deleteLater()

    def _hear(self, progress: Progress) -> None:
        self._progress = progress

    def breathe(self) -> None:
        if time.monotonic() < self._started + SHORT_SECONDS:
            return
        self.dialog = self.dialog or self._opened()
        if self._progress:
            show_on(self.dialog.findChild(QtWidgets.QProgressBar), self._progress)
        process_events()
        if self._is_stopped:
            raise Cancelled("Stopped. The last results are kept.")

    def _opened(self) -> Any:
        dialog, bar = (
            QtWidgets.QDialog(QtWidgets.QApplication.activeWindow()),
            QtWidgets.QProgressBar(),
        )
        dialog.setWindowTitle(self._title)
        dialog.setWindowModality(QtCore.Qt.ApplicationModal)
        dialog.rejected.connect(self._stop, QtCore.Qt.DirectConnection)
        bar.setRange(0, 0)
        bar.setMinimumWidth(260)
        layout, stop = QtWidgets.QHBoxLayout(dialog), QtWidgets.QPushButton(tr("Stop"))
        stop.clicked.connect(self._stop)
        layout.addWidget(bar)
        layout.addWidget(stop)
        dialog.show()
        return dialog

    def _stop(self) -> None:
        self._is_stopped = True
        self.dialog.show()  # Esc hides the dialog, but the job runs on until its next report


def take_a_breath() -> None:
    """Process events between two pieces of a step in the GUI thread. Stop is ignored here."""
    if ModalWait.current:
        with suppress(Cancelled):
            ModalWait.current.breathe()


def once_at_the_end(key: object, action: Callable[[], object]) -> None:
    """Run the action once per key at the end of the current step, or now if there is no step."""
    if ModalWait.current:
        ModalWait.current.postponed[key] = action
    else:
        action()


@contextmanager
def modally(title: str) -> Iterator[None]:
    if ModalWait.current or threading.current_thread() is not threading.main_thread():
        yield
        return
    ModalWait.current = waiting = ModalWait(title)
    with holding_back_garbage():
        try:
            with running_with(waiting.run), watching(None):
                yield
        finally:
            while waiting.postponed:
                take_a_breath()
                with suppress(ReferenceError):  # a failed step has removed its object
                    waiting.postponed.popitem()[1]()
            take_a_breath()
            ModalWait.current = None
            waiting.close()
