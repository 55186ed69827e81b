"""Michell's thin-ship integral for wave resistance.

    R = 4 ρ g² / (π U²) ∫ |A(λ)|² λ² / √(λ² − 1) dλ,  A = ∬ ∂y/∂x exp(k λ² z + i k λ x) dx dz

with k = g / U². With λ = cosh t the integrand is smooth. The half-breadth y is taken as linear
between the lines of a grid, for which the inner integrals are exact at any wavelength.
"""

from functools import cache

import numpy as np

from ...arguments import Array
from ...constants import GRAVITY
from ..towing.particulars import Particulars
from ..towing.source_sheet import STRIP_BLOCK, SourceSheet
from .ranges import within

FROUDE_RANGE = (0.1, 0.8)
FULLEST_BLOCK, LEAST_LENGTH_TO_BEAM = 0.58, 6.0  # of a ship that is thin enough
# Waves much shorter than the draft, steeply diverging, carry a share that falls as 1/λ⁴.
_LAST_SECANT = 12.0
_MODES = 14
_SPEEDS_A_BATCH = 2  # more would leave the processor's cache
_LEAST_EXPONENT = -30  # keeps single precision clear of its slow subnormal numbers


def thinness(p: Particulars) -> float:
    """1 for a ship that is thin enough, falling to 0 for a full or a beamy one."""
    slender = within(p.length / p.beam, LEAST_LENGTH_TO_BEAM, 1e9)
    return float(slender * within(p.block, 0.0, FULLEST_BLOCK, 0.1))


def wave_resistance(sheet: SourceSheet, speeds: Array, density: float) -> Array:
    """In newtons. Single precision is ample here, and several times as fast."""
    modes, wavenumbers = _decay_modes(len(sheet.depths)), GRAVITY / speeds**2
    by_mode = sheet.strengths.T @ modes.T
    batches = (wavenumbers[k : k + _SPEEDS_A_BATCH] for k in range(0, len(speeds), _SPEEDS_A_BATCH))
    integrals = [_integrals(sheet, modes, by_mode, batch) for batch in batches]
    return 4 * density * GRAVITY / np.pi * np.concatenate(integrals)


@cache
def _decay_modes(waterlines: int) -> Array:
    """A few orthonormal rows whose sums give the depth weights of every wave, to a millionth."""
    weights = _depth_weights(np.linspace(-1.0, 0.0, waterlines), np.geomspace(1e-3, 1e5, 200))
    rows, _, _ = np.linalg.svd(weights / np.linalg.norm(weights, axis=0))
    return np.ascontiguousarray(rows.T[:_MODES])


def _integrals(sheet: SourceSheet, modes: Array, by_mode: Array, wavenumbers: Array) -> Array:
    """Each times its wavenumber."""
    wavenumbers, angles = wavenumbers[:, None], sheet.wave_angles
    last_secants = _LAST_SECANT / np.sqrt(np.minimum(-wavenumbers * sheet.depths[0], 1.0))
    steps = np.arccosh(last_secants) / angles
    secants = np.cosh((np.arange(angles) + 0.5) * steps)
    by_strip = by_mode @ (modes @ _depth_weights(sheet.depths, (wavenumbers * secants**2).ravel()))

    # Strips are summed in blocks, so that few complex exponentials are needed.
    phase = (wavenumbers * sheet.strip_length * secants).ravel()
    blocks = by_strip.reshape(-1, STRIP_BLOCK, len(phase))
    real, imaginary = (np.einsum("ijk,jk->ik", blocks, v) for v in _rotations(phase, STRIP_BLOCK))
    cosine, sine = _rotations(phase * STRIP_BLOCK, len(blocks))
    squared = (real * cosine - imaginary * sine).sum(axis=0) ** 2
    squared += (real * sine + imaginary * cosine).sum(axis=0) ** 2
    spectra = (squared * (np.sin(phase / 2) / (phase / 2)) ** 2).reshape(secants.shape)
    return (spectra * secants**2 * steps * wavenumbers).sum(axis=1)


def _depth_weights(depths: Array, decay: Array) -> Array:
    """∫ exp(decay z) times each waterline's hat function."""
    rate = decay * (depths[1] - depths[0])
    mean = -np.expm1(-rate) / rate
    upper, lower = (np.array([1 - mean, mean - np.exp(-rate)]) / decay).astype(np.float32)
    exponents = depths[1:, None].astype(np.float32) * decay.astype(np.float32)
    tops = np.exp(np.maximum(exponents, _LEAST_EXPONENT))
    weights = np.zeros((len(depths), len(decay)), dtype=np.float32)
    weights[1:] = tops * upper
    weights[:-1] += tops * lower
    return weights


def _rotations(phase: Array, count: int) -> tuple[Array, Array]:
    """The cosines and the sines (count, phases) of each phase's multiples."""
    angles = np.arange(count, dtype=np.float32)[:, None] * (phase % (2 * np.pi)).astype(np.float32)
    return np.cos(angles), np.sin(angles)
