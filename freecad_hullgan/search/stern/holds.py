"""What a new stern keeps of the present one, as rows of linear equations in the modes' amounts."""

from collections.abc import Iterable

import numpy as np

from ...analysis.arrangement import ABOVE_THE_BASE, RUDDER_ROOM, TIP_CLEARANCE, Arrangement
from ...analysis.flow.stern_pressure import SternFlow
from ...analysis.hydrostatics.wetted_grids import WettedGrids
from ...analysis.towing.from_mesh import MeshTowing
from ...analysis.water import SEA_WATER
from ...arguments import Array, as_names, one_of, whole
from ...geometry.hull import SectionHull
from ...geometry.surface.stern_modes import SternModes

HOLDS = ("volume", "lcb", "beam", "propeller")
USUAL_HOLDS = ("beam", "propeller")
_BEAM_SLACK, _NEAR_THE_SIDE = 1e-4, 0.8  # of the half-beam
# The surface between its points must keep clear too, so the propeller's room is taken larger.
_ROOM_AHEAD, _ROOM_ABOVE = 1.25, 1.02
_UNDER_THE_TOP = 0.85  # lower points are on a sternpost or a skeg, which cannot move aft
_NOTABLE = 0.005


class Holds:
    """The limits are `rows` @ amounts <= `room`, in drafts."""

    def __init__(self, modes: SternModes, names: Iterable[str], shafts: int) -> None:
        self.names = [one_of("hold", name, HOLDS) for name in as_names(names)]
        self.shafts, self._modes = whole("shafts", shafts, 1, 2), modes
        hull, draft = modes.hull, modes.draft
        self._body = WettedGrids.of(hull.sections[None], np.array([draft])).body
        self.is_held = np.isin(["volume", "lcb"], self.names)
        self._diameter, offset = self._propeller_room(hull)

        x, y, z = hull.sections.reshape(-1, 3).T
        _, outward, upward = modes.point_shifts.reshape(len(modes), -1, 3).T
        side = (y > _NEAR_THE_SIDE * hull.beam / 2) & outward.any(axis=1) & ("beam" in self.names)
        over = (x < _ROOM_AHEAD * RUDDER_ROOM * self._diameter) & ("propeller" in self.names)
        top = _ROOM_ABOVE * (1 + ABOVE_THE_BASE + TIP_CLEARANCE) * self._diameter
        over &= (np.abs(y - offset) < self._diameter / 2) & (z > _UNDER_THE_TOP * top)
        self.rows = np.vstack([outward[side], -upward[over]]) / draft
        to_the_beam = (1 + _BEAM_SLACK) * hull.beam / 2 - y[side]
        self.room = np.concatenate([to_the_beam, np.maximum(z[over] - top, 0.0)]) / draft

    def changes(self, hull: SectionHull) -> Array:
        """In the volume, as a share, and in the LCB, over half the length; 0 if it is not held."""
        body = WettedGrids.of(hull.sections[None], np.array([self._modes.draft])).body
        shift = 2 * (body.lcb - self._body.lcb) / hull.length
        return self.is_held * np.concatenate([np.log(body.volume / self._body.volume), shift])

    def rates(self, flow: SternFlow, swellings: Array) -> Array:
        """Of those two changes, with each mode."""
        length, areas = self._modes.hull.length, np.linalg.norm(flow.area_vectors, axis=1)
        levers = 2 * (flow.centres[:, 0] - self._body.lcb / length)
        shares = 2 * areas * length**3 / self._body.volume
        return self.is_held[:, None] * (np.array([shares, shares * levers]) @ swellings)

    def warnings(self, hull: SectionHull) -> list[str]:
        """About a beam or a propeller's room that the new hull has not kept."""
        found = []
        if (widening := hull.beam / self._modes.hull.beam - 1) > _NOTABLE:
            found.append(("beam", f"The beam grew by {widening:.1%}"))
        if (room := self._propeller_room(hull)[0]) < (1 - _NOTABLE) * self._diameter:
            text = f"The room for a propeller fell from {self._diameter:.3g} to {room:.3g} m"
            found.append(("propeller", text))
        return [text + ("." if name in self.names else "; it can be held.") for name, text in found]

    def _propeller_room(self, hull: SectionHull) -> tuple[float, float]:
        """The largest diameter, and how far its shaft is from the centreplane."""
        ship = Arrangement(MeshTowing.of(hull, self._modes.draft, SEA_WATER), hull.deck_height)
        return ship.propeller_room(self.shafts), ship.shaft_offset(self.shafts)
