import numpy as np
import pytest
from shapes import CONTAINER_BRIEF

import freecad_hullgan as hg
from freecad_hullgan.datasets.shards import uniform_parameters
from freecad_hullgan.search.constraints import Limits
from freecad_hullgan.search.optimisation.objective import objective_of
from freecad_hullgan.search.optimisation.problem import Problem
from freecad_hullgan.search.optimisation.region import Region
from freecad_hullgan.search.optimisation.surrogate_start import screened


@pytest.mark.parametrize(("is_uniform", "least"), [(False, 0.995), (True, 0.95)])
def test_the_surrogate_predicts_hulls_that_it_has_not_seen(is_uniform, least):
    """On 40 uniform hulls R² scatters by 0.01, so the target of 0.97 is for the held-out ones."""
    assert hg.load_surrogate().metadata["scores"]["uniform"]["r2"] > 0.97
    space = hg.ship_space()
    values = space.random_parameters(40, seed=12345)
    if is_uniform:
        values = uniform_parameters(space, 40, np.random.default_rng(12345))
    exact = np.log10([hg.wave_table(space.hull(row)) for row in values])
    found = hg.load_surrogate().log_table(values)
    assert 1 - np.mean((found - exact) ** 2) / exact.var() > least


def test_its_gradients_point_the_way_that_the_solver_does():
    space = hg.ship_space()
    values, (lower, upper) = space.values(space.presets["ferry"]), space.bounds
    gradient = hg.load_surrogate().gradient(values, 0.5, 0.3)
    for k in np.argsort(-np.abs(gradient))[:5]:
        step = 0.02 * (upper - lower) * (np.arange(len(values)) == k)
        ends = np.clip([values - step, values + step], lower, upper)
        below, above = (hg.wave_table(space.hull(end))[2, 4] for end in ends)
        assert np.sign(above - below) == np.sign(gradient[k])


@pytest.mark.parametrize("asked", [CONTAINER_BRIEF, {"froude": 0.3, "volume": 9000}])
def test_the_designs_that_it_picks_have_less_wave_drag_than_random_ones(asked):
    brief = hg.Brief(**asked, objective="wave", min_gm=-5)
    region = Region.of(hg.ship_space(), brief, None, 0.1, (), 0, None)
    problem = Problem(region, Limits(brief), np.random.default_rng(0))

    def michell(sized):
        return [objective_of(sized.ship, brief, "michell").value]

    picked, picked_violations = problem.evaluate(screened(problem, 24), michell, 1)
    random, violations = problem.evaluate(problem.starts(96, 0), michell, 1)
    assert np.mean(picked_violations == 0) > 1 / 3
    assert np.median(picked[picked_violations == 0]) < 0.7 * np.median(random[violations == 0])


def test_it_screens_the_modeller_alone(generator):
    brief, quick = (
        hg.Brief(speed=9, volume=9000),
        {"population": 6, "iterations": 1, "method": "michell", "ranking": None},
    )
    best = hg.optimise(hg.ship_space(), brief, surrogate=True, **quick)
    assert best.objective == pytest.approx(best.resistance.total[0])
    with pytest.raises(hg.InputError, match="ship modeller"):
        hg.optimise(generator, brief, surrogate=True, **quick)
