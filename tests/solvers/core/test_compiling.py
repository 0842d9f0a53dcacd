import ast
import shutil
import subprocess
import sys
import threading

from solvers.core import kernel_cache, warming
from tests.app.cli.test_commands import run
from tests.support import ROOT

IDLE = sys.executable, "-S", "-c", ""


def test_the_cache_follows_the_source_and_not_its_place(tmp_path):
    def fingerprints(root):
        code = "from solvers.core.kernel_cache import _fingerprint as f\n"
        code += "print(f('tasks'), f('shifts'))"
        return subprocess.check_output([sys.executable, "-c", code], cwd=root).split()

    shutil.copytree(ROOT / "solvers", tmp_path / "solvers")
    tasks, shifts = fingerprints(ROOT)
    assert fingerprints(tmp_path) == [tasks, shifts]
    with (tmp_path / "solvers/shifts/model.py").open("a") as file:
        file.write("\nA_CONSTANT = 1\n")
    assert [own in (tasks, shifts) for own in fingerprints(tmp_path)] == [True, False]


def test_what_kernels_take_from_the_core_is_in_the_fingerprint():
    used = set()
    for path in (ROOT / "solvers").rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        from_core = {
            name.name: node.module.rpartition(".")[2]
            for node in nodes
            if isinstance(node, ast.ImportFrom) and node.module.startswith("solvers.core.")
            for name in node.names
        }
        for node in nodes:
            marks = {ast.unparse(mark) for mark in getattr(node, "decorator_list", ())}
            if marks & {"kernel", "kernel_part", "inlined"}:
                names = (own for line in node.body for own in ast.walk(line))
                used |= {from_core.get(own.id) for own in names if isinstance(own, ast.Name)}
    assert "chance" in used
    assert used <= {None, *kernel_cache.CORE_FOR_KERNELS}


def test_stopping_ends_the_compilers(tmp_path, monkeypatch):
    started, start, stop = [], warming.start_module, threading.Event()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    # The real one would remember this empty folder, and later tests would compile afresh.
    monkeypatch.setattr(warming, "cache_folder", lambda _: tmp_path)
    monkeypatch.setattr(warming, "is_cached", lambda _: False)
    monkeypatch.setattr(
        warming, "start_module", lambda *own: started.append(start(*own)) or started[-1]
    )
    stop.set()
    warming.compile_aside("solvers.supervision.methods.auto.method", stop)
    assert started
    assert all(process.returncode for process in started)


def test_compile_gives_each_kind_one_process_for_all_its_methods(monkeypatch):
    started = []
    monkeypatch.setattr(warming, "is_cached", lambda _: False)
    monkeypatch.setattr(
        warming, "start_module", lambda *own: started.append(own[2:]) or subprocess.Popen(IDLE)
    )
    said = run("compile", "supervision", "engagements").stdout
    assert "supervision alns: ready" in said
    assert [share for _, *share in started] == [["0", "1"]] * 2
    assert "solvers.engagements.methods.evolutionary" in started[1][0].split(",")
