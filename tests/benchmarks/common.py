"""What the benchmarks share."""

import json
import math
import subprocess
import sys
from tempfile import TemporaryDirectory

import numpy as np

from app import api


def refereed(referee, instance, roster):
    """The objective that an independent scorer gives, or None if it finds a broken rule."""
    with TemporaryDirectory() as folder:
        api.save_roster(roster, folder)
        return refereed_folder(referee, instance, folder)


def refereed_folder(referee, instance, folder):
    done = subprocess.run([sys.executable, "-B", referee, instance, folder], capture_output=True)
    judged = json.loads(done.stdout)
    return judged["objective"] if judged["feasible"] else None


def checked(result, instance, referee):
    """The objective, or None if the roster is not valid. A referee, if there is one, must agree."""
    objective = result.score.objective if result.score.feasible else None
    if referee and objective is not None:
        judged = refereed(referee, instance, result.roster)
        if judged is None or not math.isclose(judged, objective, rel_tol=1e-6, abs_tol=1e-6):
            raise SystemExit(f"{instance}: the referee gives {judged}, not {objective}.")
    return objective


def milliseconds(seconds):
    median, high, most = 1000 * np.percentile(seconds, [50, 95, 100])
    return f"median {median:.1f} ms, 95% {high:.1f} ms, most {most:.1f} ms ({len(seconds)} times)"
