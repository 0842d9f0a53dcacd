import json
import os
import subprocess
import sys
import zipfile

from hatchling.builders.wheel import WheelBuilder

from resources import SAMPLES
from tests.support import ROOT


def test_the_wheel_works_away_from_the_checkout(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    site = tmp_path / "site"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    packages = {path.name for path in site.iterdir() if path.suffix != ".dist-info"}
    assert packages == {"app", "resources", "solvers", "storage"}

    code = """
import json, resources
from app import api
from app.window.application import MainWindow, create_application
application, window = create_application(), MainWindow()
print(json.dumps([resources.__file__, [api.load(s.folder).kind.name for s in resources.SAMPLES]]))
"""
    environment = os.environ | {"PYTHONPATH": str(site), "XDG_CONFIG_HOME": str(tmp_path)}
    where, kinds = json.loads(
        subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=environment)
    )
    assert where.startswith(str(site))
    assert len(kinds) == len(SAMPLES)
