"""The results of `loading`."""

from dataclasses import dataclass, field

from ...arguments import Array
from ...constants import TONNE
from ..stability.criteria import Criterion
from ..stability.weather import Weather


@dataclass(frozen=True)
class Load:
    """A line of a loading condition's table, with the ship upright and on an even keel.

    Attributes:
        name: Of the weight or the tank.
        mass [kg]: The weight's mass, or that of the tank's liquid.
        centre [m]: x, y and z in the hull frame.
        fill [-]: Of a tank; None for a weight.
        free_surface_moment [kg·m]: Of a slack tank.
    """

    name: str
    mass: float
    centre: tuple[float, float, float]
    fill: float | None = None
    free_surface_moment: float = 0.0


@dataclass(frozen=True, eq=False)
class Loading:
    """A loading condition: how the ship floats in it, and how stable she is.

    If she capsizes, her drafts and her trim are those that she would have if held upright.

    Attributes:
        name: As given.
        loads: Each weight and tank.
        displacement [kg]: Their sum.
        lcg [m]: From the aftmost point.
        tcg [m]: Positive to port.
        kg [m]: Above the baseline, with no allowance for free surfaces.
        state: "upright", "lists", "lolls" or "capsizes".
        draft [m]: At mid-length, on the centreplane.
        draft_aft [m]: At the aft perpendicular.
        draft_forward [m]: At the forward one.
        trim [°]: Positive by the stern.
        heel [°]: Her list, positive to starboard; or her loll; 180 if she capsizes.
        gm_solid [m]: Upright, as if the liquids were frozen.
        gm [m]: The fluid GM: less the free surfaces' effect.
        heels [°]: The angles of the curve, positive to starboard.
        gz [m]: The righting lever at each, positive where it turns her to port, with the liquids
            shifting. NaN where she goes down by an end.
        side: The side she lists to, on which the criteria are judged: 1 is starboard, and -1 port.
        curve [°, m]: Heel and GZ towards that side, a degree apart, from 40° to windward.
        largest_gz [m]: On that side.
        heel_at_largest_gz [°]: Toward that side, as are the next two.
        vanishing_angle [°]: None if GZ is still positive at 90°.
        flooding_angle [°]: At which the first opening is wet; None if none is by 90°.
        flooding_opening: Its name.
        weather: The figures of the weather criterion.
        criteria: Those of the IMO 2008 IS Code, Part A, 2.2 and 2.3.
        warnings: What the reader of these figures should know.
    """

    name: str
    loads: tuple[Load, ...] = field(repr=False)
    displacement: float
    lcg: float
    tcg: float
    kg: float
    state: str
    draft: float
    draft_aft: float
    draft_forward: float
    trim: float
    heel: float
    gm_solid: float
    gm: float
    heels: Array = field(repr=False)
    gz: Array = field(repr=False)
    side: int
    curve: Array = field(repr=False)
    largest_gz: float
    heel_at_largest_gz: float
    vanishing_angle: float | None
    flooding_angle: float | None
    flooding_opening: str
    weather: Weather = field(repr=False)
    criteria: tuple[Criterion, ...] = field(repr=False)
    warnings: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        """Whether every criterion is met."""
        return all(criterion.passed for criterion in self.criteria)

    def verdict(self) -> str:
        """How she floats and whether she meets the criteria, in one sentence."""
        failed = sum(not criterion.passed for criterion in self.criteria)
        judged = f"FAILS {failed} of the IMO criteria" if failed else "meets all eight IMO criteria"
        side = "starboard" if self.side > 0 else "port"
        attitudes = {
            "upright": "She floats upright",
            "lists": f"She lists {abs(self.heel):.1f}° to {side}",
            "lolls": f"She LOLLS to {abs(self.heel):.1f}°",
            "capsizes": "She CAPSIZES",
        }
        return f"{attitudes[self.state]} at {tonnes_text(self.displacement)}, and {judged}."


def tonnes_text(mass: float) -> str:
    return f"{mass / TONNE:,.0f} t" if mass >= 1e6 else f"{mass / TONNE:.4g} t"
