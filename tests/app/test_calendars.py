"""A calendar's events are the same from export to export, and no other project's."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from icalendar import Calendar

from app import api
from app.board.picture import Span
from app.exports.overlaps import Overlaps
from storage import files
from storage.plans import IMPORTED
from storage.project import Project
from tests.app.cli.test_commands import run
from tests.cases import plan_of
from tests.support import RAMP, ROOT, roster, write_tables

FORMATS = ROOT / "tests/storage/formats"
ADA_ON_1_MARCH = "769b0402db9f11459e74c35fc9502cda@shiftwright"  # As format 3 was released.


def uids(source, command="export", *more):
    out = Path(source).with_name("out.ics")
    out.unlink(missing_ok=True)
    run(command, source, "--out", out, *more)
    found = [str(event["uid"]) for event in Calendar.from_ical(out.read_bytes()).events]
    assert len(found) == len({*found}) > 0
    return {*found}


def made(path, kind="shifts"):
    plan = plan_of(kind)
    return Project.create(path, plan.data, plan.tables)


def test_new_projects_share_no_uid_and_a_copy_has_the_same(tmp_path):
    ward, shop = (made(tmp_path / name) for name in ("ward.db", "shop.db"))
    first = uids(ward.path)
    assert not first & uids(shop.path)
    assert uids(ward.copy_to(tmp_path / "copy.db").path) == first
    assert uids(ward.path.rename(tmp_path / "moved.db")) == first


@pytest.mark.parametrize("name", ["tasks-1", "shifts-2", "supervision-3", "shifts-4"])
def test_an_older_project_keeps_its_uids(tmp_path, name):
    path = shutil.copy(FORMATS / f"{name}.shiftwright", tmp_path)
    if name.endswith("4"):
        with closing(sqlite3.connect(path)) as db:
            db.execute("DROP TABLE identity")  # Format 4 began without it.
    first = uids(path)
    assert ADA_ON_1_MARCH in first
    assert uids(path) == first


def test_the_periods_after_older_projects_share_no_uid(tmp_path):
    found = []
    for name in ("ward", "shop"):
        old = shutil.copy(FORMATS / "shifts-3.shiftwright", tmp_path / f"{name}.db")
        new, plan = tmp_path / f"{name} next.db", Project.open(old).plans()[0].name
        data = api.next_period(old, new, plan=plan)
        Project.open(new).add_plan(IMPORTED, roster(data, "employee,2027-03-16\nAda,08:00-16:00"))
        found.append(uids(new))
    assert not found[0] & found[1]


def test_solve_gives_the_uids_of_its_project_or_else_of_its_files(tmp_path):
    quick = "--method", "constructive"
    project = made(tmp_path / "ramp.db", "tasks").path
    assert uids(project, "solve", *quick) == uids(project)
    one, other = (write_tables(tmp_path / name, RAMP) for name in ("one", "other"))
    first = uids(one, "solve", *quick)
    assert first == uids(one, "solve", *quick)
    assert not first & uids(other, "solve", *quick)


def test_a_folder_is_listed_once_however_many_files_go_into_it(tmp_path, monkeypatch):
    listed, glob = [], Path.glob
    monkeypatch.setattr(Path, "glob", lambda own, text: listed.append(own) or glob(own, text))
    files.write_files((tmp_path / f"{number}.ics", b"") for number in range(5))
    assert listed == [tmp_path]


def test_overlaps_finds_what_going_through_them_all_would():
    spans = [Span(*own) for own in ((8, 9), (0, 7), (1, 2), (3, 3), (2, 5), (9, 12))]
    for start in range(-1, 13):
        for end in range(start + 1, 14):
            expected = sorted(own for own in spans if own.start < end and start < own.end)
            assert Overlaps(spans).between(start, end) == expected
