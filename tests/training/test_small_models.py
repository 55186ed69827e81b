import numpy as np
import pytest
from shapes import ship

import freecad_hullgan as hg
from freecad_hullgan import cli
from freecad_hullgan.inference.conditional import NOISE, generate
from freecad_hullgan.inference.model_file import read_model
from freecad_hullgan.inference.stern_network import load_stern_network
from freecad_hullgan.search.conditional_ships import ConditionalGenerator
from freecad_hullgan.training.conditional_gan import train_conditional_gan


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


def test_the_commands_train_models_that_load(tmp_path):
    def train(kind, *options):
        path = tmp_path / f"{kind}.npz"
        assert cli.main(["train", kind, "--output", str(path), "--workers", "1", *options]) == 0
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
