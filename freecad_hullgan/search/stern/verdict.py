"""What a new stern does to resistance and power, and how far that can be trusted."""

from dataclasses import dataclass

from ...analysis.propulsion.powering import power
from ...analysis.propulsion.result import Power, power_text
from ...analysis.water import Water
from ...constants import KNOT
from ...errors import SolverError
from ...geometry.hull import Hull
from ...progress import ProgressCallback, report, watching
from ..brief import Brief
from ..optimisation.objective import afloat
from ..optimisation.stages import suitable_method
from ..optimisation.verdict import LEAST_GAIN, objective_text, title_of


@dataclass(frozen=True, eq=False)
class SternVerdict:
    """A new stern beside the present one, at one draft and speed. A change is a share.

    Attributes:
        method: The resistance method: "panel" wherever that runs, and otherwise "auto".
        speed [m/s]: Through the water.
        before: What `power` gives for the present hull, by that method.
        after: The same for the new hull, with a propeller of the same diameter.
        statistical_change [-]: In the total resistance by `auto`, which sees little of the shape.
        volume_change [-]: In the displaced volume.
        warnings: The limits of these figures.
    """

    method: str
    speed: float
    before: Power
    after: Power
    statistical_change: float
    volume_change: float
    warnings: tuple[str, ...] = ()

    @property
    def resistance_change(self) -> float:
        """The relative change in the bare hull's total resistance."""
        return float(self.after.total[0] / self.before.total[0] - 1)

    @property
    def power_change(self) -> float:
        """The relative change in the delivered power."""
        return float(self.after.delivered[0] / self.before.delivered[0] - 1)

    def __str__(self) -> str:
        before, after = self.before, self.after
        second = f"; by the statistical methods {self.statistical_change:+.1%}"
        volume = (
            f", with {self.volume_change:+.1%} in volume" if abs(self.volume_change) > 5e-4 else ""
        )
        return (
            f"At {self.speed / KNOT:.3g} kn, by {title_of(self.method)}{volume}:\n"
            f"Resistance {objective_text(before.total[0])} to {objective_text(after.total[0])} "
            f"({self.resistance_change:+.1%}){second if self.method != 'auto' else ''}\n"
            f"Delivered power {power_text(before.delivered[0])} to "
            f"{power_text(after.delivered[0])} ({self.power_change:+.1%})"
        )


def stern_verdict(
    hulls: tuple[Hull, Hull],
    draft: float,
    speed: float,
    shafts: int,
    water: Water,
    progress: ProgressCallback | None,
) -> SternVerdict:
    """`hulls` are the present one and the new."""
    brief = Brief(speed=speed, volume=1.0, water=water)
    ships = [afloat(hull, draft, brief) for hull in hulls]

    def powers(method: str) -> list[Power]:
        results: list[Power] = []
        for hull in hulls:
            report(progress, "Resistance and power", len(results), len(hulls))
            diameter = results[0].propeller.diameter if results and results[0].propeller else None
            with watching(None):
                results.append(
                    power(
                        hull,
                        draft,
                        speed,
                        diameter,
                        sea_margin=0.0,
                        shafts=shafts,
                        method=method,
                        water=water,
                    )
                )
        return results

    method, statistical = suitable_method(ships[0], brief, needs_the_shape=True), powers("auto")
    try:
        before, after = statistical if method == "auto" else powers(method)
    except SolverError:
        method, (before, after) = "auto", statistical
    second_opinion = float(statistical[1].total[0] / statistical[0].total[0] - 1)
    volumes = [ship.towing.body.volume for ship in ships]
    limits = _limits(method, before, after, second_opinion)
    return SternVerdict(
        method, speed, before, after, second_opinion, volumes[1] / volumes[0] - 1, tuple(limits)
    )


def _limits(method: str, before: Power, after: Power, second_opinion: float) -> list[str]:
    change = after.total[0] / before.total[0] - 1
    band = before.bare_hull.uncertainty[0] / before.total[0]
    limits = [
        f"Each resistance is good to ±{band:.0%}, most of which the two hulls share. Wake and "
        "thrust deduction come from main dimensions, so the power does not show a better inflow."
    ]
    if method == "auto":
        limits.append(
            "The panel solver has no answer at this speed, and statistics see little of a stern."
        )
    elif abs(change) < LEAST_GAIN:
        limits.append(f"A change under {LEAST_GAIN:.1%} is within the panels' own roughness.")
    elif change * second_opinion < 0 and abs(second_opinion) > LEAST_GAIN:
        limits.append("The two methods disagree on its sign: do not count on this change.")
    return [*limits, *after.warnings]
