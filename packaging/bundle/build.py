"""Build a folder that runs Shiftwright with no Python and no network, and check that it does."""

import json
import os
import shutil
import subprocess
import sys
from importlib.metadata import distributions
from pathlib import Path
from tempfile import TemporaryDirectory

import click
from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader

from resources import ICONS, SAMPLES

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
ICON_FORM = {"win32": "ico", "darwin": "icns"}.get(sys.platform, "png")


@click.command(help=__doc__)
@click.argument("out", type=click.Path(path_type=Path, file_okay=False), default=ROOT / "dist")
def build(out: Path) -> None:
    folder = out.absolute() / "shiftwright"
    if folder.exists() and not (folder / "_internal").is_dir():
        raise click.UsageError(f"{folder} is not an earlier bundle, and would be written over.")
    with TemporaryDirectory() as scratch:
        icon = draw_icon(Path(scratch))
        places = "--distpath", out, "--workpath", scratch
        options = "--noconfirm", "--log-level", "WARN", *places
        pyinstaller = sys.executable, "-m", "PyInstaller"
        subprocess.run([*pyinstaller, *options, HERE / "shiftwright.spec", "--", icon], check=True)
        shutil.copy(icon, folder)
        if (HERE / sys.platform).is_dir():
            shutil.copytree(HERE / sys.platform, folder, dirs_exist_ok=True)
        shutil.copytree(ROOT / "docs", folder / "manual")
        copy_licences(folder / "licences")
        check(folder, Path(scratch))
    click.echo(f"Built and checked {folder}")


def draw_icon(folder: Path) -> Path:
    reader, path = QImageReader(str(ICONS / "shiftwright.svg")), folder / f"shiftwright.{ICON_FORM}"
    reader.setScaledSize(QSize(256, 256))
    if not reader.read().save(str(path)):
        raise click.ClickException(f"Qt could not write {path.name}.")
    return path


def copy_licences(folder: Path) -> None:
    """Those of every library in this environment, which covers all that are bundled."""
    for library in distributions():
        for file in library.files or ():
            if file.name.upper().startswith(("LICENSE", "LICENCE", "COPYING", "NOTICE")):
                (target := folder / library.name / file.name).parent.mkdir(
                    exist_ok=True, parents=True
                )
                shutil.copy(str(file.locate()), target)


def check(folder: Path, scratch: Path) -> None:
    """Between them, these use the kernels, both integer solvers, Qt and each form of export."""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(scratch / "cache"), "PATH": ""}

    def run(*arguments: object) -> str:
        command = [str(word) for word in (folder / "shiftwright", *arguments)]
        return subprocess.check_output(command, cwd=scratch, env=environment, text=True)

    run("import", SAMPLES[0].folder, "sample.shiftwright")
    run("generate", "tasks", "--tasks", 20, "--out", "tasks")
    run("generate", "engagements", "--employees", 2, "--weeks", 1, "--out", "audit")
    for source, method in (("sample.shiftwright", "auto"), ("tasks", "exact"), ("audit", "exact")):
        if not json.loads(run("solve", source, "--method", method, "--json"))["proven_optimal"]:
            raise click.ClickException(f"The bundle did not solve {source}.")
    for form in ("xlsx", "pdf", "png", "ics"):
        run("export", "sample.shiftwright", "--out", f"roster.{form}")


if __name__ == "__main__":
    build()
