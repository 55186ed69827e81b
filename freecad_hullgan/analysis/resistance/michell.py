"""Michell's thin-ship integral for wave resistance.

    R = 4 ρ g² / (π U²) ∫ |A(λ)|² λ² / √(λ² − 1) dλ,  A = ∬ ∂y/∂x exp(k λ² z + i k λ x) dx dz

with k = g / U². With λ = cosh t the integrand is smooth. The half-breadth y is taken as linear
between the lines of a grid, for which the inner integrals are exact at any wavelength.
"""

import math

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
_LEAST_EXPONENT = -30  # keeps single precision clear of its slow subnormal numbers


def thinness(p: Particulars) -> float:
    """1 for a ship that is thin enough, falling to 0 for a full or a beamy one."""
    slender = within(p.length / p.beam, LEAST_LENGTH_TO_BEAM, 1e9)
    return float(slender * within(p.block, 0.0, FULLEST_BLOCK, 0.1))


def wave_resistance(sheet: SourceSheet, speed: float, density: float) -> float:
    """In newtons. Single precision is ample here, and several times as fast."""
    wavenumber, angles = GRAVITY / speed**2, sheet.wave_angles
    last_secant = max(_LAST_SECANT, _LAST_SECANT / math.sqrt(-wavenumber * sheet.depths[0]))
    step = math.acosh(last_secant) / angles
    secant = np.cosh((np.arange(angles) + 0.5) * step)
    by_strip = sheet.strengths.T @ _depth_weights(sheet.depths, wavenumber * secant**2)

    # Strips are summed in blocks, so that few complex exponentials are needed.
    phase = wavenumber * sheet.strip_length * secant
    blocks = by_strip.reshape(-1, STRIP_BLOCK, angles)
    real, imaginary = (np.einsum("ijk,jk->ik", blocks, v) for v in _rotations(phase, STRIP_BLOCK))
    cosine, sine = _rotations(phase * STRIP_BLOCK, len(blocks))
    amplitude = np.hypot(
        (real * cosine - imaginary * sine).sum(axis=0),
        (real * sine + imaginary * cosine).sum(axis=0),
    )
    integral = (amplitude * np.sin(phase / 2) / (phase / 2)) ** 2 @ secant**2 * step
    return float(4 * density * GRAVITY * wavenumber / np.pi * integral)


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
