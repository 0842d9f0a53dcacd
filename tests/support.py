"""Small instances written out by hand, and ways to make files of them."""

import os
from inspect import cleandoc
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from app import api

ROOT = Path(__file__).parents[1]
SHARED = Path(os.environ.get("SHIFTWRIGHT_SHARED", ROOT.parent / "shared"))
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="needs the outside test data")

# Its best roster has three shifts.
RAMP = {
    "settings": "key,value\nkind,tasks",
    "employees": """
        employee,skills,phone
        Ada,ramp;gate,007
        Ben,ramp,
        Zoë,gate,+44 20
        Dee,ramp;gate,
    """,
    "availability": """
        employee,start,end
        Ada,2027-03-01 06:00,2027-03-01 14:00
        Ben,2027-03-01 06:00,2027-03-01 14:00
        Zoë,2027-03-01 06:00,2027-03-01 11:00
    """,
    "tasks": """
        task,start,end,skills,people
        Load,2027-03-01 08:00,2027-03-01 09:00,ramp,2
        Board,2027-03-01 08:30,2027-03-01 09:30,gate,
        Push,2027-03-01 09:00,2027-03-01 10:00,ramp,
        Greet,2027-03-01 12:00,2027-03-01 13:00,gate,
    """,
}
RAMP_ROSTER = """
    task,employee,start,end
    Load,Ada,2027-03-01 08:00,2027-03-01 09:00
    Load,Ben,2027-03-01 08:00,2027-03-01 09:00
    Board,Zoë,2027-03-01 08:30,2027-03-01 09:30
    Push,Ben,2027-03-01 09:00,2027-03-01 10:00
    Greet,Ada,2027-03-01 12:00,2027-03-01 13:00
"""

# A benchmark file on which `auto` runs until it is stopped. Each of four people can do the three
# tasks that they share with another: half of each would do, so the bound is 2, but it takes 3.
UNPROVABLE = """Type = 1
Jobs = 6
0 5\n10 15\n20 25\n30 35\n40 45\n50 55
Qualifications = 4
3: 0 1 2\n3: 0 3 4\n3: 1 3 5\n3: 2 4 5
"""


def write_tables(folder, tables):
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(cleandoc(text).strip() + "\n", "utf-8", newline="")
    return folder


def table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def changed(tables, name, old, new):
    assert old in tables[name]
    return tables | {name: tables[name].replace(old, new)}


def dataset(tables):
    with TemporaryDirectory() as folder:
        return api.load(write_tables(Path(folder), tables))


def roster(data, text):
    with TemporaryDirectory() as folder:
        return api.load_roster(data, write_tables(Path(folder), {"assignments": text}))


def faults_of(action, *arguments):
    with pytest.raises(api.InputError) as caught:
        action(*arguments)
    return caught.value.faults


def pairs(tables):
    """Who does which task."""
    return {(task, who) for _, task, who in tables["assignments"].records("task", "employee")}
