"""Time and peak memory of three jobs at their usual size and at ten times that.

Each runs in a process of its own. Memory is counted above what the process had before the job.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from pages import publish, table

import freecad_hullgan as hg
from freecad_hullgan.exchange.readers.mesh_files import stl_bytes
from freecad_hullgan.geometry.mesh.triangles import grid_faces

JOBS = {
    "mesh": ("Read a mesh and float it at 20 drafts", "triangles", 100_000),
    "stream": ("Stream samples", "hulls", 100_000),
    "document": ("Add hulls with hydrostatics, recompute and save", "hulls", 10),
}


def write_mesh(path, triangles):
    """A Wigley hull's port side, which is mirrored and closed as it is read."""
    rows = round((triangles / 8) ** 0.5)
    x, z = np.meshgrid(np.linspace(0, 1, 4 * rows + 1), np.linspace(0, 1, rows + 1), indexing="ij")
    y = 20 * x * (1 - x) * (1 - np.maximum(1 - 1.6 * z, 0) ** 2)
    vertices = np.stack([100 * x, y, 10 * z], axis=-1).reshape(-1, 3)
    path.write_bytes(stl_bytes(vertices, grid_faces(*x.shape), "m"))


def job(name, size, folder):
    if name == "mesh":
        hg.hydrostatic_table(hg.read_hull(folder / "mesh.stl", bow="+x"), np.linspace(1, 9, 20))
    elif name == "stream":
        assert sum(1 for _ in hg.load_generator().stream(size, seed=0)) == size
    else:
        features = [hg.add_hull(hull) for hull in hg.load_generator().sample(size, seed=0)]
        for feature in features:
            hg.add_hydrostatics(feature)
            feature.touch()
        feature.Document.recompute()
        feature.Document.saveAs(str(folder / "fleet.FCStd"))


def measured(name, size):
    with tempfile.TemporaryDirectory() as folder:
        if name == "mesh":
            write_mesh(Path(folder, "mesh.stl"), size)
        output = subprocess.check_output([sys.executable, __file__, name, str(size), folder])
    return np.array(output.split()[-2:], float)


def growth(usual, large):
    return f"{usual:.3g} to {large:.0f}" + (f" (× {large / usual:.1f})" if usual else "")


def peak():
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024


if sys.argv[1:]:
    hg.to_shape(hg.load_generator().hull())
    before, start = peak(), time.process_time()
    job(sys.argv[1], int(sys.argv[2]), Path(sys.argv[3]))
    print("\n", time.process_time() - start, peak() - before)
else:
    rows = []
    for name, (title, unit, size) in JOBS.items():
        usual, large = measured(name, size), measured(name, 10 * size)
        cells = map(growth, usual, large)
        rows.append([title, f"{size:,} to {10 * size:,} {unit}", *cells])
    publish("scaling", table(["Job", "Size", "Seconds", "MB"], rows))
