"""The main job: a container ship to a brief, judged against the ship that we have, and handed on.

Usage: python examples/main_job.py [FOLDER [ITERATIONS]]
"""

import sys
from pathlib import Path

from matplotlib.figure import Figure

import freecad_hullgan as hg
from freecad_hullgan.exchange import pictures, plots

folder = Path(sys.argv[1] if sys.argv[1:] else ".")
folder.mkdir(parents=True, exist_ok=True)

generator, form = hg.load_generator(), {"block_coefficient": 0.65, "lcb": -0.015}
parent = generator.hull(length=244, ship_type="container ship", form=form)  # or hg.read_hull(...)
hg.add_hydrostatics(hg.add_hull(parent, label="Container ship"), draft=10.8)

brief = hg.Brief(
    ship_type="container ship",
    speed=12.35,  # 24 knots
    volume=(51120, 56501),
    waterline_length=(220.9, 244.2),
    waterline_beam=(30.6, 33.8),
    draft=(10.3, 11.3),
    propeller_diameter=7.9,
)
print("Optimising, which takes about a minute")
iterations = int(sys.argv[2]) if sys.argv[2:] else 200
best = hg.optimise(brief, iterations=iterations, parent=parent, parent_draft=10.8)
print(best.verdict, *best.warnings, sep="\n")

optimum = hg.add_hull(best, label="Optimum")
optimum.Placement.Base = (0, -60_000, 0)
hg.add_hydrostatics(optimum)
towed = hg.add_resistance(optimum)
print(f"Its Resistance feature has {towed.TotalResistance.getValueAs('kN').Value:,.1f} kN")

document = optimum.Document
document.recompute()
document.saveAs(str(folder.resolve() / "hullgan.FCStd"))
hg.export(best.hull, folder / "optimum.step")
hg.write_report(best, folder / "optimum.html", name="Container ship")

figure = Figure(figsize=(12, 8), layout="constrained")
left, right = figure.subfigures(1, 2)
for axes, bearing in zip(left.subplots(2), (60, 125), strict=True):
    pictures.draw_shaded(axes, best.hull, bearing)
plots.verdict(right, best)
pictures.save(figure, folder / "optimum.png")
print(f"Saved in {folder}")
