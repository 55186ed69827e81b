"""A report's sections on power and on loading conditions."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from html import escape
from typing import Any

from ..analysis.loading.equilibrium import LimitingKG
from ..analysis.loading.result import Loading
from ..analysis.propulsion.result import Power
from ..errors import HullGanError, InputError
from .drawings import ship_plots
from .markup import bullets, picture, table


@dataclass
class ShipResults:
    powers: list[Power] = field(default_factory=list)
    loadings: list[Loading] = field(default_factory=list)
    limits: list[LimitingKG] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, included: Iterable[Any]) -> "ShipResults":
        """From results, or from the features that have them."""
        results, limited = cls(), None
        lists: dict[type, list[Any]] = {
            Power: results.powers,
            Loading: results.loadings,
            LimitingKG: results.limits,
        }
        for item in included:
            result = item
            if has_results(item):
                try:
                    result = item.Proxy.result(item)
                except HullGanError as error:
                    results.failures.append(f"{item.Label}: {error}")
                    continue
                limited = item if isinstance(result, Loading) else limited
            if type(result) not in lists:
                raise InputError(
                    f"A report includes power and loading, not a {type(item).__name__}."
                )
            lists[type(result)].append(result)
        if limited is not None and not results.limits:
            results.limits.append(limited.Proxy.limits(limited))
        return results

    def warnings(self) -> list[str]:
        warnings = [
            *self.failures,
            *(warning for power in self.powers for warning in power.warnings),
        ]
        for loading in self.loadings:
            said = [*([] if loading.passed else [loading.verdict()]), *loading.warnings]
            warnings += [f"{loading.name or 'Loading'}: {line}" for line in said]
        return warnings

    def power_sections(self) -> list[str]:
        return [part for power in self.powers for part in _power(power)]

    def loading_sections(self) -> list[str]:
        parts = [part for loading in self.loadings for part in _loading(loading)]
        for limits in self.limits:
            parts += [
                "<h2>Limiting KG</h2>",
                picture("Limiting KG", (10, 3.5), ship_plots.limiting_curve, limits, self.loadings),
                table(ship_plots.LIMIT_HEADINGS, ship_plots.limit_rows(limits)),
            ]
        return parts


def has_results(feature: object) -> bool:
    return hasattr(getattr(feature, "Proxy", None), "result")


def _power(result: Power) -> list[str]:
    k, columns = result.design_index, ship_plots.power_columns(result)
    bare = result.bare_hull.total[k]
    added = (
        f"Appendages add {result.appendages[k] / bare:.1%} to the bare hull's resistance and still "
        f"air {result.air[k] / bare:.1%}. The sea margin is "
        f"{result.margin[k] / (result.total[k] - result.margin[k]):.0%}."
    )
    return [
        "<h2>Power</h2>",
        bullets([*result.summary(), added]),
        picture("Power against speed", (10, 4), ship_plots.power_curves, result),
        table(list(columns), zip(*columns.values(), strict=True)),
    ]


def _loading(result: Loading) -> list[str]:
    return [
        f"<h2>Loading condition: {escape(result.name)}</h2>",
        bullets([result.verdict(), *result.warnings]),
        table(ship_plots.LOAD_HEADINGS, ship_plots.load_rows(result)),
        table((), ship_plots.floating_rows(result)),
        picture("GZ curve", (10, 3.5), ship_plots.loaded_gz, result),
        table(ship_plots.CRITERION_HEADINGS, ship_plots.criterion_rows(result)),
    ]
