"""Measure every method of every kind, and write the manual's report.

Each --public is a benchmark file to add. It takes about twelve minutes, on an idle machine.
"""

import platform
import re
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import fill

import click
import psutil

from app import api
from solvers.core.budget import usable_cores
from solvers.core.dataset import Dataset
from solvers.core.words import figure
from solvers.kinds import KINDS
from storage.exporters.csv_tables import write_folder
from tests.benchmarks.trial import trial
from tests.support import ROOT

TIMES = 10
# For each kind: the sizes that grow tenfold, and those that stay.
USUAL = {
    "tasks": ({"tasks": 2000}, {"days": 7}),
    "supervision": ({"tasks": 800, "operators": 30}, {"days": 1}),
    "engagements": ({"employees": 40, "engagements": 70}, {"weeks": 57}),
    "shifts": ({"employees": 200}, {"weeks": 4}),
}
CREDITS = {
    "keb": "Krishnamoorthy, Ernst and Baatar (2012)",
    "swmb": "Smet, Wauters, Mihaylov and Vanden Berghe (2014)",
    "fl": "Fages and Lapègue (2013)",
    "curtois-qu": "Curtois and Qu (2014)",
}
ABOUT = """Each cell is one run from an empty roster, with seed 0 and every core. It gives the
objective and, in brackets, its distance from the best bound that any run proved. A method that has
proved its roster optimal is not run for longer. `exact` is the general solver on the direct model:
HiGHS for `engagements` and for `tasks` with fixed times, and CP-SAT for the rest. Memory is the
peak, with that solver's process.

The papers' methods are our own code, written from their descriptions. The papers' private data is
not available, so nothing here is compared with results on it. [Benchmarks](benchmarks.md) has whole
public sets, and the window's figures."""


@click.command(help=__doc__)
@click.option("--public", multiple=True, type=click.Path(exists=True, path_type=Path))
@click.option("--referee", type=Path, help="An independent scorer to check each roster with.")
@click.option("--limit", "limits", multiple=True, type=float, default=(1, 4, 15), metavar="SECONDS")
@click.option("--out", type=Path, default=ROOT / "docs/report.md")
def main(public, referee, limits, out):
    files = "".join(f" --public {path.parent.name}/{path.name}" for path in public)
    judge = " An independent scorer confirmed every valid roster." if referee else ""
    parts = [
        "# Report: every method, against time",
        wrapped(f"Measured on {hardware()}.{judge} This command writes the page:"),
        "    python -m tests.benchmarks.report" + files.replace(" --", " \\\n        --"),
        *map(wrapped, ABOUT.split("\n\n")),
    ]
    growth = []
    with TemporaryDirectory() as scratch:
        for kind in KINDS.values():
            usual, options = generated(kind, 1, Path(scratch))
            parts += [
                f"## `{kind.name}`",
                f"Generated: `shiftwright generate {kind.name} {options}`.",
            ]
            trials = every_method(usual, limits, referee)
            parts += comparison(trials, limits)
            for path in (path for path in public if api.load(path).kind is kind):
                credit = CREDITS.get(path.parent.name)
                parts.append(f"Public: `{path.name}`" + (f", by {credit}." if credit else "."))
                parts += comparison(every_method(path, limits, referee), limits)
            large, options = generated(kind, TIMES, Path(scratch))
            growth.append(growth_row(kind, "usual", trials["auto"]))
            growth.append(
                growth_row(kind, f"`{options}`", trial(large, "auto", limits[-1:], referee))
            )
    headers = "kind", "size", "reading", "first valid roster", "solve", "gap to its bound", "memory"
    parts += [
        "## Ten times the size",
        f"`auto` on generated instances, with a limit of {limits[-1]:g} s. For `engagements`, "
        "the empty roster is valid.",
        table(headers, growth),
    ]
    out.write_text("\n\n".join(parts) + "\n", encoding="utf-8")


def hardware():
    described = Path("/proc/cpuinfo")
    model = described.exists() and re.search(r"model name\s*: (.*)", described.read_text())
    return (
        f"{usable_cores()} cores of {model[1] if model else platform.processor()} with "
        f"{psutil.virtual_memory().total / 2**30:.0f} GB, under {platform.system()} and "
        f"Python {platform.python_version()}"
    )


def generated(kind, times, scratch):
    growing, staying = USUAL[kind.name]
    sizes = {name: times * count for name, count in growing.items()} | staying
    tables = kind.generate(seed=0, **{size.name: size.default for size in kind.sizes} | sizes)
    write_folder(Dataset.checked(kind, tables).tables, folder := scratch / f"{kind.name}-{times}")
    return folder, " ".join(f"--{name} {count}" for name, count in sizes.items())


def every_method(source, limits, referee):
    data, trials = api.load(source), {}
    for method in data.kind.methods:
        click.echo(f"{source.name}: {method.name}", err=True)
        data.method(method.name).compiled()
        trials[method.name] = trial(source, method.name, limits, referee)
    return trials


def comparison(trials, limits):
    runs = [run for own in trials.values() for run in own["runs"]]
    tightest, better = (min, "Higher") if runs[0]["maximised"] else (max, "Lower")
    bound = tightest((run["bound"] for run in runs if run["bound"] is not None), default=None)
    rows, refusals = [], []
    for method, own in trials.items():
        if not own["runs"]:
            refusals.append(own["declined"].split(". ")[0] + ".")
            continue
        cells = [outcome(run, bound) for run in own["runs"]]
        cells += [""] * (len(limits) - len(cells))
        last = own["runs"][-1]["bound"]
        own_bound = "none" if last is None else figure(last, decimals=0)
        rows.append((f"`{method}`", *cells, own_bound, f"{own['megabytes']:,.0f} MB"))
    headers = "method", *(f"{limit:g} s" for limit in limits), "its own bound", "memory"
    return [table(headers, rows), wrapped(" ".join((f"{better} is better.", *refusals)))]


def outcome(run, bound):
    if run["objective"] is None:
        return "not valid"
    if run["proven"]:
        return f"{figure(run['objective'], decimals=0)}, proven in {run['seconds']:.2f} s"
    return f"{figure(run['objective'], decimals=0)} ({gap(run['objective'], bound)})"


def gap(objective, bound):
    return f"{abs(objective / bound - 1):.1%}" if bound and objective is not None else "unknown"


def growth_row(kind, size, found):
    run = found["runs"][-1]
    return (
        *(f"`{kind.name}`", size, f"{found['read']:.2f} s"),
        "none" if run["objective"] is None else f"{run['valid_at']:.2f} s",
        f"{run['seconds']:.1f} s",
        "proven" if run["proven"] else gap(run["objective"], run["bound"]),
        f"{found['megabytes']:,.0f} MB",
    )


def table(headers, rows):
    lines = [f"| {' | '.join(row)} |" for row in (headers, *rows)]
    return "\n".join((lines[0], "|" + "---|" * len(headers), *lines[1:]))


def wrapped(text):
    return fill(" ".join(text.split()), 105, break_on_hyphens=False)


if __name__ == "__main__":
    main()
