"""The ship modeller, and every modeller's design draft."""

import json

import numpy as np
import pytest
from shapes import ROOT, flat_areas, hard_chine_ferry, section, ship, stern_profile

import freecad_hullgan as hg
from freecad_hullgan.geometry.lines import Lines

SPACE = hg.ship_space()


def drawn(kind, length=100.0, **changes):
    return SPACE.hull(SPACE.presets[kind] | changes, length)


@pytest.mark.parametrize("kind", SPACE.presets)
def test_every_preset_is_a_plausible_ship_with_a_valid_solid(kind):
    hull = ship(kind)
    assert (hull.version, hg.check(hull).problems, hg.plausibility(hull).problems) == (2, (), ())
    assert hg.to_shape(hull).isValid()


def test_stored_values_draw_the_same_hull():
    for stored in json.loads((ROOT / "tests/fixtures/ship-2.json").read_text()):
        points = SPACE.hull(stored["values"], 1.0).sections[::11, ::8]
        assert points == pytest.approx(np.array(stored["points"]), abs=1e-7)


def test_presets_from_published_particulars_meet_them():
    bulker, ferry = drawn("bulk carrier", 291), drawn("ferry", 155.4)
    assert hg.hydrostatics(bulker, 16.5).volume == pytest.approx(178_370, rel=0.005)
    assert hg.hydrostatics(ferry, 5.6).displacement == pytest.approx(12_739e3, rel=0.005)


def test_feasible_means_valid():
    rows = np.random.default_rng(7).uniform(*SPACE.bounds, (1500, len(SPACE.parameters)))
    hulls = [*map(SPACE.hull, rows[SPACE.feasible(rows)][:200]), *SPACE.sample(100, seed=7)]
    assert len(hulls) == 300
    assert all(hg.check(hulls))


def test_every_parameter_changes_some_hull():
    featured = {"forecastle_height": 0.4, "keel_depth": 0.1, "knuckle": 0.5, "bulb_length": 0.007}
    featured |= {"shaft_offset": 0.1, "twin_skeg_depth": 0.5, "deadrise": 0.1}
    assert (SPACE.influence(featured) > 1e-5).all()


@pytest.mark.parametrize("diameter", [0.5, 0.7])
def test_the_boss_and_the_aperture_follow_the_propeller(diameter):
    hull = drawn("container ship", 244, propeller_diameter=diameter, boss_length=0.4)
    metres = diameter * hull.design_draft
    z = np.linspace(0.2, 0.95, 76) * metres
    x = stern_profile(hull, z)
    assert z[x < x.min() + 0.03 * metres].mean() == pytest.approx(0.53 * metres, rel=0.06)
    assert 0.2 < (x[z > 0.6 * metres].max() - x.min()) / metres < 0.4
    above_the_disc = section(hull, x.min() - 0.1 * metres)[:, 1].min()
    assert above_the_disc > 1.1 * metres


def test_a_propeller_without_room_is_refused():
    with pytest.raises(hg.InputError, match="tips need 12%"):
        drawn("container ship", propeller_diameter=0.9)


def test_twin_skegs_hang_to_each_side_of_a_tunnel():
    hull = drawn("twin-skeg tanker")
    y, z = section(hull, 11.0).T
    assert y[z.argmin()] == pytest.approx(0.42 * hull.beam / 2, rel=0.15)
    assert z[y < 0.2].min() - z.min() > 0.3 * hull.design_draft
    towed = hg.resistance(hull, hull.design_draft, 0.2, method="panel", refinement=0.25)
    assert any("tunnel" in warning for warning in towed.warnings)
    single = hg.flow(drawn("tanker"), 6.0, 0.2, refinement=0.25)
    assert not any("tunnel" in warning for warning in single.warnings)


def test_a_bulbs_section_is_a_delta_an_o_or_a_nabla():
    def widest_at(shape):
        y, z = section(drawn("container ship", bulb_section=shape, bulb_centre=0.5), 97.5).T
        return z[z < 4][y[z < 4].argmax()]

    delta, round_, nabla = map(widest_at, (-1, 0, 1))
    assert delta + 0.3 < round_ < nabla - 0.3


def test_the_tanker_has_the_flats_of_a_real_one():
    """At 244 m, KVLCC2 has 5,505 m² of bottom and 1,807 m² of a side flat to 5 mm."""
    hull = drawn("tanker", 244)
    assert (flat_areas(hull, 5e-3) > [0.8 * 5505, 0.8 * 1807]).all()
    assert (flat_areas(hull, 1e-9) > [0.5 * 5505, 0.5 * 1807]).all()


def test_the_midbody_is_parallel_and_its_bilge_has_the_radius_asked():
    hull = drawn("bulk carrier", 290, bilge_radius=0.15)
    areas = hg.hydrostatics(hull, 16).section_areas
    assert np.mean(areas > (1 - 1e-6) * areas.max()) > 0.15
    radius, points = 0.15 * hull.beam / 2, section(hull, 145.0)
    on_bilge = points[(points[:, 0] > hull.beam / 2 - radius) & (points[:, 1] < radius)]
    distances = np.linalg.norm(on_bilge - [hull.beam / 2 - radius, radius], axis=1)
    assert distances == pytest.approx(radius, rel=0.006)


@pytest.mark.parametrize("x", [5, 40, 60, 75])
def test_a_v_bottom_is_straight_up_to_a_sharp_chine(x):
    hull = drawn("crew boat")
    chine = hull.sections[:, hull.creases[0]]
    y, z = (np.interp(x, chine[:, 0], chine[:, k]) for k in (1, 2))
    points = section(hull, x)
    bottom = points[(points[:, 1] < z) & (points[:, 0] < 0.97 * y)]
    line = np.polyfit(*bottom.T, 1)
    assert np.abs(np.polyval(line, bottom[:, 0]) - bottom[:, 1]).max() < 2e-4 * hull.length
    assert max(np.ptp(edge[:, 0]) for edge in Lines(hull).edges()[2:]) > 75


@pytest.mark.slow
def test_it_fits_a_hard_chine_ferry_with_a_knuckle():
    """The ferry is drawn from its own equations, not the modeller's."""
    assert hg.fit(SPACE, hard_chine_ferry()).error < 0.12


@pytest.mark.parametrize("version", [1, 2])
def test_the_draft_ratio_gives_the_design_draft(version, document):
    space = hg.ship_space(version)
    hull = space.hull(space.presets["sailing yacht"], 10)
    asked = 0.4 * space.presets["sailing yacht"]["depth_ratio"] * 10
    assert hull.design_draft == pytest.approx(asked, abs=0.02)
    assert hull.scaled(10, depth=2 * hull.depth).design_draft == pytest.approx(2 * asked, abs=0.04)
    feature = hg.add_hull(hull)
    assert hg.add_hydrostatics(feature).Draft.Value == pytest.approx(1000 * asked, abs=20)
    feature.DraftRatio = 0.5
    document.recompute()
    assert hg.read_hull(feature).design_draft == pytest.approx(1.25 * asked, abs=0.03)


def test_a_keel_adds_to_the_design_draft():
    shallow, deep = (drawn("trawler", keel_depth=depth) for depth in (0.1, 0.3))
    added = 0.2 * SPACE.presets["trawler"]["depth_ratio"] * 100
    assert deep.design_draft - shallow.design_draft == pytest.approx(added, rel=0.05)


def test_other_hulls_know_their_design_draft_or_say_none(generator, stored_generator):
    assert hg.wigley_space().hull().design_draft > 0
    assert hg.yacht_space().hull().design_draft > 0
    assert generator.hull().design_draft > 0
    assert stored_generator.hull().design_draft is None


@pytest.mark.parametrize("version", [0, 3, "2", 1.5])
def test_an_unknown_version_is_refused(version):
    for call in (lambda: hg.ship_space(version), lambda: hg.encode(ship(), version=version)):
        with pytest.raises(hg.InputError, match="version"):
            call()


@pytest.fixture(params=[2, 1])
def space(request):
    return hg.ship_space(request.param)


def test_a_bulb_reaches_as_far_ahead_of_the_stem_as_asked(space):
    def reach(length):
        stem = space.hull({"bulb_length": length, "stem_rake": 0}).sections[-1]
        return stem[:, 0].max() - stem[-1, 0]

    assert reach(0.0) == pytest.approx(0, abs=0.02)
    assert reach(0.04) == pytest.approx(4.0, abs=0.3)


def test_a_dome_hangs_below_the_baseline(space):
    assert ship("naval combatant", 153, space.version).sections[..., 2].min() == pytest.approx(
        -3.0, abs=0.4
    )
    assert ship(version=space.version).sections[..., 2].min() == pytest.approx(0, abs=1e-3)


def test_flare_widens_the_deck_and_leaves_the_underwater_body(space):
    plain, flared = (space.hull({"bow_flare": flare}) for flare in (0.0, 0.6))
    assert flared.sections[42, -1, 1] > 1.3 * plain.sections[42, -1, 1]
    volumes = [hg.hydrostatics(hull, 4.0).volume for hull in (plain, flared)]
    assert volumes[0] == pytest.approx(volumes[1], rel=0.002)


@pytest.mark.parametrize(
    ("values", "cause"),
    [({"bulb": 1}, "named 'bulb'"), ({"deadrise": 9}, "between"), ([1, 2], "68"), ("tug", "68")],
)
def test_bad_parameters_are_named(values, cause):
    with pytest.raises(hg.InputError, match=cause):
        SPACE.hull(values)


def test_size_is_as_asked_and_in_the_hull_frame(space):
    hull = space.hull(length=230, beam=32.2, depth=19)
    vertices = hull.mesh()[0]
    assert np.ptp(hull.sections[..., 0]) == pytest.approx(230)
    assert vertices.min(axis=0) == pytest.approx([0, -16.1, 0], abs=0.02)
    assert vertices.max(axis=0) == pytest.approx([230, 16.1, 19], abs=0.1)
