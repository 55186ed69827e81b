import numpy as np
import pytest
from shapes import ship

import freecad_hullgan as hg


def test_screening_agrees_with_the_full_analyses(generator):
    hulls = generator.sample(20, seed=4)
    drafts = [0.55 * hull.deck_height for hull in hulls]
    quick = hg.screen(hulls, drafts, froude=0.28)
    for k, (hull, draft) in enumerate(zip(hulls, drafts, strict=True)):
        afloat = hg.hydrostatics(hull, draft)
        for field in ("volume", "wetted_area", "waterline_length", "lcb", "transverse_km"):
            assert getattr(quick, field)[k] == pytest.approx(getattr(afloat, field), rel=0.01)
        wave = hg.resistance(hull, draft, 0.28, method="michell").wave[0]
        has_a_tunnel = generator.ship_type_of(hull.recipe.parameters) == "twin-skeg tanker"
        assert quick.wave[k] == pytest.approx(wave, rel=0.2 if has_a_tunnel else 0.1)
    with pytest.raises(hg.InputError, match="above the deck of hull"):
        hg.screen(hulls, 90, 0.28)


def test_the_wave_table_is_michells_integral_on_the_length_squared():
    found = hg.resistance(ship(), ship().deck_height / 2, np.arange(2, 10) / 20, method="michell")
    on_length = found.wave_coefficient * found.wetted_area / ship().length ** 2
    assert hg.wave_table(ship())[2] == pytest.approx(on_length, rel=1e-5)
