"""The small functions that the ship modeller's equations are written in."""

from collections.abc import Callable

import numpy as np

from ...arguments import Array


def ramp(value: Array) -> Array:
    return np.minimum(np.maximum(value, 0.0), 1.0)


def ease(value: Array) -> Array:
    share = ramp(value)
    return share * share * (3 - 2 * share)


def quarter_round(value: Array) -> Array:
    """A quarter circle, which is level at 0 and upright at 1."""
    return 1 - np.sqrt(1 - ramp(value) ** 2)


def mix(start: Array | float, end: Array | float, share: Array | float) -> Array:
    return np.add(start, (end - start) * share)


def last_inside(margin: Callable[[Array], Array], far: Array, halvings: int) -> Array:
    """Where `margin` turns negative between zero and `far`: bisection, then one secant step."""
    low, step = np.zeros_like(far), far
    at_low, at_high = np.ones_like(far), -np.ones_like(far)
    for _ in range(halvings):
        step = step / 2
        value = margin(low + step)
        inside = value >= 0
        low = low + step * inside
        at_low, at_high = np.where(inside, value, at_low), np.where(inside, at_high, value)
    bracketed = (at_low != 1) & (at_high != -1)
    return low + step * np.where(bracketed, at_low / (at_low - at_high), low > 0)
