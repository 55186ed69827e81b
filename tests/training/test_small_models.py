import io
from functools import partial

import numpy as np
import pytest
import torch
from shapes import ship

import freecad_hullgan as hg
from freecad_hullgan import cli
from freecad_hullgan.datasets import merchant_sterns
from freecad_hullgan.inference.conditional import NOISE, generate
from freecad_hullgan.inference.model_file import read_model, write_model
from freecad_hullgan.inference.stern_network import load_stern_network
from freecad_hullgan.search.conditional_ships import ConditionalGenerator
from freecad_hullgan.training import dense, merchant_sterns as stern_training, surrogate
from freecad_hullgan.training.conditional_gan import train_conditional_gan
from freecad_hullgan.training.soap import SOAP


@pytest.mark.slow
def test_the_conditional_gan_meets_its_labels_with_varied_samples():
    def labels(samples, speed):
        a, b, c = samples.T
        return np.column_stack([np.sin(2 * a) * b + speed / 2, a + b + c, speed])

    random = np.random.default_rng(0)
    samples = random.uniform(-1, 1, (3000, 3))
    asked = labels(samples, random.uniform(-1, 1, 3000))
    weights = train_conditional_gan(samples, asked, 250, seed=0)
    first, second = (generate(weights, asked, random.standard_normal((3000, NOISE))) for _ in "ab")
    assert np.abs(labels(first, asked[:, 2]) - asked).mean() < 0.05
    assert (first != second).all()


@pytest.mark.slow
def test_its_critic_alone_gives_the_samples_their_spread():
    random = np.random.default_rng(0)
    asked = random.uniform(-1, 1, (2000, 3))
    samples = asked[:, :2] + random.normal(0, [0.1, 0.3], (2000, 2))
    weights = train_conditional_gan(samples, asked, 250, seed=0, label_weight=0)
    drawn = generate(weights, asked, random.standard_normal((2000, NOISE))) - asked[:, :2]
    assert drawn.std(axis=0) == pytest.approx([0.1, 0.3], rel=0.4)


@pytest.mark.slow
def test_the_commands_train_models_that_load(tmp_path):
    def train(kind, *options):
        path = tmp_path / f"{kind}.npz"
        options = "--output", str(path), "--run", str(tmp_path / kind), "--workers", "1", *options
        assert cli.main(["train", kind, *options]) == 0
        return read_model(path, kind)

    model = train("conditional", "--hulls", "128", "--steps", "20")
    assert "tug" in ConditionalGenerator(model).ship_types
    assert cli.main(["dataset", "--count", "30", "--workers", "1", "--output", str(tmp_path)]) == 0
    scores = train("surrogate", "--dataset", str(tmp_path), "--steps", "60").metadata["scores"]
    assert scores["r2"] > 0.3
    hg.export(ship(), tmp_path / "ours.stl")
    parent = ["--parent", str(tmp_path / "ours.stl"), "--draft", "4.4"]
    scores = train("stern", *parent, "--hulls", "40", "--steps", "200").metadata["scores"]
    assert scores["rmse"] < 0.7 * scores["mean_stern_rmse"]
    assert load_stern_network(tmp_path / "stern.npz").answer(np.zeros((32, 16)), ship(), 4.4)


def interrupted_and_resumed(train, folder, monkeypatch):
    """The model of a run that is stopped half way. `train` takes a callback and a checkpoint."""

    def stop(progress):
        if progress.done == progress.total // 2:
            raise hg.Cancelled

    monkeypatch.setattr(dense, "CHECKPOINT_SECONDS", 0)
    with pytest.raises(hg.Cancelled):
        train(stop, dense.Checkpoint(folder))
    steps = []
    model = train(lambda progress: steps.append(progress), dense.Checkpoint(folder, resume=True))
    assert steps[0].done == steps[0].total // 2 + 1
    assert not (folder / "checkpoint.pt").exists()
    return model


def test_the_surrogates_training_goes_on_to_the_same_model(tmp_path, monkeypatch):
    values = hg.ship_space().random_parameters(50, 0)
    tables = surrogate.Tables(values, np.tile(values[:, :8], 4).reshape(-1, 4, 8))
    train = partial(surrogate.trained, [tables], 6, 0)
    model = interrupted_and_resumed(train, tmp_path, monkeypatch)
    assert model.model_id == train().model_id
    assert model.metadata["modeller_version"] == 2
    dense.Checkpoint(tmp_path).save({"recipe": "another"})
    with pytest.raises(hg.ModelError, match="other data"):
        train(None, dense.Checkpoint(tmp_path, resume=True))


def test_soap_solves_a_stiff_problem_on_which_adam_stalls():
    def loss_after(method):
        torch.manual_seed(0)
        stiff = torch.linalg.qr(torch.randn(12, 12))[0] * torch.logspace(0, -2, 12)
        weights, wanted = torch.nn.ParameterList([torch.zeros(12, 12)]), torch.randn(12, 12)

        def loss(_):
            return (stiff.T @ (weights[0] - wanted)).square().sum()

        dense.fit(weights, loss, torch.ones(1), 300, 1, 0.1, "", None, 0.0, method=method)
        return float(loss(None).detach())

    assert loss_after(SOAP) < 0.1 * loss_after(torch.optim.AdamW)


def test_the_stern_networks_training_goes_on_to_a_model_that_answers(tmp_path, monkeypatch):
    monkeypatch.setattr(merchant_sterns, "SHARD_SIZE", 2)
    data = dict(np.load(io.BytesIO(merchant_sterns.build_shard(0, 0))))
    train = partial(stern_training.trained, data, 6, 0)
    model = interrupted_and_resumed(train, tmp_path, monkeypatch)
    assert model.model_id == train().model_id
    write_model(tmp_path / "own.npz", "stern-2", model.metadata, model.arrays)
    target = hg.stern_pressure(ship(), 4.4).raised(0.02, 0.2, 0.5)
    found = hg.design_stern(ship(), target, 4.4, model=tmp_path / "own.npz", refine=False)
    assert found.mismatch <= found.mismatch_before
