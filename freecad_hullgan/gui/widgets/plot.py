"""A matplotlib figure in a window, in the colours of FreeCAD's theme.

It is drawn in another thread, and painted from an image: matplotlib's own Qt canvas would freeze
the window, and crashes FreeCAD 0.20.
"""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from ...arguments import Array
from .. import jobs
from ..qt import QtCore, QtGui, QtWidgets

_DPI, _POLL_MS = 100, 15
_INKED = ("text.color", "axes.labelcolor", "axes.edgecolor", "xtick.color", "ytick.color")
_painter = ThreadPoolExecutor(1, "HullGAN plots")  # one, since matplotlib's settings are shared

_Drawn = tuple[Figure, bytes, tuple[int, int]]


class Plot(QtWidgets.QWidget):
    """A figure that is drawn only while it is visible."""

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumHeight(120)
        self.setSizePolicy(QtWidgets.QSizePolicy.Expanding, QtWidgets.QSizePolicy.Expanding)
        self.figure: Figure | None = None
        self.clicked: Callable[[Array], object] | None = None  # takes the pixel
        self._plot: Callable[[Figure], None] | None = None
        self._image: Any = None
        self._asked: object = None
        self._drawing: Future[_Drawn] | None = None
        self._timer = QtCore.QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._keep_up)

    def redraw(self, plotter: Callable[..., None], *arguments: Any) -> None:
        self._plot = lambda figure: plotter(figure, *arguments)
        self._timer.start(0)

    def pixels_of(self, points: Array) -> Array:
        """Where points of the first axes lie in this widget."""
        assert self.figure
        shares = self.figure.axes[0].transData.transform(points) / self.figure.bbox.size
        return np.column_stack([shares[:, 0] * self.width(), (1 - shares[:, 1]) * self.height()])

    def mousePressEvent(self, event: Any) -> None:
        if self.clicked and self.figure:
            self.clicked(np.array([event.pos().x(), event.pos().y()]))

    def showEvent(self, event: Any) -> None:
        self._timer.start(0)

    resizeEvent = showEvent

    def paintEvent(self, event: Any) -> None:
        if self._image is not None:
            painter = QtGui.QPainter(self)
            painter.drawImage(self.rect(), self._image)
            painter.end()

    def _keep_up(self) -> None:
        if self._drawing and self._drawing.done():
            drawn, self._drawing = self._drawing, None
            self.figure, pixels, size = drawn.result()
            self._image = QtGui.QImage(pixels, *size, QtGui.QImage.Format_RGBA8888).copy()
            self.update()
        size = max(self.width(), 240), max(self.height(), 160)
        if (
            self._plot
            and self.isVisible()
            and not self._drawing
            and self._asked != (self._plot, size)
        ):
            self._asked, ink = (self._plot, size), self.palette().color(QtGui.QPalette.WindowText)
            paper = "#303234" if ink.lightness() > 128 else "white"
            job = partial(_drawn, self._plot, size, self.devicePixelRatioF(), ink.name(), paper)
            self._drawing = jobs.start(_painter, job)
        if self._drawing:
            self._timer.start(_POLL_MS)


def _drawn(
    plot: Callable[[Figure], None], size: tuple[int, int], pixel_ratio: float, ink: str, paper: str
) -> _Drawn:
    colours = {"figure.facecolor": paper, "axes.facecolor": paper}
    with rc_context({"font.size": 9, **colours, **dict.fromkeys(_INKED, ink)}):
        figure = Figure((size[0] / _DPI, size[1] / _DPI), _DPI * pixel_ratio, layout="constrained")
        plot(figure)
        pixels, drawn_size = FigureCanvasAgg(figure).print_to_buffer()
    return figure, pixels, drawn_size
