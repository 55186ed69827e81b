"""Version 1 of the generator, which stored hulls and models still need."""

import json

import numpy as np
import pytest
from shapes import ROOT

import freecad_hullgan as hg
from freecad_hullgan.geometry.quality.validity import valid_sections


@pytest.mark.slow
def test_samples_are_valid(stored_generator):
    latent = np.random.default_rng(2026).uniform(-1, 1, (10_000, 20))
    for batch in np.split(latent, 10):
        assert valid_sections(stored_generator.sections(batch)).all()


def test_corners_of_the_latent_box_are_valid(stored_generator):
    corners = np.random.default_rng(2026).choice([-1.0, 1.0], (1000, 20))
    assert valid_sections(stored_generator.sections(corners)).all()


@pytest.mark.slow
def test_samples_are_plausible_and_span_the_block_coefficients(stored_generator):
    hulls = stored_generator.sample(200, seed=2026)
    assert np.mean([hg.plausibility(hull).plausible for hull in hulls]) >= 0.98
    blocks = [hg.hydrostatics(hull, 0.65 * hull.deck_height).block_coefficient for hull in hulls]
    assert min(blocks) < 0.40
    assert max(blocks) > 0.83


def test_a_hull_depends_on_its_latent_vector_alone(stored_generator):
    hulls = stored_generator.sample(20, seed=3, length=230)
    again = stored_generator.hull(hulls[17].recipe.parameters, length=230)
    assert again.sections == pytest.approx(hulls[17].sections, abs=1e-7)  # float32 layers
    sized = stored_generator.hull(np.zeros(20), length=230, beam=32.2, depth=19)
    assert (sized.length, sized.beam, sized.depth) == pytest.approx((230, 32.2, 19))


def test_every_slider_does_something(stored_generator):
    assert stored_generator.influence().min() > 1e-3


def test_ship_types_are_told_apart(stored_generator):
    def block(kind):
        hull = stored_generator.hull(stored_generator.presets[kind])
        return hg.hydrostatics(hull, 0.6 * hull.deck_height).block_coefficient

    assert list(stored_generator.presets) == list(hg.ship_space(version=1).presets)
    assert block("tanker") > block("container ship") + 0.1 > block("naval combatant") + 0.2


@pytest.mark.parametrize("latent", [np.zeros(19), np.full(20, 1.1), np.full(20, np.nan)])
def test_bad_latent_vectors_are_refused(stored_generator, latent):
    with pytest.raises(hg.InputError):
        stored_generator.hull(latent)


def test_a_model_of_format_1_draws_what_it_drew_when_it_was_written():
    fixtures = ROOT / "tests" / "fixtures"
    expected = json.loads((fixtures / "format-1.json").read_text())["model"]
    hull = hg.load_generator(fixtures / "format-1.npz").hull(expected["latent"])
    assert hull.sections[::11, ::8] == pytest.approx(np.array(expected["points"]), abs=1e-5)


def test_a_stream_gives_the_hulls_of_a_sample(stored_generator):
    first = next(stored_generator.stream(10**9, seed=3))
    assert first.sections == pytest.approx(stored_generator.sample(2, seed=3)[0].sections, abs=1e-6)


def test_version_1_says_that_it_cannot_be_steered(stored_generator):
    with pytest.raises(hg.InputError, match="version 1 takes no"):
        stored_generator.sample(1, ship_type="tanker")
    with pytest.raises(hg.InputError, match="version"):
        hg.load_generator(version=3)
