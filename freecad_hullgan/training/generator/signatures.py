"""The shape-signature tensor (3, 57, 41) in torch: a control net, and a row of figures after it.

The row's 123 places hold the proportions, then the 35 moment invariants, then zeros. The invariants
are worked out from the net itself, so a generated hull cannot claim other ones than it has.
"""

import torch
from torch import Tensor
from torch.nn.functional import pad

from ...analysis.moments import ORDERS
from ...inference.typed_network import NET_SHAPE, PROPORTIONS, WEIGHTS
from .dataset import TrainingSet

VIEWS = 8  # the tensor's three channels, and five of its bending
_SECTIONS = [*range(0, NET_SHAPE[1] - 1, 2), NET_SHAPE[1] - 1]
_P, _Q, _R = torch.tensor(ORDERS).T
_VANISHES = (_Q % 2 == 1) | (_P + _Q + _R == 1)
_SAMPLE = 256  # hulls of each type, which give the figures their scale


def sizes_of(proportions: Tensor) -> Tensor:
    """Length, half-beam and depth (..., 3, 1, 1), for a length of 1."""
    sizes = pad(proportions[..., :2], (1, 0)).exp() * torch.tensor([1.0, 0.5, 1.0])
    return sizes[..., None, None]


def invariants(nets: Tensor) -> Tensor:
    """The invariants of `analysis.moments`, by the midpoint rule on every second pole."""
    nets = nets[..., _SECTIONS, ::2]
    u, v = nets[..., 1:, 1:] - nets[..., :-1, :-1], nets[..., 1:, :-1] - nets[..., :-1, 1:]
    areas = (u[..., 2, :, :] * v[..., 0, :, :] - u[..., 0, :, :] * v[..., 2, :, :]).flatten(-2)
    pairs = nets[..., 1:, :] + nets[..., :-1, :]
    x, y, z = ((pairs[..., 1:] + pairs[..., :-1]) / 4).flatten(-2).unbind(-2)
    volumes = y * areas
    volume = volumes.sum(dim=-1, keepdim=True).clamp(min=1e-6)
    shares, scale = volumes / volume, volume ** (1 / 3)

    def powers(values: Tensor) -> Tensor:
        one = (values - (values * shares).sum(dim=-1, keepdim=True)) / scale
        two = one * one
        return torch.stack([torch.ones_like(one), one, two, two * one, two * two], dim=-2)

    across = (y / scale) ** 2
    weights = torch.stack([shares, shares * across / 3, shares * across * across / 5], dim=-2)
    moments = (weights[..., None, :] * powers(x)[..., None, :, :]).flatten(-3, -2) @ powers(z).mT
    return moments[..., _Q // 2 * 5 + _P, _R] * ~_VANISHES


def bending(nets: Tensor) -> tuple[Tensor, Tensor]:
    """Second differences along the ship, of y and z; and around the sections."""
    return nets[..., 1:, :, :].diff(n=2, dim=-2), nets.diff(n=2, dim=-1)


class Signatures:
    """From coefficients (types, hulls, components) to nets, and to what the discriminator sees."""

    def __init__(self, data: TrainingSet, with_invariants: bool) -> None:
        gain = torch.from_numpy(data.gain)
        self._basis = torch.from_numpy(data.basis).float() * gain[..., None]
        self._mean, self._weights = torch.from_numpy(data.mean), torch.from_numpy(WEIGHTS)
        self._with_invariants = with_invariants
        figures = torch.cat(
            [
                self._figures(kind, self.departures(kind, torch.from_numpy(hulls[None, :_SAMPLE])))
                for kind, hulls in zip(
                    torch.arange(len(data.mean))[:, None], data.coefficients, strict=True
                )
            ]
        )
        self._centre, spread = figures.mean(dim=1, keepdim=True), figures.std(dim=1, keepdim=True)
        self._scale = torch.where(spread > 1e-6, 1 / spread, 0.0)

    def departures(self, kinds: Tensor, coefficients: Tensor) -> Tensor:
        """Rows, less their type's mean."""
        bases = (self._basis[kind % len(self._basis)] for kind in kinds.tolist())
        return torch.stack(
            [hulls @ basis for hulls, basis in zip(coefficients, bases, strict=True)]
        )

    def nets(self, kinds: Tensor, departures: Tensor) -> tuple[Tensor, Tensor]:
        """Control nets in the unit box, and their proportions."""
        rows = (departures + self._mean[kinds, None]) / self._weights
        nets, proportions = rows.split([rows.shape[-1] - PROPORTIONS, PROPORTIONS], dim=-1)
        return nets.unflatten(-1, NET_SHAPE), proportions

    def views(self, kinds: Tensor, departures: Tensor) -> Tensor:
        """The discriminator's input (types, hulls, VIEWS, 57, 41): centred by type, of order 1."""
        figures = (self._figures(kinds, departures) - self._centre[kinds]) * self._scale[kinds]
        row = pad(figures, (0, 3 * NET_SHAPE[2] - figures.shape[-1])).unflatten(-1, (3, 1, -1))
        nets = departures[..., :-PROPORTIONS].unflatten(-1, NET_SHAPE)
        along, around = bending(nets)
        signature = torch.cat([15 * nets, 2 * row], dim=-2)
        return torch.cat(
            [signature, pad(150 * along, (0, 0, 1, 2)), pad(150 * around, (1, 1, 0, 1))], dim=-3
        )

    def error_metric(self, weight: float) -> Tensor:
        """M such that e M eᵀ adds the squared bending of an error e to its squared size."""
        metrics = []
        for basis in self._basis:
            parts = bending(basis[:, :-PROPORTIONS].unflatten(-1, NET_SHAPE))
            bent = torch.cat([part.flatten(1) for part in parts], dim=1)
            metrics.append(basis @ basis.T + weight * bent @ bent.T)
        return torch.stack(metrics)

    def _figures(self, kinds: Tensor, departures: Tensor) -> Tensor:
        nets, proportions = self.nets(kinds, departures)
        if not self._with_invariants:
            return proportions
        return torch.cat([proportions, invariants(nets * sizes_of(proportions))], dim=-1)
