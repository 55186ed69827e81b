import json

import numpy as np
import pytest
from shapes import ROOT, flat_areas, form_by_hydrostatics, turn_at_the_chine

import freecad_hullgan as hg
from freecad_hullgan.geometry.quality import validity
from freecad_hullgan.geometry.quality.slices import cleared_by_slices
from freecad_hullgan.inference.model_file import ModelFile, read_model
from freecad_hullgan.spaces.generator.typed import TypedGenerator
from freecad_hullgan.spaces.ship.presets import MERCHANT_SHIPS

FIXTURES, SHIPPED = ROOT / "tests" / "fixtures", ROOT / "models" / "generator-2.npz"


def assert_holds(hull, form):
    found = form_by_hydrostatics(hull)
    for name, value in form.items():
        tolerance = 0.002 if name in ("lcb", "bulb_length") else 0.005
        assert found[name] == pytest.approx(value, abs=tolerance), name


def test_samples_are_valid_and_nearly_all_need_no_repair(generator):
    values, creases = generator.random_parameters(1000, seed=2026), generator.creases
    assert validity.valid_sections(generator.model.unrepaired(values)[0], creases).mean() > 0.99
    assert validity.valid_sections(generator.sections(values), creases).all()


def test_corners_of_the_box_are_valid(generator):
    values = np.random.default_rng(2026).choice([-1.0, 1.0], (96, len(generator.parameters)))
    values[:, 0] = generator.random_parameters(96, seed=0)[:, 0]
    assert validity.valid_sections(generator.sections(values), generator.creases).all()


def test_the_cheap_proof_clears_most_hulls_and_none_that_a_close_look_faults(generator):
    random, creases = np.random.default_rng(7), generator.creases
    values = generator.random_parameters(100, seed=7)
    assert cleared_by_slices(generator.sections(values), creases).mean() > 0.95
    values[:, 1:] = random.choice([-1.0, 1.0], values[:, 1:].shape)
    grids = generator.model.unrepaired(values[:40])[0]
    cleared = cleared_by_slices(grids, creases)
    assert not validity.valid_sections(grids[~cleared], creases).all()
    for grid in grids[cleared][:12]:
        assert list(validity._grid_problems(hg.SectionHull(grid, creases=creases))) == []


def test_samples_are_plausible_and_merchant_ships_have_room_for_a_propeller(generator):
    verdicts = []
    for name in generator.ship_types:
        shafts = (name in MERCHANT_SHIPS) + (name in ("ferry", "twin-skeg tanker"))
        verdicts += [hg.plausibility(h, shafts) for h in generator.sample(5, 1, ship_type=name)]
    assert np.mean([each.plausible for each in verdicts]) >= 0.97


@pytest.mark.parametrize("name", MERCHANT_SHIPS)
def test_a_merchant_ship_has_exact_flats(generator, name):
    for hull in generator.sample(3, seed=2, length=200, ship_type=name):
        bottom, side = flat_areas(hull, 1e-4)
        assert bottom > 0.03 * hull.length * hull.beam
        assert side > 0.02 * hull.length * hull.deck_height


def test_chined_types_have_sharp_chines_and_others_none(generator):
    for name in ("crew boat", "supply vessel"):
        assert min(map(turn_at_the_chine, generator.sample(10, 3, ship_type=name))) > 25
    assert max(map(turn_at_the_chine, generator.sample(10, 3, ship_type="motor yacht"))) < 0.1


@pytest.mark.parametrize(
    ("ship_type", "form"),
    [
        ("tanker", {"block_coefficient": 0.80}),
        ("container ship", {"block_coefficient": 0.65, "lcb": -0.015, "bulb_length": 0.03}),
        ("general cargo", {"bulb_length": 0.0, "transom_width": 0.3}),
        ("crew boat", {"prismatic_coefficient": 0.72, "waterplane_coefficient": 0.83}),
        (None, {"block_coefficient": 0.45}),
    ],
)
def test_a_form_holds_while_the_rest_varies(generator, ship_type, form):
    hulls = generator.sample(4, seed=0, length=200, ship_type=ship_type, form=form)
    for hull in hulls:
        assert_holds(hull, form)
        assert hg.check(hull.scaled(100))
    assert hg.deviation(hulls[0], hulls[1]).rms > 0.2


def test_the_ends_of_each_range_can_be_had(generator):
    for name, ends in generator.form_ranges("ferry").items():
        for end in ends:
            (hull,) = generator.sample(1, 5, ship_type="ferry", form={name: end})
            assert_holds(hull, {name: end})


def test_cp_holds_where_the_largest_section_lies_among_the_bent_ones(generator):
    values = generator.steered("naval combatant").random_parameters(8, seed=0)
    values[:, 4] = -1.0
    for hull in map(generator.hull, values):
        assert generator.form_of(hull) == pytest.approx(form_by_hydrostatics(hull), abs=0.002)


def test_all_six_figures_can_be_held_at_once(generator):
    form = form_by_hydrostatics(generator.hull(ship_type="bulk carrier"))
    for hull in generator.sample(2, seed=4, ship_type="bulk carrier", form=form):
        assert_holds(hull, form)


def test_a_recipe_alone_draws_a_steered_hull_again(generator):
    form = {"block_coefficient": 0.80}
    hull = generator.sample(3, seed=1, length=200, ship_type="Tanker", form=form)[2]
    for again in ({}, {"form": form}):
        drawn = generator.hull(hull.recipe.parameters, 200, **again)
        assert drawn.sections == pytest.approx(hull.sections, abs=1e-3)
    assert (hull.recipe.form, drawn.design_draft) == (form, pytest.approx(hull.design_draft, 1e-5))
    assert generator.hull(hull.recipe.parameters, 200, 30, 2 * hull.depth).design_draft == (
        pytest.approx(2 * hull.design_draft, 1e-5)
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"ship_type": "tanker", "form": {"block_coefficient": 0.5}}, r"from 0\.6\d+ to 0\.8\d+"),
        ({"ship_type": "tug", "form": {"bulb_length": 0.03}}, "from 0 to 0"),
        ({"form": {"block_coefficient": 0.99}}, "No ship type"),
        (
            {
                "ship_type": "tanker",
                "form": {"block_coefficient": 0.82, "prismatic_coefficient": 0.72},
            },
            "with block_coefficient 0.82, the generator has learnt prismatic_coefficient from 0.8",
        ),
        ({"ship_type": "ark"}, "tanker"),
        ({"ship_type": 3}, "ship_type"),
        ({"form": {"cb": 0.7}}, "block_coefficient"),
        ({"form": {"lcb": float("nan")}}, "lcb must be a finite"),
        ({"form": 0.7}, "form must map"),
    ],
)
def test_a_request_that_it_has_not_learnt_is_refused_with_its_cause(generator, options, cause):
    with pytest.raises(hg.InputError, match=cause):
        generator.sample(1, **options)


def test_every_slider_and_every_layer_does_something(generator):
    assert generator.influence().min() > 3e-4
    model, values = read_model(SHIPPED, "generator"), generator.random_parameters(8, 0)
    for name in ("warp_1", "dense_1", "kernel_0", "kernel_1", "kernel_2"):
        without = ModelFile(model.metadata, model.arrays | {name: 0 * model.arrays[name]})
        moved = TypedGenerator(without).model.unrepaired(values)[0] - generator.sections(values)
        assert np.sqrt((moved**2).mean()) > 3e-4, name


def test_a_stream_gives_the_hulls_of_a_sample(generator):
    first = next(generator.stream(10**9, seed=3))
    assert first.sections == pytest.approx(generator.sample(2, seed=3)[0].sections, abs=1e-4)


def test_stored_values_keep_drawing_the_same_hulls(generator):
    stored = json.loads((FIXTURES / "generator-2.json").read_text())
    spaces = {"shipped": generator, "fleet": hg.load_generator(FIXTURES / "format-2.npz")}
    for name, space in spaces.items():
        for each in stored[name]:
            hull = space.hull(each["values"], length=1)
            assert hull.sections[::11, ::10] == pytest.approx(np.array(each["points"]), abs=2e-5)
            assert hull.design_draft == pytest.approx(each["draft"], abs=2e-5)


def test_a_search_keeps_the_type_and_the_figures_that_are_held(generator):
    brief = hg.Brief(speed=7, volume=(60_000, 70_000))
    space = generator.steered("tanker", {"block_coefficient": 0.80})
    best = hg.optimise(
        space, brief, population=3, iterations=1, method="michell", ranking=None, finalists=1
    )
    assert hg.hydrostatics(best.hull, best.draft).block_coefficient == pytest.approx(0.8, abs=0.005)
    assert generator.ship_type_of(best.parameters) == "tanker"


def test_a_search_near_a_hull_keeps_its_type(generator):
    near, brief = generator.presets["tug"], hg.Brief(speed=5, volume=(400, 600))
    best = hg.optimise(
        generator, brief, 0, near=near, population=4, iterations=1, method="michell", ranking=None
    )
    assert generator.ship_type_of(best.parameters) == "tug"


def test_a_brief_steers_the_generator_to_its_type_and_form(generator):
    brief = hg.Brief(speed=9, volume=5000, ship_type="ferry", block_coefficient=(0.54, 0.56))
    best = hg.optimise(
        generator, brief, population=8, iterations=8, method="michell", ranking=None, finalists=1
    )
    assert 0.54 <= hg.hydrostatics(best.hull, best.draft).block_coefficient <= 0.56
    assert generator.ship_type_of(best.parameters) == "ferry"


def test_a_blend_of_two_types_has_no_step(generator):
    ends = [generator.hull(ship_type=name) for name in ("tanker", "naval combatant")]
    hulls = hg.blend(generator, *ends, count=7)
    steps = np.linalg.norm(np.diff([hull.sections.ravel() for hull in hulls], axis=0), axis=1)
    assert steps.max() < 1.5 * steps.min()
    assert all(hg.check(hulls))


def test_a_fit_finds_the_type_and_the_hull(generator):
    (hidden,) = generator.sample(1, seed=9, length=80, ship_type="crew boat")
    found = hg.fit(generator, hg.SectionHull(hidden.sections, creases=hidden.creases))
    assert (generator.ship_type_of(found.parameters), found.error < 0.03) == ("crew boat", True)
