"""The conditional GAN paper's task: one model for its three speed classes of Wigley hulls.

Labels are its Eq. 1, laminar friction included, at a length of 100 m, which it does not state. A
sample is beam, draft and 10 principal components of the 20 × 40 offsets, and its labels are worked
out again from those offsets. Table 1 has Cb and Cw swapped.
"""

from itertools import product

import numpy as np
import torch
from pages import publish, table

from freecad_hullgan.analysis.resistance.michell import wave_resistance
from freecad_hullgan.analysis.towing.source_sheet import SourceSheet
from freecad_hullgan.inference.conditional import NOISE, generate
from freecad_hullgan.spaces.wigley import half_breadths
from freecad_hullgan.training.conditional_gan import train_conditional_gan

LENGTH, COMPONENTS, STEPS = 100.0, 10, 2500
XI = np.array([0, 0.2, 0.4, *np.arange(0.45, 0.91, 0.05), *np.arange(0.925, 1.001, 0.0125)])
ZETA, ALONG = np.linspace(1, 0, 40), np.linspace(-1, 1, 161)
ONTO_STRIPS = np.array([np.interp(np.abs(ALONG), XI, row) for row in np.eye(len(XI))])


def span(first, last, step=0.01):
    return np.arange(first, last + step / 2, step)


# Knots, B/L, d/L, Cb, Cm and Cw.
CLASSES = {
    "High": (25, [0.125], [0.045], span(0.5, 0.6), span(0.85, 0.97), span(0.68, 0.78)),
    "Middle": (
        20,
        span(0.13, 0.15, 0.005),
        [0.055, 0.06, 0.065],
        span(0.65, 0.75),
        [0.98, 0.99],
        span(0.8, 0.85),
    ),
    "Low": (15, span(0.155, 0.2, 0.005), [0.065, 0.07], span(0.78, 0.85), [0.95], span(0.86, 0.92)),
}


def labels(beam, draft, offsets, speed):
    """The logarithms of Cd and of the volume."""
    eta = np.maximum(offsets.reshape(len(ZETA), len(XI)), 0) @ ONTO_STRIPS
    block = (eta[1:, 1:] + eta[:-1, 1:] + eta[1:, :-1] + eta[:-1, :-1]).mean() / 4
    strengths = (np.diff(eta) * beam * LENGTH / 2).astype(np.float32)
    sheet = SourceSheet(strengths, LENGTH / 160, -ZETA * draft * LENGTH, 128)
    wave = wave_resistance(sheet, speed, 1.0) / (0.5 * speed**2 * LENGTH**2)
    ratio, fullness = beam / draft, block * beam
    k = 0.11 + 0.128 * ratio - 0.0157 * ratio**2 - 3.1 * fullness + 28.8 * fullness**2
    drag = (1 + k) * 1.328 / np.sqrt(speed * LENGTH / 1.189e-6) + wave
    return np.log([drag, block * beam * draft * LENGTH**3, speed])


hulls = [
    (name, knots * 1852 / 3600, beam, draft, half_breadths(XI, ZETA[:, None], *form).ravel())
    for name, (knots, *ranges) in CLASSES.items()
    for beam, draft, *form in product(*ranges)
    if form[2] > form[0] / form[1]
]
names, speeds, beams, drafts, offsets = map(np.array, zip(*hulls, strict=True))
mean = offsets.mean(axis=0)
basis = np.linalg.svd(offsets - mean, full_matrices=False)[2][:COMPONENTS]
samples = np.column_stack([np.log(beams), np.log(drafts), (offsets - mean) @ basis.T])
conditions = np.array([labels(*each) for each in zip(beams, drafts, offsets, speeds, strict=True)])
random = np.random.default_rng(0)
held_out, taught = np.split(random.permutation(len(hulls)), [len(hulls) // 6])

torch.set_num_threads(1)
rows = [["The paper, one model", "3.2, 5.1", "38.8, 5.0", "175.0, 8.3"]]
for title, weight in (("Ours, with the critic alone", 0.0), ("Ours, with the label loss", 30.0)):
    weights = train_conditional_gan(samples[taught], conditions[taught], STEPS, 0, weight)
    drawn = generate(weights, conditions[held_out], random.standard_normal((len(held_out), NOISE)))
    found = [
        labels(*np.exp(sample[:2]), mean + sample[2:] @ basis, speed)
        for sample, speed in zip(drawn, speeds[held_out], strict=True)
    ]
    errors = 100 * np.abs(np.exp(found - conditions[held_out]) - 1)[:, :2]
    means = [errors[names[held_out] == name].mean(axis=0) for name in CLASSES]
    rows.append([title, *(f"{drag:.1f}, {volume:.1f}" for drag, volume in means)])
text = table(["Mean error in Cd and displacement, %", *(f"{n} speed" for n in CLASSES)], rows)
publish("conditional paper", f"{text}\n\nOn {len(held_out)} held-out labels of {len(hulls)} hulls.")
