import subprocess
import sys

from app import api, cluster
from solvers.core.budget import Budget
from tests.support import ROOT, faults_of

# Its one worker leaves as soon as it is given a run.
SERVE = """
import asyncio, sys
from distributed import Scheduler, Worker

class Leaving(Worker):
    async def execute(self, key, *, stimulus_id):
        self.loop.add_callback(self.close)
        await asyncio.Future()

async def serve():
    own = dict(host="127.0.0.1", dashboard=False, dashboard_address="127.0.0.1:0")
    async with Scheduler(port=0, **own) as scheduler:
        async with Leaving(scheduler.address, nthreads=1, local_directory=sys.argv[1], **own):
            print(scheduler.address, flush=True)
            await asyncio.to_thread(sys.stdin.read)

asyncio.run(serve())
"""


def test_a_run_ends_when_the_last_worker_is_lost(ramp, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "SECONDS_WITHOUT_WORKERS", 2)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    command = [sys.executable, "-c", SERVE, tmp_path]
    with subprocess.Popen(command, text=True, cwd=ROOT, **pipes) as process:
        solve = cluster.solving_at(process.stdout.readline().strip())
        (fault,) = faults_of(solve, api.load(ramp), "auto", Budget(seconds=1))
    assert "lost all its workers" in fault.cause
