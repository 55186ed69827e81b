"""Steering a generator by name: the settings that give a hull the figures that are asked."""

from collections.abc import Mapping

import numpy as np
from scipy.optimize import linprog

from ...analysis.form_figures import FORM_FIGURES, figures_of_points, form_figures
from ...arguments import Array, Range, finite, one_of
from ...errors import InputError
from ...inference.form_prior import MOST_SCORE, scores_of, settings_of
from ...inference.typed_model import FORM, LATENT, LearntType, TypedModel

HeldForm = Mapping[str, float]  # figures by their names in FORM_FIGURES

_NAMES = list(FORM_FIGURES)
_TOLERANCES = np.array([figure.tolerance for figure in FORM_FIGURES.values()])
# The range offered for a figure or a setting, in normal scores. The rest is left for corrections.
_OFFERED = 2.0
_AIM, _ENOUGH = 0.05, 0.6  # of the tolerance
_STEPS, _LONGEST_STEP, _NUDGE, _DAMPING = 10, 1.0, 0.05, 0.02
_RETREATS = (1.0, 0.7, 0.4, 0.0)  # factors on the latent values, tried until the form is reached
_AT_ONCE = 64


def checked_form(form: object) -> dict[str, float]:
    if form is None:
        return {}
    if not isinstance(form, Mapping):
        raise InputError(f"form must map names such as {_NAMES[0]} to numbers, not {form!r}.")
    figures = {one_of("Each name in form", name, _NAMES): form[name] for name in form}
    return {name: finite(name, figures[name]) for name in _NAMES if name in figures}


def learnt_range(kind: LearntType, name: str, others: HeldForm) -> Range:
    """The learnt range of a figure, when the `others` are held within their own ranges."""
    index, prior = _NAMES.index(name), kind.prior
    scores = np.array([-_OFFERED, _OFFERED])
    if held := [_NAMES.index(other) for other in others if other != name]:
        wanted = np.array([prior.score(k, others[_NAMES[k]]) for k in held]).clip(*scores)
        rows, slack = prior.loadings[held], 0.1
        limits = np.vstack([rows, -rows]), np.concatenate([wanted, -wanted]) + slack
        ends = [
            linprog(sign * prior.loadings[index], *limits, bounds=tuple(scores)) for sign in (1, -1)
        ]
        if all(end.success for end in ends):
            scores = np.clip([ends[0].fun, -ends[1].fun], *scores)
    least, most = prior.figure(index, scores).round(3)
    return float(least) + 0.0, float(most) + 0.0


def refusal(kind: LearntType, form: HeldForm) -> str | None:
    """Why a type cannot have this form, if it cannot. Each figure is taken alone, then in turn."""
    names = list(form)
    in_turn = [(name, names[:k]) for k, name in enumerate(names)]
    for name, before in [(name, names[:0]) for name in names] + in_turn[1:]:
        least, most = learnt_range(kind, name, {other: form[other] for other in before})
        slack = _AIM * FORM_FIGURES[name].tolerance
        if not least - slack <= form[name] <= most + slack:
            beside = " and ".join(f"{other} {form[other]:g}" for other in before)
            return (
                f"For the type {kind.name}{beside and ' with ' + beside}, the generator has learnt "
                f"{name} from {least:g} to {most:g}, not {form[name]:g}."
            )
    return None


def held(model: TypedModel, values: Array, form: HeldForm) -> Array:
    """The rows of values, with settings that give each hull this form."""
    values = values.copy()
    for start in range(0, len(values) if form else 0, _AT_ONCE):
        rows = np.arange(start, min(start + _AT_ONCE, len(values)))
        original = values[rows]
        for share in _RETREATS:
            trial = original[rows - start]
            trial[:, LATENT] *= share
            values[rows], misses = _Correction(model, form).of(trial)
            if not len(rows := rows[misses > _ENOUGH]):
                break
        else:
            asked = " and ".join(f"{name} {value:g}" for name, value in form.items())
            name = model.types[model.kinds(values[rows[0]])].name
            reached = form_figures(*model.drawn(values[rows[:1]]), model.creases)[0]
            nearest = " and ".join(f"{name} {reached[_NAMES.index(name)]:.3f}" for name in form)
            raise InputError(
                f"For the type {name}, the generator has not learnt {asked} together. "
                f"The nearest has {nearest}."
            )
    return values


class _Correction:
    """Newton's method, by the least change of the settings' normal scores."""

    def __init__(self, model: TypedModel, form: HeldForm) -> None:
        self._model, self._asked = model, [_NAMES.index(name) for name in form]
        self._wanted = np.array(list(form.values()))

    def of(self, values: Array) -> tuple[Array, Array]:
        """The best values found, and the greatest miss of each over its tolerance."""
        best, least = values.copy(), np.full(len(values), np.inf)
        rows, reach = np.arange(len(values)), np.full(len(values), _LONGEST_STEP)
        misses = np.zeros((len(values), len(self._asked)))
        for step in range(_STEPS + 1):
            figures = form_figures(*self._model.drawn(values), self._model.creases)[:, self._asked]
            errors = (figures - self._wanted) / _TOLERANCES[self._asked]
            sizes = np.linalg.norm(errors, axis=1)
            is_better = sizes < least[rows]
            better = rows[is_better]
            best[better], least[better] = values[is_better], sizes[is_better]
            misses[better] = errors[is_better]
            reach[rows[~is_better]] /= 3
            rows = rows[np.abs(misses[rows]).max(axis=1) > _AIM]
            if not len(rows) or step == _STEPS:
                break
            values = best[rows]
            scores = scores_of(values[:, FORM])
            change = (
                self._newton(values, misses[rows], reach[rows])
                if step
                else self._guess(values, misses[rows])
            )
            values[:, FORM] = settings_of(scores + change)
        return best, np.abs(misses).max(axis=1)

    def _guess(self, values: Array, misses: Array) -> Array:
        """The change of scores that would be exact if the network followed its conditions."""
        changes = []
        for row, kind, miss in zip(values, self._model.kinds(values), misses, strict=True):
            prior = self._model.types[kind].prior
            loadings, scores = prior.loadings[self._asked], scores_of(row[FORM])
            wanted = [*map(prior.score, self._asked, self._wanted)]
            is_near = np.abs(miss).max() < 2
            changes.append(_least_change(loadings, (wanted - loadings @ scores) * ~is_near, scores))
        return np.array(changes)

    def _newton(self, values: Array, misses: Array, reach: Array) -> Array:
        scores, count = scores_of(values[:, FORM]), FORM.stop - FORM.start
        nudges = np.where(scores > 2.0, -_NUDGE, _NUDGE)
        nudged = np.repeat(values[:, None], count + 1, axis=1)
        nudged[:, 1:, FORM] = settings_of(scores[:, None] + np.eye(count) * nudges[:, None])
        # Slopes need neither the fine mesh nor a valid hull.
        figures = figures_of_points(*self._model.unrepaired(nudged.reshape(-1, values.shape[1])))
        figures = (figures / _TOLERANCES)[:, self._asked].reshape(len(values), count + 1, -1)
        slopes = ((figures[:, 1:] - figures[:, :1]) / nudges[..., None]).swapaxes(1, 2)
        changes = np.array([*map(_least_change, slopes, -misses, scores)])
        return changes / np.maximum(np.abs(changes).max(axis=1) / reach, 1.0)[:, None]


def _least_change(slopes: Array, wanted: Array, scores: Array) -> Array:
    """The least change of scores with the wanted effect. Others make up for one at its bound."""
    change, free = np.zeros(len(scores)), np.ones(len(scores), dtype=bool)
    while free.any():
        free_slopes, left = slopes[:, free], wanted - slopes[:, ~free] @ change[~free]
        change[free] = free_slopes.T @ np.linalg.solve(
            free_slopes @ free_slopes.T + _DAMPING**2 * np.eye(len(free_slopes)), left
        )
        beyond = free & (np.abs(scores + change) > MOST_SCORE)
        change = np.clip(scores + change, -MOST_SCORE, MOST_SCORE) - scores
        if not beyond.any():
            break
        free &= ~beyond
    return change
