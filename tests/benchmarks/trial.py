"""One method on one instance at several time limits, in a process whose memory is watched."""

import json
import subprocess
import sys
import time
from contextlib import suppress
from tempfile import TemporaryFile

import psutil

from app import api
from solvers.core.budget import Budget
from solvers.core.solving import solve
from tests.benchmarks.common import checked

SECONDS_BETWEEN_LOOKS = 0.2


def trial(source, method, limits, referee):
    """Its `runs`, or why it `declined`; the seconds to `read`; and the peak `megabytes`."""
    request, peak = json.dumps([str(source), method, limits, referee and str(referee)]), 0
    with TemporaryFile() as output:
        process = psutil.Popen([sys.executable, "-m", __spec__.name, request], stdout=output)
        while process.poll() is None:
            with suppress(psutil.Error):
                solvers = [own for own in process.children() if "-P" in own.cmdline()]
                peak = max(peak, sum(own.memory_info().rss for own in (process, *solvers)))
            time.sleep(SECONDS_BETWEEN_LOOKS)
        output.seek(0)
        if not (said := output.read()):
            raise subprocess.CalledProcessError(process.returncode, request)
    return json.loads(said) | {"megabytes": peak / 2**20}


def measured(source, method, limits, referee):
    began, runs = time.perf_counter(), []
    data = api.load(source)
    read = time.perf_counter() - began
    for seconds in limits:
        seen = []
        try:
            result = solve(data, method, Budget(seconds), on_progress=seen.append)
        except api.InputError as error:
            return {"read": read, "runs": [], "declined": str(error)}
        first = next((own.seconds for own in seen if own.feasible), result.seconds)
        runs.append(
            {
                "objective": checked(result, source, referee),
                "bound": result.bound,
                "proven": result.proven_optimal,
                "maximised": result.score.maximised,
                "seconds": result.seconds,
                "valid_at": first,
            }
        )
        if result.proven_optimal:
            break
    return {"read": read, "runs": runs}


if __name__ == "__main__":
    print(json.dumps(measured(*json.loads(sys.argv[1]))))
