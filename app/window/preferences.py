"""What the window remembers between launches, and where it keeps new projects."""

import os
from pathlib import Path
from typing import TypeVar

from platformdirs import user_documents_path
from PySide6.QtCore import QByteArray, QSettings

from storage.header import SUFFIX
from storage.plans import free_name

MOST_RECENT = 8
Kept = TypeVar("Kept", str, QByteArray)


def _settings() -> QSettings:
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "Shiftwright", "window")


def recall(key: str, default: Kept) -> Kept:
    """A damaged file can hold anything, so what is not of the default's type is forgotten."""
    found = _settings().value(key)
    return found if isinstance(found, type(default)) else default


def remember(key: str, value: object) -> None:
    _settings().setValue(key, value)


def last_folder() -> str:
    return recall("folder", str(Path.home()))


def recent_projects() -> list[Path]:
    # Path.is_file would raise for a name that is too long, or on a share that refuses us.
    return [*map(Path, filter(os.path.isfile, recall("recent", "").splitlines()))]


def note_recent(path: Path) -> None:
    paths = dict.fromkeys([path.absolute(), *recent_projects()])
    remember("recent", "\n".join(map(str, list(paths)[:MOST_RECENT])))


def projects_folder() -> Path:
    return Path(os.environ.get("SHIFTWRIGHT_PROJECTS") or user_documents_path() / "Shiftwright")


def new_project_path(name: str) -> Path:
    folder = projects_folder()
    taken = {path.stem for path in folder.glob(f"*{SUFFIX}")}
    return folder / f"{free_name(name, taken)}{SUFFIX}"
