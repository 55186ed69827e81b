"""ShipHullGAN's networks. A batch is (types, hulls, ...), and `kinds` says which types."""

from itertools import pairwise
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import silu

from ...arguments import Array
from ...inference.form_prior import SETTINGS
from ...inference.typed_network import CONVOLUTIONS, PICTURE_SHAPE, SEED_SHAPE
from .options import TrainingOptions

_CONDITIONS = len(SETTINGS)
_WARP_WIDTH, _ENCODER_WIDTH = 128, 256


def perceptron(*sizes: int) -> nn.Sequential:
    """Dense layers with SiLU between them."""
    layers = [part for pair in pairwise(sizes) for part in (nn.Linear(*pair), nn.SiLU())]
    return nn.Sequential(*layers[:-1])


class MappingNetwork(nn.Module):
    """Normal noise to codes: each type's own linear map, and a warp that the adversary teaches."""

    linear: Tensor
    bias: Tensor

    def __init__(self, types: int, size: int) -> None:
        super().__init__()
        self.register_buffer("linear", torch.eye(size + _CONDITIONS, size).repeat(types, 1, 1))
        self.register_buffer("bias", torch.zeros(types, size))
        self.warp_in = nn.Linear(size + _CONDITIONS, _WARP_WIDTH, bias=False)
        self.warp_bias = nn.Parameter(0.3 * torch.randn(types, _WARP_WIDTH))
        self.warp_out = nn.Linear(_WARP_WIDTH, size, bias=False)
        nn.init.zeros_(self.warp_out.weight)

    def forward(self, kinds: Tensor, conditions: Tensor, noise: Tensor) -> Tensor:
        inputs = torch.cat([noise, conditions], dim=-1)
        warp = self.warp_out(silu(self.warp_in(inputs) + self.warp_bias[kinds, None]))
        return inputs @ self.linear[kinds] + self.bias[kinds, None] + warp

    @torch.no_grad()
    def match(self, conditions: Tensor, codes: Tensor) -> None:
        """Give each type's codes the mean and the covariance that these have, for each form."""
        inputs = torch.cat([conditions, torch.ones_like(conditions[..., :1])], dim=-1)
        ridge = torch.diag(torch.tensor([1.0] * _CONDITIONS + [1e-6]))
        trend = torch.linalg.solve(inputs.mT @ inputs + ridge, inputs.mT @ codes)
        left = codes - inputs @ trend
        variances, axes = torch.linalg.eigh(left.mT @ left / codes.shape[1])
        root = axes * variances.clamp(min=0).sqrt()[:, None] @ axes.mT
        self.linear.copy_(torch.cat([root, trend[:, :-1]], dim=1))
        self.bias.copy_(trend[:, -1])

    def numpy_weights(self) -> dict[str, Tensor]:
        return {
            "mapping": self.linear,
            "mapping_bias": self.bias,
            "warp_0": self.warp_in.weight.T,
            "warp_bias": self.warp_bias,
            "warp_1": self.warp_out.weight.T,
        }


class DecoderNetwork(nn.Module):
    """The paper's generator: project, reshape and transposed convolutions; then the fairing layer.

    There is no skip connection around the convolutions.
    """

    readers: Tensor

    def __init__(self, readers: Array, types: int, options: TrainingOptions) -> None:
        super().__init__()
        self.register_buffer("readers", torch.from_numpy(readers).float(), persistent=False)
        channels = [options.width * 2**k for k in range(CONVOLUTIONS, 0, -1)] + [PICTURE_SHAPE[0]]
        hidden = [options.dense_width] * 2 if options.dense_width else []
        sizes = [options.latent_size + _CONDITIONS, *hidden, channels[0] * int(np.prod(SEED_SHAPE))]
        self.first = nn.Linear(sizes[0], sizes[1], bias=False)
        self.type_bias = nn.Parameter(0.1 * torch.randn(types, sizes[1]))
        dense = [nn.Linear(*pair) for pair in pairwise(sizes[1:])]
        convolutions = [nn.ConvTranspose2d(*pair, 4, 2, padding=1) for pair in pairwise(channels)]
        # Each layer keeps the size of its input, which torch's defaults would shrink.
        for layer in dense:
            nn.init.normal_(layer.weight, std=1.6 / layer.in_features**0.5)
        for convolution, inputs in zip(convolutions, channels, strict=False):
            nn.init.normal_(convolution.weight, std=1.6 / (4 * inputs) ** 0.5)
        self.dense: Any = nn.ModuleList(dense)
        self.convolutions: Any = nn.ModuleList(convolutions)

    def forward(self, kinds: Tensor, conditions: Tensor, codes: Tensor) -> Tensor:
        hidden = self.first(torch.cat([codes, conditions], dim=-1)) + self.type_bias[kinds, None]
        for layer in self.dense:
            hidden = layer(silu(hidden))
        images = hidden.view(codes.shape[:2].numel(), -1, *SEED_SHAPE)
        images = images.contiguous(memory_format=torch.channels_last)
        for convolution in self.convolutions:
            images = convolution(silu(images))
        return images.reshape(*codes.shape[:2], -1) @ _of(kinds, self.readers).mT

    def numpy_weights(self) -> dict[str, Tensor]:
        weights = {"dense_0": self.first.weight.T, "dense_bias_0": self.type_bias}
        for k, layer in enumerate(self.dense, 1):
            weights |= {f"dense_{k}": layer.weight.T, f"dense_bias_{k}": layer.bias}
        for k, layer in enumerate(self.convolutions):
            weights |= {f"kernel_{k}": layer.weight.permute(2, 3, 0, 1), f"bias_{k}": layer.bias}
        return weights


class GeneratorNetwork(nn.Module):
    """A type, its form and normal noise, to coefficients of the fairing basis."""

    def __init__(self, readers: Array, types: int, options: TrainingOptions) -> None:
        super().__init__()
        self.mapping = MappingNetwork(types, options.latent_size)
        self.decoder = DecoderNetwork(readers, types, options)

    def forward(self, kinds: Tensor, conditions: Tensor, noise: Tensor) -> Tensor:
        return self.decoder(kinds, conditions, self.mapping(kinds, conditions, noise))

    def numpy_weights(self) -> dict[str, Array]:
        """The arrays that inference/typed_network.py runs."""
        weights = self.mapping.numpy_weights() | self.decoder.numpy_weights()
        return {name: value.detach().numpy().copy(order="C") for name, value in weights.items()}


class DiscriminatorNetwork(nn.Module):
    """Six convolutions on the signature tensor and its bending, to a logit.

    Type and form enter by projection (Miyato and Koyama, 2018).
    """

    def __init__(self, views: int, types: int, width: int, dropout: float) -> None:
        super().__init__()
        channels = [views, width, 2 * width, 4 * width, 8 * width]
        convolutions = [nn.Conv2d(*pair, 4, 2, padding=1) for pair in pairwise(channels)]
        convolutions.append(nn.Conv2d(channels[-1], 16 * width, (3, 2)))
        for convolution in convolutions:
            nn.init.kaiming_normal_(convolution.weight, 0.2)
        layers = [part for layer in convolutions for part in (layer, nn.LeakyReLU(0.2))]
        self.layers = nn.Sequential(nn.Dropout(dropout), *layers)
        self.last = nn.Conv2d(16 * width, 1 + _CONDITIONS, 1)
        self.by_type = nn.Parameter(torch.zeros(types, 16 * width))

    def forward(self, kinds: Tensor, conditions: Tensor, views: Tensor) -> Tensor:
        features = self.layers(views.flatten(0, 1).contiguous(memory_format=torch.channels_last))
        logits = self.last(features).view(*views.shape[:2], -1)
        of_type = features.view(*views.shape[:2], -1) @ self.by_type[kinds, :, None]
        return logits[..., 0] + (logits[..., 1:] * conditions).mean(dim=-1) + of_type[..., 0]


class EncoderNetwork(nn.Module):
    """Coefficients to the mean and log variance of their code. It serves the warm start alone."""

    def __init__(self, readers: Array, types: int, size: int) -> None:
        super().__init__()
        # Each basis has a first layer of its own. At the start they all read the same picture.
        of_picture = torch.randn(readers.shape[-1], _ENCODER_WIDTH) / 12
        self.first = nn.Parameter(torch.from_numpy(readers).float() @ of_picture)
        self.of_form = nn.Linear(_CONDITIONS, _ENCODER_WIDTH, bias=False)
        self.type_bias = nn.Parameter(torch.zeros(types, _ENCODER_WIDTH))
        self.layers = perceptron(_ENCODER_WIDTH, _ENCODER_WIDTH, 2 * size)

    def forward(self, kinds: Tensor, conditions: Tensor, hulls: Tensor) -> tuple[Tensor, Tensor]:
        hidden = hulls @ _of(kinds, self.first) + self.of_form(conditions)
        mean, log_variance = self.layers(silu(hidden + self.type_bias[kinds, None])).chunk(2, -1)
        return mean, (log_variance - 4).clamp(-12, 1)


def _of(kinds: Tensor, by_basis: Tensor) -> Tensor:
    """The entries for these types, with no copy if all share a basis or all are asked for."""
    return by_basis if len(by_basis) in (1, len(kinds)) else by_basis[kinds]
