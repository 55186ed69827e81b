"""Which forms a ship type has: a Gaussian copula over its training hulls' figures.

The figures are those of `analysis.form_figures`, and then the midship coefficient. A hull has six
settings between -1 and 1. They become independent normal scores, then scores that go together as
the figures do, and then figures. Cb has no setting, since it is Cp times Cm.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri
from scipy.stats import rankdata

from ..arguments import Array

SETTINGS = ("midship", "prismatic", "waterplane", "lcb", "bulb", "transom")
MOST_SCORE = 2.4
_SET = [6, 1, 2, 3, 4, 5]  # the figure of each setting
_SCORES = np.linspace(-3.0, 3.0, 31)
_UNITS = np.array([0.05, 0.05, 0.05, 0.02, 0.012, 0.13])  # of each figure, for the network


def scores_of(settings: Array) -> Array:
    """The settings' scores. Uniform settings give scores that are about standard normal."""
    return MOST_SCORE * (settings + settings**5) / 2


def settings_of(scores: Array) -> Array:
    settings = np.linspace(-1.0, 1.0, 2001)
    return np.interp(scores, scores_of(settings), settings)


def _with_midship(figures: Array) -> Array:
    return np.column_stack([figures, figures[:, 0] / figures[:, 1]])


@dataclass(frozen=True, eq=False)
class FormPrior:
    """`quantiles` are (figures, scores). `mixing` correlates the scores of the settings."""

    quantiles: Array
    correlation: Array
    mixing: Array

    @classmethod
    def of(cls, figures: Array) -> "FormPrior":
        figures = _with_midship(figures)
        scores = ndtri(rankdata(figures.round(6), axis=0) / (len(figures) + 1))
        scores = (scores - scores.mean(axis=0)) / np.maximum(scores.std(axis=0), 1e-6)
        correlation = 0.999 * scores.T @ scores / len(scores)
        np.fill_diagonal(correlation, 1.0)
        # The symmetric root, by which each setting moves its own figure most.
        variances, axes = np.linalg.eigh(correlation[np.ix_(_SET, _SET)])
        quantiles = np.quantile(figures, ndtr(_SCORES), axis=0).T
        return cls(quantiles, correlation, axes * np.sqrt(variances) @ axes.T)

    @cached_property
    def loadings(self) -> Array:
        """Each figure's score, as a sum of the settings' scores. Cb's is a regression."""
        return self.correlation[:, _SET] @ np.linalg.inv(self.mixing)

    def conditions(self, settings: Array) -> Array:
        """The network's conditions, for rows of settings."""
        scores = (scores_of(settings) @ self.mixing).T
        figures = [self.figure(k, score) for k, score in zip(_SET, scores, strict=True)]
        return self._standardised(np.column_stack(figures))

    def conditions_of(self, figures: Array) -> Array:
        """The network's conditions, for hulls that have these figures."""
        return self._standardised(_with_midship(figures)[:, _SET])

    def figure(self, index: int, scores: Array | float) -> Array:
        return np.interp(scores, _SCORES, self.quantiles[index])

    def score(self, index: int, figure: float) -> float:
        """A figure's normal score. If many hulls share it, such as no bulb, the one nearest 0."""
        quantiles = self.quantiles[index] + 1e-9 * _SCORES
        low, high = np.interp([figure - 1e-6, figure + 1e-6], quantiles, _SCORES)
        return float(np.clip(0.0, low, high))

    def _standardised(self, figures: Array) -> Array:
        return (figures - self.quantiles[_SET, len(_SCORES) // 2]) / _UNITS
