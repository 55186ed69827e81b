"""N-TLBO beside plain sampling, a scripted user, and the starter attributes."""

import numpy as np
from pages import publish, table
from scipy.stats import qmc
from shapes import SEVEN_ROUNDS, scripted_user

import freecad_hullgan as hg
from freecad_hullgan.search.algorithms.ntlbo import NTlbo, audze_eglais_energy

YACHTS = hg.yacht_space()


def energies(size, seed):
    random = np.random.default_rng(seed)
    search = NTlbo(lambda designs: np.zeros((2, len(designs))), True, True)
    ours = search.run(random.random((40, 6, size)), 20, random)[:, 0]
    plain = random.random((40, size)), qmc.LatinHypercube(size, seed=seed).random(40)
    return [audze_eglais_energy(designs) for designs in (ours, *plain)]


rows = [
    [size, *(f"{e:.0f}" for e in np.mean([energies(size, seed) for seed in range(10)], axis=0))]
    for size in (2, 6, 20)
]
publish("energy", table(["Parameters", "N-TLBO", "Random", "Latin hypercube"], rows))

rows, more = [], ("run_length", "run_beam", "middle_depth", "bow_height", "sheer_angle")
for names in (SEVEN_ROUNDS[:3], SEVEN_ROUNDS, SEVEN_ROUNDS + more):
    runs = [
        np.mean([scripted_user(YACHTS, names, rate, seed) for seed in range(4)], axis=0)
        for rate in (0.1, 0.5, 0.8)
    ]
    rows.append([len(names), *(f"{run[-1] / run[0]:.2f}" for run in runs)])
publish("user", table(["Parameters", "Rate 0.1", "0.5, the default", "0.8"], rows))

rows = [[a.name, f"{a.accuracy:.0%}", f"{a.chance:.0%}"] for a in hg.starter_attributes().values()]
headings, *lines = zip(["Adjective", "Cross-validated", "Chance"], *rows, strict=True)
publish("starter", table(headings, lines))
