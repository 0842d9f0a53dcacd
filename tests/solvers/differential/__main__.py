"""The differential test at length: python -m tests.solvers.differential KIND FIRST STOP"""

import sys
import time
import traceback
import warnings
from collections import Counter

import click

from solvers.core.processes import SPARES
from solvers.kinds import KINDS
from tests.solvers.differential.harness import faults_of


@click.command()
@click.argument("kind", type=click.Choice(list(KINDS)))
@click.argument("first", type=int)
@click.argument("stop", type=int)
@SPARES.kept()
def main(kind, first, stop):
    warnings.simplefilter("error")
    tally, began = Counter(), time.perf_counter()
    for seed in range(first, stop):
        try:
            faults = faults_of(kind, seed, tally)
        except Exception:
            faults = [f"{kind} {seed} crashed: {traceback.format_exc(limit=-3)}"]
        tally["faulty"] += bool(faults)
        for fault in faults:
            print(fault, flush=True)
    counts = ", ".join(f"{name}: {count}" for name, count in sorted(tally.items()))
    print(f"{stop - first} instances in {time.perf_counter() - began:.0f} s. {counts}")
    sys.exit(bool(tally["faulty"]))


main()
