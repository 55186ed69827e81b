"""Left out, a version is the newest."""

import inspect

import pytest
from shapes import as_mesh, ship

import freecad_hullgan as hg
from freecad_hullgan import cli
from freecad_hullgan.geometry.surface.grid import NEWEST
from freecad_hullgan.spaces.catalogue import space_named


def test_every_function_takes_the_newest():
    functions = filter(inspect.isfunction, (getattr(hg, name) for name in hg.__all__))
    defaults = {
        function.__name__: version.default
        for function in functions
        if (version := inspect.signature(function).parameters.get("version"))
    }
    assert len(defaults) >= 5
    assert defaults == dict.fromkeys(defaults, NEWEST)


def test_the_default_generator_is_steered_and_the_default_grid_holds_an_aperture():
    (tanker,) = hg.load_generator().sample(1, seed=0, ship_type="twin-skeg tanker")
    assert tanker.version == NEWEST
    mesh = as_mesh(ship(length=244))
    assert hg.deviation(hg.variation_space(mesh, 10.8).hull(), mesh).largest < 0.3


@pytest.mark.parametrize("name", ["ship", "generator"])
def test_a_bare_name_is_the_newest_and_a_number_names_a_version(name):
    versions = [space_named(key).version for key in (name, f"{name}-1", f"{name}-2")]
    assert versions == [NEWEST, 1, 2]


def test_a_data_set_of_an_older_version_names_the_option_that_goes_on_with_it(tmp_path, capsys):
    command = ["dataset", "--output", str(tmp_path), "--count", "3", "--workers", "1"]
    assert cli.main([*command, "--space", "ship-1"]) == 0
    assert cli.main(command) == 1
    assert "--space ship-1" in capsys.readouterr().err
    assert cli.main([*command, "--space", "ship-1"]) == 0


def test_only_the_newest_modeller_has_a_surrogate():
    assert hg.load_surrogate(version=2) is hg.load_surrogate()
    with pytest.raises(hg.InputError, match="no surrogate"):
        hg.load_surrogate(1)
