import json
from dataclasses import replace

import numpy as np
import pytest
import torch
from marks import one_in
from shapes import obj_text, ship

import freecad_hullgan as hg
from freecad_hullgan.cli import main
from freecad_hullgan.geometry.quality.validity import valid_sections
from freecad_hullgan.inference.typed_network import TypedNetwork
from freecad_hullgan.training.generator import dataset, losses, metrics, run, signatures
from freecad_hullgan.training.generator.fleet import Fleet
from freecad_hullgan.training.generator.options import PRESETS, TrainingOptions
from freecad_hullgan.training.generator.sources import ModellerShips
from freecad_hullgan.training.generator.trainer import Trainer

TINY = TrainingOptions(
    hulls=48,
    width=2,
    dense_width=32,
    discriminator_width=2,
    components=12,
    batch_size=8,
    warm_up_steps=100,
    mapping_steps=10,
    steps=10,
    latent_size=6,
)
PAPER_STYLE = replace(TINY, dense_width=0, warm_up_steps=0, mapping_steps=0, adversarial=1.0)
KINDS = ("tug", "sailing yacht")
FLEET = Fleet(KINDS, np.array([hg.encode(ship(kind), False, 2).sections for kind in KINDS]))


class TwoTypes(ModellerShips):
    names = ("tanker", "crew boat")


def flags(options):
    names = [name for name, value in vars(options).items() if type(value) is int]
    return [word for n in names for word in ("--" + n.replace("_", "-"), str(getattr(options, n)))]


@pytest.fixture(scope="module")
def drawn():
    return dataset.draw_hulls(TwoTypes(), 64, 0)


@pytest.fixture(scope="module")
def data(drawn):
    return dataset.principal_components(*drawn, 12)


def poles(hull):
    return torch.tensor(np.moveaxis(hull.surface.net, -1, 0)[None] / hull.length)


def test_the_signatures_invariants_are_those_of_the_surface():
    for hull in (ship(), ship("tug")):
        expected = list(hg.moment_invariants(hull).values())
        found = signatures.invariants(poles(hull))[0].numpy()
        assert found == pytest.approx(expected, rel=0.06, abs=5e-4)  # a coarse quadrature


def test_the_discriminator_sees_the_invariants_unless_they_are_left_out(data):
    kinds, hulls = torch.arange(2), torch.from_numpy(data.coefficients)
    for with_invariants, places in ((True, 3 + 19), (False, 3)):
        made = signatures.Signatures(data, with_invariants)
        views = made.views(kinds, made.departures(kinds, hulls))
        assert views.shape[2:] == (8, 57, 41)
        assert (views[:, :, :3, -1].std(dim=1) > 1).sum() == 2 * places


def test_the_data_set_is_the_same_for_any_number_of_workers():
    one, two = (dataset.draw_hulls(FLEET, 252, 7, workers)[0] for workers in (1, 2))
    assert (one == two).all()


def test_the_fairing_basis_is_that_of_an_exact_decomposition(drawn, data):
    for rows, shares in zip(drawn[0], data.variance_shares, strict=True):
        energy = np.linalg.svd(rows - rows.mean(axis=0), compute_uv=False) ** 2
        assert shares == pytest.approx(energy[:12] / energy.sum(), rel=1e-2)


@pytest.mark.parametrize("options", [TINY, PAPER_STYLE])
def test_numpy_and_torch_agree(data, options):
    trainer = Trainer(data, replace(options, learning_rate=0.003))
    while trainer.step < options.total_steps:
        trainer.advance()
    conditions, noise, kinds = torch.randn(1, 9, 6), torch.randn(1, 9, 6), torch.tensor([1])
    expected = trainer.averaged(kinds, conditions, noise)
    network = TypedNetwork.of(trainer.numpy_weights())
    found = network.coefficients(np.ones(9, int), conditions[0].numpy(), noise[0].numpy())
    assert found == pytest.approx(expected[0].numpy(), abs=1e-4)
    nets, _ = trainer.signatures.nets(kinds, trainer.signatures.departures(kinds, expected))
    assert network.nets(1, found)[0] == pytest.approx(nets[0].numpy(), abs=1e-5)


def test_faults_cost_something_and_a_sound_hull_nothing():
    hull = ship("tanker")
    sound = poles(hull)
    dented, tangled = sound.clone(), sound / sound.amax(dim=(2, 3), keepdim=True)
    assert max(losses.dent_loss(sound), losses.tangle_loss(tangled)) < 1e-4
    dented[0, 1, 20, 30] -= 0.001  # in a row and in a section
    assert losses.dent_loss(dented) >= 0.002 * np.log1p(2 * 0.0008 / 0.002)
    grooved = sound.clone()
    grooved[0, 1, :, 30] *= 0.98  # in the sections alone
    assert losses.dent_loss(grooved) > 0.002
    tangled[0, 2, 10, 30] -= 0.2
    assert losses.tangle_loss(tangled) > 0.005


def test_the_warm_up_learns(data):
    trainer = Trainer(data, TINY)
    errors = [trainer.advance()["reconstruction"] for _ in range(TINY.warm_up_steps)]
    assert errors[-1] < errors[0] / 3
    assert np.nextafter(0.0, 1.0) > 0  # the processor has its denormals back


def test_the_adversarial_losses_have_their_closed_forms():
    likely, unlikely = torch.logit(torch.tensor([[0.9], [0.2]]))
    assert losses.generator_loss(unlikely) == pytest.approx(-np.log(0.2))
    assert losses.discriminator_loss(likely, unlikely) == pytest.approx(-np.log(0.9 * 0.8))


def test_the_discriminator_learns_to_tell_hulls_apart_and_the_generator_to_fool_it(data):
    trainer = Trainer(data, replace(PAPER_STYLE, steps=400, space_filling=0))
    of_discriminator = trainer.discriminator_optimiser.param_groups[0]

    def discriminators_loss(generators_rate, discriminators_rate):
        trainer.stages[-1] = replace(trainer.stages[-1], rate=generators_rate)
        of_discriminator["lr"] = discriminators_rate
        return np.mean([trainer.advance()["discriminator"] for _ in range(70)][-10:])

    taught = discriminators_loss(0, 0.003)
    assert taught < np.log(2)  # half of what guessing gives
    assert discriminators_loss(0.01, 0) > 2 * taught


def test_the_paper_preset_has_the_papers_size(data):
    trainer = Trainer(data, PRESETS["paper"])
    for network, millions in ((trainer.generator, 9.7), (trainer.discriminator, 9.6)):
        assert sum(p.numel() for p in network.parameters()) == pytest.approx(
            millions * 1e6, rel=0.03
        )


def test_space_filling_favours_spread_and_rises_on_schedule():
    line = torch.tensor([[0.0], [1.0], [3.0]])
    assert losses.space_filling_energy(line) == pytest.approx((1 + 1 / 4 + 1 / 9) / 3, rel=2e-3)
    assert [losses.space_filling_weight(8, 2, step, 4) for step in (0, 2, 4)] == [0, 2, 8]


def test_metrics_have_their_closed_forms():
    designs, training = np.array([[0.0, 0], [0.06, 0.08]]), np.array([[0.0, 0], [0, 0]])
    assert metrics.sparseness(designs) == pytest.approx(0.05)
    assert metrics.novelty(designs, training) == pytest.approx(0.05)
    assert metrics.maximum_mean_discrepancy(designs, training) == pytest.approx(
        (1 - np.exp(-5)) / 2
    )


def test_a_fleet_that_version_1_encoded_is_still_read(tmp_path):
    Fleet(("tug",), ship("tug").sections[None]).save(tmp_path / "fleet.npz")
    (grid,) = Fleet.load(tmp_path / "fleet.npz").grids
    assert grid.shape == (56, 41, 3)
    assert hg.deviation(hg.SectionHull(grid), ship("tug")).rms < 0.1


def test_fleet_variations_are_valid_and_differ_from_their_parents():
    grids, _ = FLEET.draw(0, 40, np.random.default_rng(0))
    assert valid_sections(grids).mean() > 0.9
    parents = metrics.as_designs(FLEET.grids / 100)
    assert 0.002 < metrics.novelty(metrics.as_designs(grids), parents) < 0.03


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    run.train(folder / "whole.npz", folder / "run", TINY, FLEET)
    return folder / "whole.npz"


@pytest.mark.parametrize("stop_at", one_in(2, [95, 105, 115]))
def test_an_interrupted_run_resumes_to_the_same_model(whole, tmp_path, monkeypatch, stop_at):
    def stop(progress):
        if progress.stage == "Training" and progress.done >= stop_at - 1:
            monkeypatch.setattr(run, "CHECKPOINT_SECONDS", 0)
            if progress.done == stop_at:
                raise hg.Cancelled

    resumed, steps = tmp_path / "resumed.npz", []
    with pytest.raises(hg.Cancelled):
        run.train(resumed, tmp_path / "b", TINY, FLEET, progress=stop)
    with pytest.raises(hg.ModelError, match="--resume"):
        run.train(resumed, tmp_path / "b", TINY, FLEET)
    with pytest.raises(hg.ModelError, match="started with seed 0"):
        run.train(resumed, tmp_path / "b", replace(TINY, seed=1), FLEET, resume=True)
    run.train(resumed, tmp_path / "b", TINY, FLEET, resume=True, progress=steps.append)
    assert steps[0].done == stop_at + 1
    assert hg.load_generator(resumed).model_id == hg.load_generator(whole).model_id


@pytest.mark.slow
def test_a_fleet_is_trained_and_evaluated_from_the_command_line(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "fleet").mkdir()
    for kind in ("tug", "ferry"):
        (tmp_path / "fleet" / f"{kind}.obj").write_text(obj_text(*ship(kind).mesh()))
    common = ["--fleet", "fleet", "--workers", "1"]
    assert main(["train", "--output", "mine.npz", *common, *flags(TINY)]) == 0
    assert "Training: 120/120" in capsys.readouterr().err
    mine = hg.load_generator("mine.npz")
    assert list(mine.presets) == ["ferry", "tug"]
    size = (100, ship("tug").beam, ship("tug").depth)
    ferry, tug = (mine.hull(preset, *size) for preset in mine.presets.values())
    assert hg.deviation(tug, ship("tug")).rms < 0.7 * hg.deviation(ferry, ship("tug")).rms

    (steered,) = mine.sample(
        1, 0, ship_type="tug", form={"lcb": np.mean(mine.form_ranges("tug")["lcb"])}
    )
    assert (mine.version, steered.version) == (2, 2)

    small = "--samples 8 --hulls 24 --warm-up-steps 20 --mapping-steps 5 --steps 2 --latent-sizes 2"
    assert main(["evaluate", "mine.npz", *common, *small.split(), "--seeds", "1"]) == 0
    results = json.loads((tmp_path / "evaluation" / "evaluation.json").read_text())
    assert list(results["sweep"]) == ["2", "6"]
    assert results["comparison"]["PCA"]["sparseness"] > 0
    assert (tmp_path / "evaluation" / "studies.png").stat().st_size > 10_000

    (tmp_path / "fleet" / "broken.stl").write_text("solid")
    assert main(["train", "--output", "other.npz", *common]) == 1
    assert "broken.stl" in capsys.readouterr().err


@pytest.mark.parametrize("arguments", [["--width", "0"], ["--dropout", "1"], ["--bending", "nan"]])
def test_bad_options_are_named(arguments, capsys):
    assert main(["train", *arguments]) == 1
    assert arguments[0][2:] in capsys.readouterr().err
