"""The recipe of a training run. Importing this needs no torch."""

from dataclasses import dataclass, field, fields
from typing import Any

from ...arguments import finite, whole
from ...errors import InputError


def _option(default: Any, description: str, least: int = 0) -> Any:
    return field(default=default, metadata={"help": description, "least": least})


def _check_numbers(options: Any) -> None:
    for option in fields(options):
        value = getattr(options, option.name)
        if option.type is int:
            whole(option.name, value, option.metadata["least"])
        elif option.type is float and finite(option.name, value) < 0:
            raise InputError(f"{option.name} must not be negative, not {value}.")


@dataclass(frozen=True)
class StudySize:
    """How much `evaluate` measures. Every network that it trains gets the same budget."""

    samples: int = _option(2000, "hulls drawn from each model", least=4)
    hulls: int = _option(8000, "training hulls of the comparison and the sweep", least=8)
    warm_up_steps: int = _option(2500, "autoencoder steps of each network")
    mapping_steps: int = _option(400, "steps against tangles and dents of each network")
    steps: int = _option(800, "adversarial steps of each network")
    latent_sizes: tuple[int, ...] = _option((4, 16), "latent sizes of the sweep")
    seeds: int = _option(3, "times that the comparison is repeated", least=1)

    def __post_init__(self) -> None:
        _check_numbers(self)


@dataclass(frozen=True)
class TrainingOptions:
    hulls: int = _option(32_000, "number of training hulls", least=8)
    seed: int = _option(0, "seed of the data set and of the run")
    latent_size: int = _option(32, "number of latent values", least=1)
    width: int = _option(8, "half the channels of the generator's last hidden layer", least=1)
    dense_width: int = _option(256, "width of the generator's dense layers; 0 leaves them out")
    discriminator_width: int = _option(8, "channels of the discriminator's first layer", least=1)
    components: int = _option(80, "principal components that the fairing layer keeps", least=1)
    batch_size: int = _option(32, "hulls in a step; the warm start takes 128", least=2)
    warm_up_steps: int = _option(16_000, "steps as a variational autoencoder")
    mapping_steps: int = _option(4_000, "steps that rid drawn hulls of tangles and dents")
    steps: int = _option(7_000, "adversarial steps")
    learning_rate: float = _option(3e-4, "Adam's learning rate in the adversarial steps")
    adversarial: float = _option(0.03, "weight of the adversarial loss")
    bending: float = _option(30.0, "weight of second differences in the autoencoder loss")
    divergence: float = _option(0.0002, "weight that draws the codes toward a normal distribution")
    space_filling: float = _option(0.002, "final weight of the space-filling term")
    space_filling_power: float = _option(2.0, "steepness of its rising schedule")
    dropout: float = _option(0.0, "dropout at the discriminator's input")
    invariants: bool = _option(True, "put the moment invariants in the signature tensor")

    def __post_init__(self) -> None:
        _check_numbers(self)
        if self.dropout >= 1:
            raise InputError(f"dropout must be below 1, not {self.dropout}.")
        if self.total_steps == 0:
            raise InputError("Every number of steps is zero: there is nothing to train.")

    @property
    def total_steps(self) -> int:
        return self.warm_up_steps + self.mapping_steps + self.steps


PRESETS = {
    "default": TrainingOptions(),
    # The paper's size and schedule: 9.7 and 9.6 million weights, 500 epochs, purely adversarial.
    "paper": TrainingOptions(
        width=121,
        dense_width=0,
        discriminator_width=82,
        batch_size=128,
        warm_up_steps=0,
        mapping_steps=0,
        steps=205_000,
        adversarial=1.0,
        space_filling=1.0,
        dropout=0.5,
    ),
}
