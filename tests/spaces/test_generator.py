import json
import subprocess
import sys

import numpy as np
import pytest
from shapes import ROOT

import freecad_hullgan as hg
from freecad_hullgan.geometry.quality.validity import valid_sections

SHIPPED = ROOT / "models" / "generator.npz"


def test_samples_are_valid(generator):
    latent = np.random.default_rng(2026).uniform(-1, 1, (10_000, 20))
    for batch in np.split(latent, 10):
        assert valid_sections(generator.sections(batch)).all()


def test_corners_of_the_latent_box_are_valid(generator):
    corners = np.random.default_rng(2026).choice([-1.0, 1.0], (1000, 20))
    assert valid_sections(generator.sections(corners)).all()


def test_samples_are_plausible_and_span_the_block_coefficients(generator):
    hulls = generator.sample(200, seed=2026)
    assert np.mean([hg.plausibility(hull).plausible for hull in hulls]) >= 0.98
    blocks = [hg.hydrostatics(hull, 0.65 * hull.deck_height).block_coefficient for hull in hulls]
    assert min(blocks) < 0.40
    assert max(blocks) > 0.83


def test_a_hull_depends_on_its_latent_vector_alone(generator):
    hulls = generator.sample(20, seed=3, length=230)
    again = generator.hull(hulls[17].recipe.parameters, length=230)
    assert again.sections == pytest.approx(hulls[17].sections, abs=1e-7)  # float32 layers
    sized = generator.hull(np.zeros(20), length=230, beam=32.2, depth=19)
    assert (sized.length, sized.beam, sized.depth) == pytest.approx((230, 32.2, 19))


def test_every_slider_does_something(generator):
    assert generator.influence().min() > 1e-3


def test_ship_types_are_told_apart(generator):
    def block(kind):
        hull = generator.hull(generator.presets[kind])
        return hg.hydrostatics(hull, 0.6 * hull.deck_height).block_coefficient

    assert list(generator.presets) == list(hg.ship_space().presets)
    assert block("tanker") > block("container ship") + 0.1 > block("naval combatant") + 0.2


@pytest.mark.parametrize("latent", [np.zeros(19), np.full(20, 1.1), np.full(20, np.nan)])
def test_bad_latent_vectors_are_refused(generator, latent):
    with pytest.raises(hg.InputError):
        generator.hull(latent)


def test_the_api_loads_lazily_and_needs_no_torch():
    script = """
import sys
sys.modules["torch"] = None
import freecad_hullgan as hg
assert "numpy" not in sys.modules
for name in hg.__all__:
    getattr(hg, name)
brief = hg.Brief(speed=5, volume=900)
best = hg.optimise(hg.load_generator(), brief, population=4, iterations=2, ranking=None)
assert hg.add_hydrostatics(hg.add_hull(best)).isValid()
from freecad_hullgan.cli import main
assert main(["train"]) == 1
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "pip install" in done.stderr


def rewritten(path, metadata=None, **changes):
    with np.load(SHIPPED) as archive:
        arrays = dict(archive)
    header = json.loads(str(arrays["metadata"])) | (metadata or {})
    np.savez(path, **arrays | {"metadata": json.dumps(header)} | changes)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda path: None, "no model file"),
        (lambda path: path.write_bytes(b""), "damaged"),
        (lambda path: path.write_bytes(SHIPPED.read_bytes()[:100_000]), "damaged"),
        (lambda path: np.savez(path, weights=np.zeros(3)), "not a HullGAN model"),
        (lambda path: rewritten(path, {"format_version": 3}), "Update HullGAN"),
        (lambda path: rewritten(path, {"kind": "stern"}), "stern model"),
        (lambda path: rewritten(path, gain=np.zeros(3)), "do not fit"),
        (lambda path: rewritten(path, gain=np.array([np.nan])), "not finite"),
        (lambda path: rewritten(path, gain=np.array([print], dtype=object)), "damaged"),
    ],
)
def test_a_bad_model_file_is_refused_with_its_cause(tmp_path, damage, cause):
    damage(tmp_path / "model.npz")
    with pytest.raises(hg.ModelError, match=cause):
        hg.load_generator(tmp_path / "model.npz")


def test_a_model_of_format_1_draws_what_it_drew_when_it_was_written():
    fixtures = ROOT / "tests" / "fixtures"
    expected = json.loads((fixtures / "format-1.json").read_text())["model"]
    hull = hg.load_generator(fixtures / "format-1.npz").hull(expected["latent"])
    assert hull.sections[::11, ::8] == pytest.approx(np.array(expected["points"]), abs=1e-5)


def test_a_stream_gives_the_hulls_of_a_sample(generator):
    first = next(generator.stream(10**9, seed=3))
    assert first.sections == pytest.approx(generator.sample(2, seed=3)[0].sections, abs=1e-6)
