"""Set-up that is needed as soon as the GUI starts, before the workbench is opened."""

from contextlib import AbstractContextManager

from ..cad.observers import (
    feature_observers,
    question_observers,
    recompute_observers,
    revival_observers,
)
from ..cad.protocols import DocumentObject


def _show(obj: DocumentObject) -> None:
    from .view_providers import attach  # here, so that FreeCAD does not wait for NumPy to start

    if obj.ViewObject is not None:
        attach(obj)


def _show_again(obj: DocumentObject) -> None:
    from .view_providers import reattach

    if obj.ViewObject is not None:
        reattach(obj)


def _waiting(label: str) -> AbstractContextManager[None]:
    from .jobs import modally

    return modally(label)


def _ask_about(path: str) -> None:
    from .commands import command_named

    command_named("ImportHull").open(path=path)


def show_features() -> None:
    """Give a view provider to each feature that a script makes, or that was saved without one."""
    feature_observers.add(_show)
    revival_observers.add(_show_again)
    recompute_observers.add(_waiting)
    question_observers.add(_ask_about)
