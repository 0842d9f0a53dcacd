"""Asking where a file should be saved, and how this computer's Excel wants it."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QFileDialog, QWidget

from app.window import preferences
from storage.files import safe_name
from storage.plans import free_name


def ask_target(
    window: QWidget, title: str, name: str, forms: Mapping[str, str]
) -> tuple[Path, str] | None:
    """A suffix that is typed beats the form that is chosen."""
    filters = {f"{text} (*{suffix})": text for text, suffix in forms.items()}
    dialog = QFileDialog(window, title, preferences.last_folder(), ";;".join(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(usual := next(iter(forms.values())))
    dialog.selectFile(safe_name(name, set()) + usual)
    dialog.filterSelected.connect(lambda own: dialog.setDefaultSuffix(forms[filters[own]]))
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    form = filters.get(dialog.selectedNameFilter(), next(iter(forms)))
    dialog.deleteLater()
    if not path:
        return None
    preferences.remember("folder", str(path.parent))
    if path.suffix.lower() in forms.values():
        return path, form
    # The dialog took a dot in the name for a suffix, so it has not asked about this file.
    taken = {other.stem for other in path.parent.glob(f"*{forms[form]}")}
    return path.with_name(free_name(path.name, taken) + forms[form]), form


def separator() -> str:
    """That of this computer's Excel."""
    return ";" if QLocale.system().decimalPoint() == "," else ","
