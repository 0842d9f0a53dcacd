"""How unevenly each sample's work is shared out, without and with a weight on fairness."""

import click

from app import api
from resources import SAMPLES

WEIGHTS = {"tasks": 0.1, "supervision": 25, "engagements": 5, "shifts": 1}


@click.command(help=__doc__)
@click.option("--seconds", default=5.0)
def main(seconds):
    print("| sample | weight | uneven hours | the other terms |")
    for sample in SAMPLES:
        plain, weight = api.load(sample.folder), WEIGHTS[sample.kind]
        scores = [
            api.score(plain, api.solve(data, seconds=seconds).roster)
            for data in (plain, api.load(sample.folder, {"w_fairness": weight}))
        ]
        assert all(score.feasible for score in scores)
        uneven = " to ".join(f"{score.terms['fairness']:,.0f}" for score in scores)
        rest = " to ".join(f"{score.objective:,.0f}" for score in scores)
        print(f"| {sample.title} | {weight} | {uneven} | {rest} |", flush=True)


if __name__ == "__main__":
    main()
