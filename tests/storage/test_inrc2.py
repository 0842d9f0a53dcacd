import pytest

from app import api
from tests.support import SHARED, faults_of, needs_shared, roster

FILES = {
    "Sc-n2w1": """SCENARIO = n2w1\nWEEKS = 1\nSKILLS = 1\nNurse
        SHIFT_TYPES = 2\nEarly (1,2)\nNight (1,7)
        FORBIDDEN_SHIFT_TYPES_SUCCESSIONS\nEarly 0\nNight 1 Early
        CONTRACTS = 1\nFull (1,3) (1,7) (1,9) 0 1
        NURSES = 2\nAda Full 1 Nurse\nBen Full 1 Nurse""",
    "H0-n2w1-0": "HISTORY\n0 n2w1\nNURSE_HISTORY\nAda 0 0 Early 2 3 0\nBen 0 0 None 0 0 2",
    "WD-n2w1-3": f"""WEEK_DATA\nn2w1\nREQUIREMENTS\nEarly Nurse (1,2){" (0,0)" * 6}
        SHIFT_OFF_REQUESTS = 1\nBen Any Sat """,
}


@pytest.fixture
def folder(tmp_path):
    for name, text in FILES.items():
        (tmp_path / f"{name}.txt").write_text(text)
    return tmp_path


@pytest.mark.parametrize("name", ["n2w1_0_3", "Sc-n2w1.txt", "."])
def test_an_instance_has_the_competitions_costs(folder, name):
    data = api.load(folder / name)
    shifts = "Ada,Early,Nurse,2024-01-01 06:00,14:00\nBen,Early,Nurse,2024-01-06 06:00,14:00"
    score = api.score(data, roster(data, f"employee,rule,skill,start,end\n{shifts}"))
    costs = {"staffing": 30, "streaks": 15, "sequences": 30, "totals": 30, "requests": 10}
    assert (score.feasible, score.objective) == (True, 115)
    assert costs.items() <= score.terms.items()


def test_what_is_not_one_instance_is_told_what_to_give(folder):
    assert "`WD-n2w1-4.txt`" in faults_of(api.load, folder / "n2w1_0_4")[0].cause
    (folder / "WD-n2w1-4.txt").write_text(FILES["WD-n2w1-3"].replace("Ben", "Bem"))
    assert "n2w1_0_0" in faults_of(api.load, folder)[0].cause
    (fault,) = faults_of(api.load, folder / "n2w1_0_4")
    assert (fault.file, fault.row) == ("WD-n2w1-4.txt", 6)


@needs_shared
def test_the_competitions_files_give_the_same_tables_as_their_conversion():
    name, folder = "n035w4_0_1-7-1-8", SHARED / "data" / "inrc2"
    ours, theirs = api.load(folder / "original" / "n035w4" / name), api.load(folder / name)
    assert (ours.digest, ours.settings) == (theirs.digest, theirs.settings)
