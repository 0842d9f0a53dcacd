import codecs
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app import api
from solvers.core.sheet import patched
from storage.exporters.csv_tables import write_folder
from tests.support import RAMP, RAMP_ROSTER, dataset, faults_of, roster

NAMES = st.text("=+-@'\",;\n\té0 x", min_size=1, max_size=6).map(str.strip).filter(bool)


@given(NAMES, NAMES)
def test_any_name_and_note_come_back_unchanged(tmp_path_factory, name, note):
    data, folder = dataset(RAMP), tmp_path_factory.mktemp("out")
    data = replace(
        data, tables=patched(data.tables, {"employees": {9: {"employee": name, "phone": note}}})
    )
    write_folder(data.tables, folder)
    assert api.load(folder) == data


def test_accents_get_a_byte_order_mark_and_formulas_stay_text(tmp_path):
    write_folder(dataset(RAMP).tables, tmp_path)
    content = (tmp_path / "employees.csv").read_bytes()
    assert content.startswith(codecs.BOM_UTF8)
    assert "Zoë,gate,'+44 20".encode() in content
    assert (tmp_path / "tasks.csv").read_bytes().startswith(b"task,start,end,skills,people\r\n")


@pytest.mark.parametrize("name", ["folder", "one.csv"])
def test_a_roster_imports_again(tmp_path, name):
    data = dataset(RAMP)
    api.save_roster(roster(data, RAMP_ROSTER), tmp_path / name)
    assert api.load_roster(data, tmp_path / name) == roster(data, RAMP_ROSTER)


def test_writing_over_an_instance_leaves_none_of_its_old_rows(ramp):
    always_free = dataset({name: text for name, text in RAMP.items() if name != "availability"})
    write_folder(always_free.tables, ramp)
    assert api.load(ramp) == always_free


def test_a_failed_write_replaces_no_file(ramp, monkeypatch):
    before, write = {path: path.read_bytes() for path in ramp.iterdir()}, Path.write_bytes

    def fill_the_disk(path, content):
        write(path, content)
        if content.startswith(b"task,"):
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    assert "No space left" in faults_of(write_folder, dataset(RAMP).tables, ramp)[0].cause
    assert {path: path.read_bytes() for path in ramp.iterdir()} == before
