from datetime import datetime

import pytest

from app import api
from tests.support import faults_of, pairs

TEXT = (
    "# Comment\nType = 1\nJobs = 3\n 0 60\n 60 90\n 30 70\nQualifications = 2\n 2: 0 1\n 2: 1 2\n"
)


def load(tmp_path, text):
    (tmp_path / "small.dat").write_bytes(text.replace("\n", "\r\n").encode())
    return api.load(tmp_path / "small.dat")


def test_names_are_numbers_and_minutes_count_from_2024(tmp_path):
    result = api.solve(load(tmp_path, TEXT))
    assert pairs(result.roster) == {("0", "0"), ("1", "0"), ("2", "1")}
    assert result.roster["assignments"].columns["end"][0] == datetime(2024, 1, 1, 1, 0)


def test_a_task_listed_for_nobody_is_not_open_to_all(tmp_path):
    result = api.solve(load(tmp_path, TEXT.replace("2: 1 2", "0:")))
    assert pairs(result.roster) == {("0", "0"), ("1", "0")}


@pytest.mark.parametrize(
    ("old", "new", "row", "cause"),
    [
        ("Type = 1", "Type = 2", 2, "Only `Type = 1`"),
        ("Jobs = 3", "Jobs = 4", 7, "should have 4 lines, but has 3"),
        ("Jobs = 3", "Jobs = 2", 6, "expected `Qualifications = ...`"),
        ("60 90", "90 60", 5, "a later end"),
        ("2: 0 1", "3: 0 1", 8, "Expected `2:`"),
        ("2: 1 2", "2: 1 3", 9, "`3` is not a task from 0 to 2"),
        (" 2: 1 2\n", "", 8, "The file ends here"),
        ("2: 1 2\n", "2: 1 2\n1: 0", 10, "after the last line"),
    ],
)
def test_a_fault_has_its_line(tmp_path, old, new, row, cause):
    (fault,) = faults_of(load, tmp_path, TEXT.replace(old, new))
    assert (fault.file, fault.row) == ("small.dat", row)
    assert cause in fault.cause
