"""The arrows beside a hull's sliders, which are computed one by one in another thread."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import Any, NamedTuple

from ...constants import KNOT
from ...errors import HullGanError
from ...search.optimisation.verdict import title_of
from ...search.slider_effects import COARSE, LEAST_EFFECT, WORTH_CONFIRMING, SliderEffects
from .. import jobs
from ..qt import QtCore
from .basic import check_box
from .sliders import ParameterSliders

_POLL_MS = 50
_solver = ThreadPoolExecutor(1, "HullGAN arrows")


class _Task(NamedTuple):
    slider: int
    refinement: float


class SliderArrows:
    """Each arrow is computed on coarse panels first, then confirmed on the default panels.

    Only visible sliders get an arrow. `box` switches the arrows on and off.
    """

    def __init__(self) -> None:
        self.box = check_box("Arrows to less resistance", True)
        self.box.setToolTip(
            "At the ship's speed, or at the usual one for its fullness. The volume changes too."
        )
        self._sliders = ParameterSliders([], lambda: None)
        self._prepare: Callable[[], SliderEffects] | None = None
        self._effects: SliderEffects | None = None
        self._changes: dict[_Task, float] = {}
        self._job: tuple[_Task | None, Future[Any]] | None = None  # no task: `_prepare` runs
        self._timer = QtCore.QTimer(self.box)
        self._timer.timeout.connect(self._keep_up)
        self.box.toggled.connect(lambda *_: self._start_again())

    def show(self, sliders: ParameterSliders, prepare: Callable[[], SliderEffects]) -> None:
        """Start the arrows for the hull of `prepare`, unless they are already started."""
        if self._prepare is None:
            self._sliders, self._prepare = sliders, prepare
            self._timer.start(_POLL_MS)

    def clear(self) -> None:
        """Remove the arrows, because the hull has changed."""
        self._start_again()
        self._timer.stop()
        self._prepare = None

    def _start_again(self) -> None:
        for task in self._changes:
            self._sliders.hint(task.slider, 0.0, "")
        if self._job:
            self._job[1].cancel()
        self._effects, self._job, self._changes = None, None, {}

    def _waiting(self) -> list[_Task]:
        rows = self._sliders.rows if self.box.isChecked() else []
        tasks = [_Task(k, COARSE) for k, (_, slider, _) in enumerate(rows) if slider.isVisible()]
        notable = [task for task in tasks if abs(self._changes.get(task, 0.0)) > WORTH_CONFIRMING]
        tasks += [_Task(task.slider, 1.0) for task in notable]
        return [task for task in tasks if task not in self._changes]

    def _keep_up(self) -> None:
        if self._job and self._job[1].done():
            (task, future), self._job = self._job, None
            try:
                self._take(task, future.result())
            except HullGanError:  # the panel itself says what is wrong with this hull
                self.clear()
        if self._prepare and not self._job and (waiting := self._waiting()):
            if self._effects:
                work = partial(self._effects.effect, *waiting[0])
                self._job = waiting[0], jobs.start(_solver, work)
            else:
                self._job = None, jobs.start(_solver, self._prepare)

    def _take(self, task: _Task | None, result: Any) -> None:
        if task is None:
            self._effects = result
        elif self._effects:
            self._changes[task] = result
            basis = f"at {self._effects.speed / KNOT:.3g} kn, by {title_of(self._effects.method)}"
            self._sliders.hint(task.slider, result if abs(result) > LEAST_EFFECT else 0.0, basis)
