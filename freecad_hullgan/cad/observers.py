"""Callbacks that tell the GUI about features, so that this package need not import the GUI."""

from collections.abc import Callable
from contextlib import AbstractContextManager

from .protocols import DocumentObject

# Each is called with a feature that has just been made or restored.
feature_observers: set[Callable[[DocumentObject], None]] = set()
# Each is called with a feature that has just been given its proxy back, before it is restored.
revival_observers: set[Callable[[DocumentObject], None]] = set()
# Each takes a feature's label, and returns a context manager that wraps its recompute.
recompute_observers: set[Callable[[str], AbstractContextManager[None]]] = set()
# Each is called with a file that File > Import cannot read without asking.
question_observers: set[Callable[[str], None]] = set()
