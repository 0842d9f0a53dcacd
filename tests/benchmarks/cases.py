"""Methods side by side on some cases. Each RUN is FOLDER:METHOD:SECONDS.

A folder may have a `reference.json` with the `best` known objective, which only judges the result.
"""

import json
import resource
from pathlib import Path

import click

from app import api
from solvers.core.budget import Budget
from solvers.core.solving import solve
from solvers.core.words import figure, measure_texts
from tests.benchmarks.common import refereed


@click.command(help=__doc__)
@click.argument("runs", nargs=-1)
@click.option("--referee", type=Path, help="An independent scorer to check each roster with.")
@click.option("--set", "pairs", multiple=True, metavar="KEY=VALUE")
@click.option("--seeds", default=1)
def main(runs, referee, pairs, seeds):
    print(
        "| case | method | limit | took | objective | against best known | bound | gap | referee |"
    )
    for run, seed in ((run, seed) for run in runs for seed in range(seeds)):
        name, method, seconds = run.rsplit(":", 2)
        folder, settings = Path(name), dict(pair.split("=") for pair in pairs)
        seen, budget = [], Budget(float(seconds), seed=seed)
        result = solve(api.load(folder, settings), method, budget, on_progress=seen.append)
        objective, bound = result.score.objective, result.bound
        reference = folder / "reference.json"
        best = (
            json.loads(reference.read_text())["best"] if reference.exists() and not pairs else None
        )
        cells = (
            *(folder.name, method, f"{seconds} s", f"{result.seconds:.1f} s"),
            figure(objective) if result.score.feasible else "not valid",
            f"{objective / best - 1:+.3%}" if best else "",
            *((figure(bound), f"{abs(1 - objective / bound):.2%}") if bound else ("", "")),
            str(refereed(referee, folder, result.roster)) if referee else "",
            *[f"valid at {p.seconds:.2f} s" for p in seen if p.feasible][:1],
            *(
                f"{name} {figure(value)}"
                for name, value in result.score.terms.items()
                if result.score.sole_term
            ),
            *measure_texts(result.measures),
            *(f"{t.iterations[-1] / result.seconds:,.0f} a second" for t in result.traces[:1]),
        )
        print("|", " | ".join(cells), "|", flush=True)
    for who in ("SELF", "CHILDREN"):
        peak = resource.getrusage(getattr(resource, f"RUSAGE_{who}")).ru_maxrss
        print(f"peak memory, {who.lower()}: {peak / 1024:.0f} MB")


if __name__ == "__main__":
    main()
