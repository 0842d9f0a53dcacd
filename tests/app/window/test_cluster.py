import json
import socket
import subprocess
import sys
import threading

import pytest

from app import api, cluster
from resources import SAMPLES
from solvers.core.budget import Budget
from solvers.core.errors import InputError
from tests.app.cli.test_commands import run
from tests.support import ROOT, UNPROVABLE

SERVE = """
import sys
from distributed import LocalCluster
own = dict(host="127.0.0.1", dashboard_address=None, worker_dashboard_address="127.0.0.1:0")
with LocalCluster(
    n_workers=2, threads_per_worker=1, scheduler_port=0, local_directory=sys.argv[1],
    scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False}, **own,
) as cluster:
    print(cluster.scheduler_address, flush=True)
    sys.stdin.read()
"""
DESK = SAMPLES[1].folder


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    """A scheduler and two worker processes, on loopback."""
    from distributed.utils import _offload_executor

    _offload_executor.submit(int).result()  # Dask keeps this thread for good.
    command = [sys.executable, "-c", SERVE, tmp_path_factory.mktemp("dask")]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, text=True, cwd=ROOT, **pipes) as process:
        yield process.stdout.readline().strip()


def without_seconds(*arguments):
    done = run(*arguments, "--json")
    assert done.exit_code == 0, done.output
    found = json.loads(done.stdout)
    return [own | {"seconds": 0} for own in found.get("runs", [found])]


def test_commands_give_on_a_cluster_what_they_give_here(address, ramp, tmp_path):
    one = "--threads", 1
    for command in (
        ("solve", DESK, "--iterations", 6, "--runs", 3, *one),
        ("solve", SAMPLES[3].folder, "--iterations", 9, "--set", "w_surplus=3", *one),
        ("bench", ramp, ramp, "--method", "auto", *one),
    ):
        assert without_seconds(*command, "--scheduler", address) == without_seconds(*command)
    tune = "tune", DESK, "--iterations", 2, "--repeats", 1, "--json"
    tune += "--levels", "bound_share=0.1", "--levels", "hottest=0.1,1", "--levels", "coldest=0.1"
    assert run(*tune, "--scheduler", address).stdout == run(*tune).stdout != ""


def test_pins_reach_a_worker_and_stop_brings_back_its_best(address, tmp_path):
    (tmp_path / "hard.dat").write_text(UNPROVABLE)
    data = api.load(tmp_path / "hard.dat")
    sheet = api.solve(data, iterations=5, threads=1).roster["assignments"]
    pin = {**sheet.rows()[0], "pinned": True}
    start, stop = {"assignments": sheet.from_rows(sheet.table, [pin])}, threading.Event()
    stop.set()
    result = cluster.solving_at(address)(data, "auto", Budget(seconds=10_000), start, stop)
    assert result.score.feasible
    assert pin in result.roster["assignments"].rows()


def test_bad_input_is_refused_as_it_is_here(address):
    refused = run("solve", SAMPLES[0].folder, "--param", "heat=1", "--scheduler", address)
    assert (refused.exit_code, "no parameter `heat`" in refused.stderr) == (2, True)


def test_the_window_sends_its_runs_there(address, planner):
    form = planner.workspace.runs.form
    form.scheduler.setText(address)
    form.runs.setValue(2)
    planner.workspace.runs.start.click()
    planner.wait(lambda: not planner.workspace.solves.running)
    assert [entry.bound for entry in planner.workspace.solves.entries] == [3, 3]


def test_a_worker_with_another_version_is_refused(address, monkeypatch):
    monkeypatch.setattr(cluster, "_our_version", lambda: "0.0")
    with (
        pytest.raises(InputError, match=r"needs Shiftwright 0\.0, and"),
        cluster.workers_at(address),
    ):
        pass


def test_a_missing_scheduler_or_extra_is_named(ramp, monkeypatch, address):
    monkeypatch.setattr(cluster, "SECONDS_TO_ANSWER", 0.2)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        refused = run("bench", ramp, "--scheduler", f"127.0.0.1:{unused.getsockname()[1]}")
    assert (refused.exit_code, "No Dask scheduler answers" in refused.stderr) == (2, True)
    monkeypatch.setattr(cluster, "is_installed", lambda: False)
    assert "extra `cluster`" in run("bench", ramp, "--scheduler", address).stderr


def test_without_a_scheduler_no_socket_is_opened(ramp):
    code = """
import sys
used = []
sys.addaudithook(lambda event, _: event.startswith("socket.") and used.append(event))
from app.cli.main import shiftwright
for command, *more in (["solve", "--runs", "2"], ["bench"], ["tune", "--repeats", "1"]):
    assert shiftwright([command, sys.argv[1], *more], standalone_mode=False) in (None, 0)
print("used", used, "distributed" in sys.modules)
import socket
socket.socket().close()
print("then", used)
"""
    said = subprocess.check_output([sys.executable, "-c", code, ramp], cwd=ROOT, text=True)
    assert said.splitlines()[-2:] == ["used [] False", "then ['socket.__new__']"]
