"""The bundle's own parts. Building it takes minutes, and `build.py` checks the result."""

import configparser
import os
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT

BUNDLE = ROOT / "packaging/bundle"


def test_the_entry_runs_the_command_and_stands_in_for_python(tmp_path):
    entry = sys.executable, BUNDLE / "entry.py"
    assert subprocess.check_output([*entry, "--version"], text=True).startswith("Shiftwright")
    method = "solvers.tasks.methods.constructive"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    warming = "-P", "-m", "solvers.core.warming", method, "0", "1"
    subprocess.run([*entry, *warming], env=environment, check=True)
    assert any(tmp_path.rglob("*_assign*"))
    conflicts = "-P", "-m", "solvers.shifts.conflicts.process"
    subprocess.run([*entry, *conflicts], stdin=subprocess.DEVNULL, check=True)
    assert subprocess.run([*entry, "-P", "-m", "this"], capture_output=True).returncode == 2


@pytest.mark.skipif(sys.platform != "linux", reason="It is a script for Linux.")
def test_install_registers_the_folder_wherever_it_is_and_can_be_undone(tmp_path):
    folder, data = tmp_path / "my $5 100% apps", tmp_path / "data"
    shutil.copytree(BUNDLE / "linux", folder)
    (folder / "shiftwright.png").write_bytes(b"icon")
    environment = os.environ | {"XDG_DATA_HOME": str(data)}
    subprocess.run([folder / "install"], env=environment, check=True)
    entry = configparser.RawConfigParser()
    entry.read(data / "applications/shiftwright.desktop")
    assert entry["Desktop Entry"]["Exec"] == rf'"{tmp_path}/my \\$5 100%% apps/shiftwright" %f'
    kind = entry["Desktop Entry"]["MimeType"].rstrip(";")
    assert kind in (data / "mime/packages/shiftwright.xml").read_text()
    assert (data / "icons/hicolor/256x256/apps/shiftwright.png").read_bytes() == b"icon"
    subprocess.run([folder / "install", "--remove"], env=environment, check=True)
    assert not any(data.rglob("shiftwright.*"))
