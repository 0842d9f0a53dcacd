"""A tuning experiment's report, as tables with box plots and as JSON."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
from rich import box
from rich.console import Console
from rich.table import Table

from solvers.core.tuning.experiment import Factor, Report
from solvers.core.words import figure

PLOT_WIDTH = 32
_QUARTILES = (0, 25, 50, 75, 100)


def summary(report: Report) -> dict[str, Any]:
    names = [factor.name for factor in report.factors]
    return {
        "trials": [
            {
                "name": name,
                "values": dict(zip(names, trial.values, strict=True)),
                "responses": list(trial.responses),
                "signal_to_noise": ratio,
                "quartiles": np.percentile(responses, _QUARTILES).tolist(),
            }
            for name, trial, responses, ratio in zip(
                _names(report), report.trials, report.responses, report.ratios, strict=True
            )
        ],
        "main_effects": {
            f.name: {"levels": list(f.levels), **asdict(effect)}
            for f, effect in zip(report.factors, report.effects, strict=True)
        },
        "anova": dict(zip((*names, "seed", "error"), map(asdict, report.variances), strict=True)),
        "best": {"name": _names(report)[report.best], **asdict(report.trials[report.best].tuning)},
    }


def show(report: Report, response: str) -> None:
    console = Console(highlight=False, markup=False)
    console = console if console.is_terminal else Console(highlight=False, markup=False, width=200)
    factors, names, best = report.factors, _names(report), report.trials[report.best]
    low, high = np.min(report.responses), np.max(report.responses)
    rows = (
        (name, *map(_level, factors, trial.values))
        for name, trial in zip(names, report.trials, strict=True)
    )
    console.print(_table("Settings", ("Setting", *(factor.name for factor in factors)), rows))
    scale = figure(low).ljust(PLOT_WIDTH - len(figure(high))) + figure(high)
    results = (
        (
            name,
            figure(float(np.mean(responses))),
            f"{ratio:.3f}",
            str(trial.responses.count(None) or ""),
            box_plot(responses, low, high),
        )
        for name, trial, responses, ratio in zip(
            names, report.trials, report.responses, report.ratios, strict=True
        )
    )
    console.print(
        _table(f"Results: {response}", ("Setting", "Mean", "S/N, dB", "Not valid", scale), results)
    )
    effects = (
        (
            factor.name * (not place),
            _level(factor, level),
            figure(mean),
            f"{ratio:.3f}",
            "best" * (place == effect.best),
        )
        for factor, effect in zip(factors, report.effects, strict=True)
        for place, (level, mean, ratio) in enumerate(
            zip(factor.levels, effect.means, effect.signal_to_noise, strict=True)
        )
    )
    console.print(_table("Main effects", ("Factor", "Level", "Mean", "S/N, dB", ""), effects))
    variances = (
        (
            name,
            str(row.freedom),
            f"{row.squares:.4g}",
            f"{row.share:.1%}",
            *(("", "") if row.f is None else (f"{row.f:.2f}", f"{row.p:.3f}")),
        )
        for name, row in zip(
            (*(factor.name for factor in factors), "seed", "error"), report.variances, strict=True
        )
    )
    console.print(
        _table(
            "Analysis of variance", ("Source", "Freedom", "Squares", "Share", "F", "p"), variances
        )
    )
    chosen = ", ".join(
        f"{factor.name} {_level(factor, value)}"
        for factor, value in zip(factors, best.values, strict=True)
    )
    means = (figure(float(np.mean(report.responses[place]))) for place in (report.best, -2))
    console.print(
        f"Best: setting {names[report.best]}, with {chosen}. "
        f"Its mean is {next(means)}, and the usual one's {next(means)}."
    )


def box_plot(values: Sequence[float], low: float, high: float) -> str:
    """Whiskers to the least and the most, a box over the middle half, and a mark at the median."""
    shares = (np.percentile(values, _QUARTILES) - low) / ((high - low) or 1)
    least, lower, median, upper, most = (shares * (PLOT_WIDTH - 1)).round().astype(int).tolist()
    marks = [" "] * PLOT_WIDTH
    for mark, first, last in (
        ("-", least, most),
        ("|", least, least),
        ("|", most, most),
        ("=", lower, upper),
        ("O", median, median),
    ):
        marks[first : last + 1] = mark * (last + 1 - first)
    return "".join(marks)


def _names(report: Report) -> list[str]:
    return [*map(str, range(1, len(report.trials) - 1)), "usual", "suggested"]


def _level(factor: Factor, value: float) -> str:
    return ("on" if value else "off") if factor.weight else f"{value:g}"


def _table(title: str, headers: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    table = Table(*headers, title=title, title_justify="left", box=box.SIMPLE_HEAD)
    for column in table.columns[1:]:
        column.justify = "left" if len(str(column.header)) >= PLOT_WIDTH else "right"
    for row in rows:
        table.add_row(*row)
    return table
