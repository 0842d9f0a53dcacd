"""Run Shiftwright from this checkout, setting up its environment first if need be.

    python packaging/launch.py [ARGUMENTS]         as the `shiftwright` command
    python packaging/launch.py --test [ARGUMENTS]  the tests; arguments go to pytest
    python packaging/launch.py --check             ruff, mypy and import-linter
    python packaging/launch.py --bundle [FOLDER]   a desktop bundle, by default in dist

This file uses only the standard library, and syntax old enough to report an old Python.
"""

from __future__ import annotations

import hashlib
import os
import platform
import re
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = Path(os.environ.get("SHIFTWRIGHT_VENV") or ROOT / ".venv").absolute()
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
CONSTRAINTS = ROOT / "packaging" / "constraints.txt"
OLDEST_PYTHON = (3, 11)
CHECKS = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
NETWORK = "Check the network, and any proxy or index that pip is set to use. Then run this again."
NO_WHEEL = (
    "One of them is not made for {python}. Use a 64-bit Python 3.11, 3.12 or 3.13 from "
    "python.org; on Windows, the one for x64."
)
# The first that matches counts: without a network, pip also says that it found no version.
PIP_FAILURES = (
    (r"No space left|not enough space|quota exceeded", "The disk is full. Free about 2 GB."),
    (r"Long Path|WinError 206", "A path is too long. Set SHIFTWRIGHT_VENV to a short one."),
    (
        r"Permission denied|Access is denied|WinError (5|32)\]|Read-only file system",
        "A file is read-only or in use. Close Shiftwright, or set SHIFTWRIGHT_VENV to a folder "
        "that you can write in.",
    ),
    (r"SSLError|CERTIFICATE_VERIFY", f"The index's certificate was not accepted. {NETWORK}"),
    (r"Retry\(total=0|Max retries|ReadTimeoutError:|HTTP error|ProtocolError:", NETWORK),
    # This one runs on any Python, so the index must be out of reach.
    (r"No matching distribution found for hatchling", NETWORK),
    (
        r"No matching distribution|ResolutionImpossible|requires a different Python|"
        r"Failed (building|to build)|metadata-generation-failed|subprocess-exited-with-error",
        NO_WHEEL,
    ),
)
UNKNOWN_FAILURE = "pip gives the reason above."


def main(arguments: list[str]) -> NoReturn:
    if sys.version_info < OLDEST_PYTHON:
        fail(f"Shiftwright needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    mode = arguments[0] if arguments else ""
    set_up("[dev]" if mode in ("--test", "--check", "--bundle") else "")
    if mode == "--check":
        statuses = [
            subprocess.call([str(SCRIPTS / name), *rest], cwd=ROOT) for name, *rest in CHECKS
        ]
        sys.exit(1 if any(statuses) else 0)
    if mode == "--bundle":
        become([str(PYTHON), str(ROOT / "packaging/bundle/build.py"), *arguments[1:]])
    if mode == "--test":
        os.chdir(ROOT)
        become([str(PYTHON), "-m", "pytest", *arguments[1:]])
    become([str(PYTHON), "-P", "-m", "app", *arguments])


def set_up(extra: str) -> None:
    """Install unless that was done for these very requirements, in this very place."""
    needs = CONSTRAINTS.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)
    wanted, stamp = hashlib.sha256(needs).hexdigest(), ENVIRONMENT / "installed.txt"
    if (
        PYTHON.exists()
        and stamp.exists()
        and stamp.read_text(errors="replace") in (wanted + extra, wanted + "[dev]")
    ):
        return
    print(f"Setting up {ENVIRONMENT}. This happens once, and needs the network.", file=sys.stderr)
    is_running_in_it = Path(sys.prefix).resolve() == ENVIRONMENT.resolve()
    # One that another Python made and could not fill would keep that Python.
    if not stamp.exists() and (ENVIRONMENT / "pyvenv.cfg").exists() and not is_running_in_it:
        for link in filter(Path.is_symlink, [*SCRIPTS.glob("python*")]):
            link.unlink()
    if not succeeds([sys.executable, "-m", "venv", str(ENVIRONMENT)]):
        fail(
            "Could not make the environment. Set SHIFTWRIGHT_VENV to a folder that you can write "
            "in; on Debian or Ubuntu, also install python3-venv."
        )
    install = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    pinned, project = ["--constraint", str(CONSTRAINTS)], ["--editable", f"{ROOT}{extra}"]
    with_uv = [str(SCRIPTS / "uv"), "pip", "install", "--quiet", "--python", str(PYTHON)]
    # uv is a minute sooner. It reads none of pip's settings, so it has to be asked for.
    if not (
        os.environ.get("SHIFTWRIGHT_UV")
        and succeeds([*install, *pinned, "uv"])
        and succeeds([*with_uv, *pinned, *project])
    ):
        install_with_pip([*install, *pinned, *project])
    stamp.write_text(wanted + extra)


def install_with_pip(command: list[str]) -> None:
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    said = done.stdout.decode(errors="replace")
    print(said, end="", file=sys.stderr)
    if done.returncode:
        fail(f"Could not install the libraries. {advice_on(said)}")


def advice_on(said: str) -> str:
    """pip has one exit status for every failure, so only its words tell them apart."""
    advice = next((own for sign, own in PIP_FAILURES if re.search(sign, said)), UNKNOWN_FAILURE)
    python = f"Python {platform.python_version()} on {sysconfig.get_platform()}"
    return advice.format(python=python)


def succeeds(command: list[str]) -> bool:
    # Standard output is kept for the command itself, which may be printing JSON.
    return subprocess.call(command, stdout=sys.stderr) == 0


def become(command: list[str]) -> NoReturn:
    """Hand over, so that Ctrl-C and the exit status belong to the command."""
    if os.name != "nt":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


def fail(sentence: str) -> NoReturn:
    print(f"Error: {sentence}", file=sys.stderr)
    sys.exit(2)


if __name__ == "__main__":
    main(sys.argv[1:])
