"""Sharing the cases of one check between `make test` and `make test-slow`."""

import pytest


def one_in(count, cases):
    """One case in `count` is in `make test`. The others are slow tests, which CI runs too."""
    rows = [case if isinstance(case, tuple) else (case,) for case in cases]
    return [
        pytest.param(*row, marks=[pytest.mark.slow] if number % count else [])
        for number, row in enumerate(rows)
    ]
