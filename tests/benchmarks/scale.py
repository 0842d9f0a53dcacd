"""Importing, opening and scrolling each FOLDER with its `best` plan, and ten times as much.

The larger one has ten copies of every person and piece of work. Each step has a process of its own.
"""

import json
import re
import resource
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from app import api
from solvers.core.references import Renaming, columns_of, renamed
from solvers.core.sheet import Sheet, patched
from storage.exporters.csv_tables import write_folder
from storage.importers.reading import Reading
from storage.importers.sources import read_with_any_roster
from storage.project import Project

TIMES = 10
MOST_BYTES = 8 * 2**30
SCREENS = 40


@click.command(help=__doc__)
@click.argument("folders", nargs=-1, type=Path)
@click.option("--step", type=(str, Path), hidden=True)
def main(folders, step):
    if step:
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
        found = {"import": import_, "window": open_and_scroll}[step[0]](step[1])
        print(json.dumps(found | {f"{step[0]} MB": peak_megabytes()}))
    for folder in folders:
        one, many = (measured(folder, times) for times in (1, TIMES))
        print(
            folder,
            *(
                f"{name} {one[name]:.2f} to {many[name]:.2f} (x{many[name] / one[name]:.1f})"
                for name in one
            ),
            sep="\n  ",
            flush=True,
        )


def peak_megabytes():
    """Linux only. `getrusage` would count the process that started this one."""
    return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def measured(folder, times):
    data, found = api.load(folder), {}
    roster = data.checked_roster(api.load_roster(data, folder / "best"))
    with TemporaryDirectory() as name:
        for tables in (data.tables, roster):
            write_folder(multiplied(tables, data, times), Path(name))
        for step in ("import", "window"):
            command = [sys.executable, "-m", __spec__.name, "--step", step, name]
            found |= json.loads(
                subprocess.run(command, stdout=subprocess.PIPE, check=True, timeout=600).stdout
            )
    return found


def multiplied(tables, data, times):
    keyed = [
        t
        for t in data.kind.tables
        if len(t.key) == 1 and t.key[0] in ("employee", "operator", "task", "engagement")
    ]
    names = {(t.name, t.key[0]): data.tables[t.name].columns[t.key[0]] for t in keyed}
    copies = [
        patched(
            tables,
            renamed(
                tables,
                *(
                    Renaming(source, {n: f"{n} {copy}" for n in own})
                    for source, own in names.items()
                ),
            ),
        )
        for copy in range(times)
    ]
    repeated = {sheet.table.name for source in names for sheet, _ in columns_of(tables, source)} | {
        "demand"
    }
    return {
        name: Sheet.from_rows(sheet.table, [row for copy in copies for row in copy[name].rows()])
        if name in repeated
        else sheet
        for name, sheet in tables.items()
    }


def import_(folder):
    began = time.perf_counter()
    Project.create(folder / "p.shiftwright", *read_with_any_roster(folder, Reading()))
    return {"import s": time.perf_counter() - began}


def open_and_scroll(folder):
    from tests.benchmarks.session import session

    with session((1366, 768)) as user:
        began = time.perf_counter()
        user.open(folder / "p.shiftwright")
        user.window.repaint()
        opened = time.perf_counter() - began
        user.window.compiler.prepare(
            user.document.data.kind, user.document.data.kind.method("auto")
        ).result()
        began, bar = time.perf_counter(), user.board.people.verticalScrollBar()
        for screen in range(SCREENS):
            bar.setValue(bar.maximum() * screen // SCREENS)
            user.window.repaint()
        return {"open s": opened, "a screen ms": 1000 * (time.perf_counter() - began) / SCREENS}


if __name__ == "__main__":
    main()
