"""The terms of the training loss."""

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import pad, relu, softplus

from ...geometry.quality.slices import FAN_SCALE, FIRST_PLANE, side_view_heights

_LEAST_CLIMB, _LEAST_ADVANCE = 3e-4, 5e-4  # from pole to pole, in the unit box
_LEAST_FACING = 0.1  # of the area that a cell would show to the side if it did not lean
_RIPPLE = 1e-4  # of the length
_SHEER = 4.0  # its weight, in rows of the body
_LARGE_FAULT = 0.002
_BODY = (..., slice(2, 35), slice(6, None))  # sections and rows, clear of skeg, bulb and dome
_TO_THE_BOW, _AMIDSHIPS = np.s_[..., :34, :], np.s_[..., 14:30, :]
_SKEG = 0.15  # of the half-beam
_LEVELS = torch.linspace(0.2, 0.97, 12)  # of the deck's height


def discriminator_loss(real_logits: Tensor, fake_logits: Tensor) -> Tensor:
    return softplus(-real_logits).mean() + softplus(fake_logits).mean()


def generator_loss(fake_logits: Tensor) -> Tensor:
    return softplus(-fake_logits).mean()


def space_filling_energy(designs: Tensor) -> Tensor:
    """Audze and Eglais's potential, the paper's Eq. 10, as a mean over the pairs of each type."""
    first, second = torch.triu_indices(designs.shape[-2], designs.shape[-2], 1)
    squares = ((designs[..., first, :] - designs[..., second, :]) ** 2).sum(dim=-1)
    return (1 / (squares + 1e-3)).mean()


def space_filling_weight(final: float, power: float, step: int, steps: int) -> float:
    """The paper's Eq. 12."""
    return float(final * (step / steps) ** power)


def reconstruction_loss(error: Tensor, metric: Tensor) -> Tensor:
    return ((error @ metric) * error).sum(dim=-1).mean()


def divergence_loss(mean: Tensor, log_variance: Tensor) -> Tensor:
    """Kullback-Leibler divergence of the codes from the standard normal."""
    return 0.5 * (mean**2 + log_variance.exp() - log_variance - 1).sum(dim=-1).mean()


def tangle_loss(nets: Tensor) -> Tensor:
    """By how much nets in the unit box miss the proof of validity in `quality.slices`."""
    aft, fore = nets[..., : FIRST_PLANE + 1, :], nets[..., FIRST_PLANE:, :]
    return _tempered(_afterbody_tangles(aft) + _forebody_tangles(fore))


def _afterbody_tangles(nets: Tensor) -> Tensor:
    x, y, z = nets.unbind(-3)
    # As the last layer cuts the flats, but with a gradient.
    y, z = y - relu(y.detach() - 1), z + relu(-z.detach())
    height = side_view_heights(y, z)
    ahead, climb = x.diff(dim=-2), height.diff()
    is_outboard = y[..., 1:] > 0.75
    # Under a counter that has no sternpost, twin skegs may hang.
    has_post = x[..., 0, :1] - x[..., 0, -1:] > 0.02
    is_seen = is_outboard | has_post[..., None] | (y[..., 1:] < 0.1)
    is_bilge = is_outboard & (z[..., 1:] < 0.05)
    missed = _total(relu(_LEAST_CLIMB * (1 + 6 * is_bilge) - climb) * is_seen)
    missed = missed + _total(relu(_LEAST_ADVANCE - ahead))

    bent = np.s_[..., : FIRST_PLANE // 2 + 1, :]
    rise, lean, climb = height[bent].diff(dim=-2), x[bent].diff(), climb[bent]
    slope = rise / ahead[..., : FIRST_PLANE // 2, :].detach().clamp(min=2e-3)
    for corner in (np.s_[:-1], np.s_[1:]):
        twist = slope[..., corner] * lean[..., corner, :]
        facing = (1 - _LEAST_FACING) * relu(climb[..., corner, :])
        missed = missed + _total(relu(twist - facing))
    return missed


def _forebody_tangles(nets: Tensor) -> Tensor:
    x, y, z = nets.unbind(-3)
    widening = torch.sqrt((FAN_SCALE * (x - x[..., :1])) ** 2 + y**2 + 1e-12).diff()
    keel = z[..., :1]
    is_bottom = z[..., 1:] < torch.where((keel < 0) & (keel > -0.015), 0.0, keel) + 3e-3
    has_turned = ((widening < 4e-3) & ~is_bottom).cumsum(dim=-1) > 0
    has_turned = has_turned | has_turned.roll(1, -2) | has_turned.roll(-1, -2)
    missed = _total(relu(3 * _LEAST_CLIMB - z.diff()) * (has_turned & ~is_bottom))
    missed = missed + _total(relu(3e-3 - widening) * (is_bottom & (keel < 0.05)))
    return missed + _total(relu(2e-4 - x[..., :1].diff(dim=-2)))


def dent_loss(nets: Tensor) -> Tensor:
    """How deep rows, waterlines and sections narrow and widen again, and how wavy the sheer is.

    The nets have a length of 1.
    """
    _, y, z = nets.unbind(-3)
    skeg = _SKEG * y.detach().amax(dim=(-2, -1), keepdim=True)
    lines = (
        _rows(y[_BODY], z[_BODY]),
        _waterlines(y[_TO_THE_BOW].clamp(min=skeg), z[_TO_THE_BOW]),
        y[_AMIDSHIPS].clamp(min=skeg),
    )
    depths = torch.cat([*map(_hollows, lines)], dim=-1).sum(dim=-1)
    return _tempered(depths + _SHEER * _hollows(-z[..., _BODY[1], -1]))


def _rows(y: Tensor, z: Tensor) -> Tensor:
    """How far out each row has come, square to the sections."""
    with torch.no_grad():
        across, up = (torch.gradient(v[..., 1:, :] + v[..., :-1, :], dim=-1)[0] for v in (y, z))
        norm = torch.hypot(across, up) + 1e-9
    return ((y.diff(dim=-2) * up - z.diff(dim=-2) * across) / norm).mT.cumsum(dim=-1)


def _waterlines(y: Tensor, z: Tensor) -> Tensor:
    """As `_rows`, but for level lines. The rows cross those where sheer or bottom rises."""
    with torch.no_grad():
        rising = z.cummax(dim=-1).values
        levels = (z[..., -1:].amin(dim=-2, keepdim=True) * _LEVELS).expand(*z.shape[:-1], -1)
        below = (torch.searchsorted(rising, levels.contiguous()) - 1).clamp(0, z.shape[-1] - 2)
        across, up = (v.diff().gather(-1, below) for v in (y, rising))
        steepness = up / (torch.hypot(across, up) + 1e-9)
    share = ((levels - z.gather(-1, below)) / (up + 1e-5)).clamp(0, 1)
    breadths = torch.lerp(y.gather(-1, below), y.gather(-1, below + 1), share)
    outward = breadths.diff(dim=-2) * torch.minimum(steepness[..., 1:, :], steepness[..., :-1, :])
    return pad(outward.mT.cumsum(dim=-1), (1, 0))


def _hollows(lines: Tensor) -> Tensor:
    """How far each line sinks between two crests, beyond a ripple."""
    ahead = lines.flip(-1).cummax(dim=-1).values.flip(-1)
    depths = torch.minimum(lines.cummax(dim=-1).values, ahead) - lines
    return relu(depths.amax(dim=-1) - _RIPPLE)


def _total(misses: Tensor) -> Tensor:
    return misses.sum(dim=(-2, -1))


def _tempered(faults: Tensor) -> Tensor:
    """The mean over hulls, damped so that a few large faults do not outweigh many small ones."""
    return _LARGE_FAULT * torch.log1p(faults / _LARGE_FAULT).mean()
