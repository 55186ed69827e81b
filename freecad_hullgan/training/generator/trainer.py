"""The networks of a run, and its three stages.

1. The warm start: the decoder learns in a variational autoencoder, so that it covers every hull.
2. Noise is mapped linearly onto that autoencoder's codes. Hulls drawn from it lose their tangles
   and dents.
3. The paper's training: the whole generator learns against the discriminator, with the
   space-filling term on its rising schedule. The earlier losses stay, and keep the surface fair.
"""

import copy
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

from ...arguments import Array
from ...inference.form_prior import SETTINGS, FormPrior
from . import losses
from .dataset import TrainingSet
from .networks import DiscriminatorNetwork, EncoderNetwork, GeneratorNetwork
from .options import TrainingOptions
from .signatures import VIEWS, Signatures, sizes_of

_WARM_BATCH, _WARM_TYPES, _TYPES = 128, 16, 4  # hulls and types in a step; and in a later step
_WARM_RATE, _MAPPING_RATE = 4e-3, 3e-4
_AVERAGING = 0.998
_TANGLES, _DENTS = 6.0, 10.0
# Noise on what the discriminator sees. Without it, it judges only the finest detail.
_BLUR = 0.4
_PENALTY, _PENALISED_STEP = 0.05, 8  # of the discriminator's gradient (Mescheder and others, 2018)

Terms = dict[str, tuple[float, Tensor]]  # each term's weight and value


@dataclass(frozen=True)
class _Stage:
    steps: int
    terms: Callable[[int], Terms]
    optimiser: torch.optim.Optimizer
    rate: float
    last_rate: float = 0.0  # as a share of `rate`


def _adam(*networks: nn.Module, rate: float = 0.0, momentum: float = 0.9) -> torch.optim.Adam:
    weights = [weight for network in networks for weight in network.parameters()]
    return torch.optim.Adam(weights, lr=rate, betas=(momentum, 0.99), fused=True)


@contextmanager
def _without_denormals() -> Iterator[None]:
    """Flush slow denormals to zero, but only here: SciPy's k-d tree aborts in that mode."""
    torch.set_flush_denormal(True)
    try:
        yield
    finally:
        torch.set_flush_denormal(False)


class Trainer:
    def __init__(self, data: TrainingSet, options: TrainingOptions) -> None:
        torch.manual_seed(options.seed)
        self.data, self.options, self.step = data, options, 0
        self.hulls, self.priors, types = (
            torch.from_numpy(data.coefficients),
            data.priors,
            len(data.mean),
        )
        self.conditions = torch.from_numpy(
            np.array([*map(FormPrior.conditions_of, self.priors, data.figures)], np.float32)
        )
        self.signatures = Signatures(data, options.invariants)
        gain = torch.from_numpy(data.gain)[:, None]
        spread = (self.hulls * gain).square().sum(dim=-1).mean(dim=1).sqrt()[:, None, None]
        self.to_designs = gain / spread  # in which each type's hulls have a spread of 1
        self.metric = self.signatures.error_metric(options.bending) / spread**2

        self.generator = generator = GeneratorNetwork(data.readers, types, options)
        self.averaged = copy.deepcopy(generator).requires_grad_(False)
        self.encoder = EncoderNetwork(data.readers, types, options.latent_size)
        self.discriminator = DiscriminatorNetwork(
            VIEWS, types, options.discriminator_width, options.dropout
        )
        rate, decoder = options.learning_rate, generator.decoder
        self.discriminator_optimiser = _adam(self.discriminator, rate=4 * rate, momentum=0.5)
        self.stages = [
            _Stage(options.warm_up_steps, self._warm_up, _adam(self.encoder, decoder), _WARM_RATE),
            _Stage(options.mapping_steps, self._mapping_step, _adam(decoder), _MAPPING_RATE, 0.1),
            _Stage(
                options.steps, self._adversarial_step, _adam(generator, momentum=0.5), rate, 0.2
            ),
        ]

    @_without_denormals()
    def advance(self) -> dict[str, float]:
        """Take one step, and return the terms of its loss."""
        torch.manual_seed(self.options.seed * 1_000_003 + self.step)  # a resumed run is the same
        step = self.step
        for stage in self.stages:
            if step < stage.steps:
                break
            step -= stage.steps
        group, fall = stage.optimiser.param_groups[0], math.cos(math.pi / 2 * step / stage.steps)
        share = stage.last_rate + (1 - stage.last_rate) * fall**2
        group["lr"] = stage.rate * min(1.0, (step + 1) / min(100, stage.steps / 10 + 1)) * share
        terms = stage.terms(step)
        stage.optimiser.zero_grad()
        loss = torch.stack([weight * value for weight, value in terms.values()]).sum()
        loss.backward(inputs=group["params"])
        nn.utils.clip_grad_norm_(group["params"], 1.0, foreach=True)
        stage.optimiser.step()
        self.step += 1
        if self.step == self.options.warm_up_steps:
            for generator in (self.generator, self.averaged):
                generator.mapping.match(self.conditions, self._codes)
        is_last = stage is self.stages[-1]
        self._average(1 - min(_AVERAGING, step / (step + 10)) if is_last else 1.0)
        return {name: value.item() for name, (_, value) in terms.items()}

    def numpy_weights(self) -> dict[str, Array]:
        """Everything that inference/typed_network.py needs, with the averaged weights."""
        return self.averaged.numpy_weights() | self.data.fixed_layers()

    def state(self) -> dict[str, Any]:
        return {"step": self.step, "parts": [part.state_dict() for part in self._parts()]}

    def restore(self, state: dict[str, Any]) -> None:
        self.step = state["step"]
        for part, stored in zip(self._parts(), state["parts"], strict=True):
            part.load_state_dict(stored)

    def start_from(self, other: "Trainer") -> None:
        """Go on from another run that has not begun its adversarial stage."""
        self.step = other.step
        for name in ("generator", "averaged", "encoder"):
            getattr(self, name).load_state_dict(getattr(other, name).state_dict())

    def _parts(self) -> list[Any]:
        networks = [self.generator, self.averaged, self.encoder, self.discriminator]
        return [
            *networks,
            self.discriminator_optimiser,
            *(stage.optimiser for stage in self.stages),
        ]

    def _batch(self, count: int, types: int) -> tuple[Tensor, tuple[Tensor, Tensor]]:
        """Some types, sorted, and the indices of random hulls of each."""
        kinds = torch.randperm(len(self.hulls))[: min(types, count // 2)].sort().values
        chosen = torch.randint(self.hulls.shape[1], (len(kinds), count // len(kinds)))
        return kinds, (kinds[:, None], chosen)

    @cached_property
    def _codes(self) -> Tensor:
        """The code of every training hull, once the warm start is over."""
        with torch.no_grad():
            kinds = torch.arange(len(self.hulls))[:, None]
            return torch.cat([self.encoder(k, self.conditions[k], self.hulls[k])[0] for k in kinds])

    def _warm_up(self, step: int) -> Terms:
        kinds, chosen = self._batch(_WARM_BATCH, _WARM_TYPES)
        real, conditions = self.hulls[chosen], self.conditions[chosen]
        mean, log_variance = self.encoder(kinds, conditions, real)
        codes = mean + torch.randn_like(mean) * (log_variance / 2).exp()
        error = self.generator.decoder(kinds, conditions, codes) - real
        return {
            "reconstruction": (1.0, losses.reconstruction_loss(error, self.metric[kinds])),
            "divergence": (self.options.divergence, losses.divergence_loss(mean, log_variance)),
        }

    def _mapping_step(self, step: int) -> Terms:
        """Stage 2's terms. They do not train the mapping, which would only shrink its spread."""
        kinds, chosen = self._batch(self.options.batch_size, _TYPES)
        count, size, terms = chosen[1].shape[1], self.options.latent_size, {}
        settings = (2 * torch.rand(len(kinds), count, len(SETTINGS)) - 1).numpy()
        # Fits and searches go further out than random hulls do.
        noise = torch.randn(len(kinds), count, size) * (1 + torch.rand(len(kinds), count, 1) ** 4)
        forms = [self.priors[k].conditions(rows) for k, rows in zip(kinds, settings, strict=True)]
        conditions = torch.from_numpy(np.array(forms, np.float32))
        with torch.no_grad():
            codes = self.generator.mapping(kinds, conditions, noise)
        if self.options.warm_up_steps:
            conditions = torch.cat([conditions, self.conditions[chosen]], dim=1)
            codes = torch.cat([codes, self._codes[chosen]], dim=1)
        decoded = self.generator.decoder(kinds, conditions, codes)
        if self.options.warm_up_steps:
            error = decoded[:, count:] - self.hulls[chosen]
            terms["reconstruction"] = (1.0, losses.reconstruction_loss(error, self.metric[kinds]))
        departures = self.signatures.departures(kinds, decoded[:, :count])
        nets, proportions = self.signatures.nets(kinds, departures)
        return terms | {
            "tangles": (_TANGLES, losses.tangle_loss(nets)),
            "dents": (_DENTS, losses.dent_loss(nets * sizes_of(proportions.detach()))),
        }

    def _adversarial_step(self, step: int) -> Terms:
        options, terms = self.options, self._mapping_step(step)
        if not options.adversarial:
            return terms
        kinds, chosen = self._batch(options.batch_size, _TYPES)
        real, conditions = self.hulls[chosen], self.conditions[chosen]
        fake = self.generator(kinds, conditions, torch.randn(*real.shape[:2], options.latent_size))

        def logits(hulls: Tensor) -> Tensor:
            departures = self.signatures.departures(kinds, hulls + _BLUR * torch.randn_like(hulls))
            return self.discriminator(kinds, conditions, self.signatures.views(kinds, departures))

        is_penalised = step % _PENALISED_STEP == 0
        real_logits, fake_logits = logits(real.requires_grad_(is_penalised)), logits(fake)
        discriminator_loss = losses.discriminator_loss(real_logits, fake_logits)
        generator_loss, penalty = losses.generator_loss(fake_logits), torch.zeros(())
        if is_penalised:
            (slopes,) = torch.autograd.grad(real_logits.sum(), real, create_graph=True)
            penalty = _PENALTY * _PENALISED_STEP * slopes.square().sum(dim=-1).mean()
        self.discriminator_optimiser.zero_grad()
        weights = list(self.discriminator.parameters())
        (discriminator_loss + penalty).backward(inputs=weights, retain_graph=True)
        # Taken before the discriminator moves, so that one forward pass serves both players.
        (gradient,) = torch.autograd.grad(generator_loss, fake)
        self.discriminator_optimiser.step()
        filling = losses.space_filling_weight(
            options.space_filling, options.space_filling_power, step + 1, options.steps
        )
        # This has the value of the generator's loss, and that gradient.
        adversarial = generator_loss.detach() + (gradient * (fake - fake.detach())).sum()
        return terms | {
            "adversarial": (options.adversarial, adversarial),
            "discriminator": (0.0, discriminator_loss.detach()),
            "space_filling": (filling, losses.space_filling_energy(fake * self.to_designs[kinds])),
        }

    @torch.no_grad()
    def _average(self, share: float) -> None:
        for mean, now in zip(self.averaged.parameters(), self.generator.parameters(), strict=True):
            mean.lerp_(now, share)
