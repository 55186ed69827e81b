import subprocess
import sys
import time

import numpy as np
import pytest
from distributed import LocalCluster
from shapes import ROOT

import freecad_hullgan as hg
from freecad_hullgan import cli
from freecad_hullgan.datasets import building
from freecad_hullgan.datasets.building import build, read_columns
from freecad_hullgan.datasets.shards import HYDROSTATICS, DatasetOptions
from freecad_hullgan.spaces.ship.parameters import by_name

OPTIONS = ["dataset", "--count", "46", "--shard-size", "6", "--seed", "5", "--space", "generator"]
COLUMNS = ("subset", "parameters", "grids", "hydrostatics", "wave_coefficients")


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dataset")
    assert cli.main([*OPTIONS, "--workers", "1", "--output", str(folder)]) == 0
    return read_columns(folder, *COLUMNS)


def assert_same(folder, whole):
    for found, wanted in zip(read_columns(folder, *COLUMNS), whole, strict=True):
        assert np.array_equal(found, wanted)


def test_the_figures_are_those_of_the_hulls_and_the_subsets_differ(whole, generator):
    subsets, parameters, grids, table, waves = whole
    assert np.bincount(subsets).tolist() == [16, 15, 15]
    hull = generator.hull(parameters[7], length=1)
    assert grids[7] == pytest.approx(hull.sections, abs=1e-6)
    assert waves[7] == pytest.approx(hg.wave_table(hull), rel=1e-3)
    afloat = hg.hydrostatics(hull, table[7, 2, 0])
    assert table[7, 2] == pytest.approx([getattr(afloat, n) for n in HYDROSTATICS], rel=2e-3)
    draft, beam, section = (
        table[:, 3, list(HYDROSTATICS).index(n)]
        for n in ("draft", "waterline_beam", "largest_section_area")
    )
    midship = section / beam / draft
    assert midship[subsets == 2].min() > 0.89 > midship[subsets == 1].min()


def test_a_killed_run_goes_on_to_the_same_data_with_more_workers(whole, tmp_path):
    options = [*OPTIONS, "--workers", "2", "--output", str(tmp_path)]
    running = subprocess.Popen([sys.executable, "-m", "freecad_hullgan.cli", *options], cwd=ROOT)
    while not (tmp_path / "shard-000000.npz").exists():
        assert running.poll() is None
        time.sleep(0.01)
    running.kill()
    running.wait()
    assert len(list(tmp_path.glob("*.npz"))) < 8
    written = (tmp_path / "shard-000000.npz").stat().st_mtime_ns
    assert cli.main(options) == 0
    assert (tmp_path / "shard-000000.npz").stat().st_mtime_ns == written
    assert_same(tmp_path, whole)
    assert cli.main([*options, "--seed", "6"]) == 1


@pytest.mark.slow
def test_a_dask_cluster_that_loses_a_worker_gives_the_same_data(whole, tmp_path):
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        stopped = []

        def stop_a_worker(progress):
            if progress.done == 2 and not stopped:
                stopped.append(next(iter(cluster.workers.values())))
                stopped[0].status = type(stopped[0].status).closing_gracefully  # no restart
                cluster.sync(stopped[0].process.process.kill)

        build(
            tmp_path,
            DatasetOptions("generator", 46, 5, 6),
            1,
            cluster.scheduler_address,
            stop_a_worker,
        )
        assert len(cluster.scheduler.workers) == 1
    assert_same(tmp_path, whole)


@pytest.mark.slow
def test_a_cluster_that_loses_its_last_worker_says_so_and_the_run_resumes(
    whole, tmp_path, monkeypatch
):
    monkeypatch.setattr(building, "WORKERLESS_SECONDS", 1)
    recipe, local = (
        DatasetOptions("generator", 46, 5, 6),
        {"host": "127.0.0.1", "dashboard_address": None},
    )
    with LocalCluster(n_workers=1, threads_per_worker=1, **local) as cluster:
        (worker,) = cluster.workers.values()

        def kill(progress):
            if progress.done == 2:
                worker.status = type(worker.status).closing_gracefully  # no restart
                cluster.sync(worker.process.process.kill)

        with pytest.raises(hg.HullGanError, match=r"no worker.*run the command again"):
            build(tmp_path, recipe, 1, cluster.scheduler_address, kill)
    assert 2 <= len(list(tmp_path.glob("shard-*.npz"))) < recipe.shards
    build(tmp_path, recipe)
    assert_same(tmp_path, whole)


def test_meshes_points_and_views_come_on_request(tmp_path):
    build(tmp_path, DatasetOptions("yacht", 2, 0, 2, meshes=True, points=50, views=True))
    vertices, points, views = read_columns(tmp_path, "vertices", "points", "views")
    assert (vertices.shape, points.shape, views.shape) == (
        (2, 8103, 3),
        (2, 50, 3),
        (2, 5, 128, 128),
    )
    assert (views < 250).mean(axis=(2, 3)).min() > 0.05


def test_a_data_set_of_format_1_is_read():
    grids, drag = read_columns(
        ROOT / "tests/fixtures/format-1-dataset", "grids", "wave_coefficients"
    )
    assert (grids.shape, drag.shape) == ((3, 56, 25, 3), (3, 4, 8))
    assert drag.min() > 0


def test_uniform_hulls_fill_the_ranges_and_fall_into_ship_ds_subsets(tmp_path):
    options = ["dataset", "--space", "ship-2", "--uniform", "--count", "24", "--workers", "1"]
    assert cli.main([*options, "--output", str(tmp_path)]) == 0
    subsets, values = read_columns(tmp_path, "subset", "parameters")
    space, p = hg.ship_space(), by_name(values, 2)
    assert space.feasible(values).all()
    assert ((p.bulb_length == 0) == (subsets == 1)).all()
    assert ((p.deadrise == 0) == (subsets == 2)).all()
    spreads = values.std(axis=0) / np.ptp(space.bounds, axis=0)
    assert np.median(spreads) == pytest.approx(12**-0.5, rel=0.1)
