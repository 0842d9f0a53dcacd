"""Opening, importing and exporting from the window."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from app.document import Document, Opened
from app.jobs import Job
from app.look.messages import reported, show_error
from app.window import preferences
from resources import Sample
from solvers.core.dataset import Dataset
from solvers.kinds import KINDS
from storage.exporters.targets import export_roster
from storage.header import SUFFIX, is_project
from storage.importers import sources
from storage.plans import free_name

_PROJECTS = f"Shiftwright projects (*{SUFFIX} *.sqlite *.db);;All files (*)"
_IMPORTS = f"Spreadsheets and benchmarks (*{' *'.join(sources.IMPORTED_SUFFIXES)});;All files (*)"


class Files(QObject):
    """Reading happens on another thread, so the window stays alive for a large file."""

    opened = Signal(object)  # An Opened.
    busy = Signal(str)  # What is being read; empty when that ends.
    done = Signal(str)  # A sentence for the status bar.

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._job: Job | None = None

    def open(self, path: Path) -> None:
        """Open a project, or import anything else into a new one."""
        self._read(path.name, partial(_open_or_import, path))

    def open_sample(self, sample: Sample) -> None:
        self._read(sample.title, partial(_import, sample.folder, sample.title))

    def open_blank(self, kind: str) -> None:
        path, data = (
            preferences.new_project_path(f"New {kind}"),
            Dataset.blank(KINDS[kind], date.today()),
        )
        self._read(path.name, partial(Opened.new, path, data))

    def choose_project(self) -> None:
        folder = str(preferences.projects_folder())
        self._open_chosen(QFileDialog.getOpenFileName(self._window, "Open", folder, _PROJECTS)[0])

    def choose_file(self) -> None:
        title = "Import a workbook, a benchmark file, or any one CSV file of a set"
        self._open_chosen(
            QFileDialog.getOpenFileName(self._window, title, _last_folder(), _IMPORTS)[0]
        )

    def choose_folder(self) -> None:
        title = "Import a folder of CSV files"
        self._open_chosen(QFileDialog.getExistingDirectory(self._window, title, _last_folder()))

    def export_file(self, document: Document) -> None:
        if len(document.data.kind.roster_tables) > 1:  # One file would hold only part of the plan.
            self.export_folder(document)
        elif path := self._choose_target(document, "Export the assignments", "CSV (*.csv)", ".csv"):
            self._export(document, path)

    def export_folder(self, document: Document) -> None:
        title = "Export the plan's tables into a folder"
        if chosen := QFileDialog.getExistingDirectory(self._window, title, _last_folder()):
            self._export(document, Path(chosen))

    def save_copy(self, document: Document) -> None:
        if path := self._choose_target(document, "Save a copy of the project", _PROJECTS, SUFFIX):
            with reported(self._window, "The copy could not be saved"):
                document.project.copy_to(path)
                preferences.note_recent(path)
                self.done.emit(f"Saved a copy as {path}")

    def wait(self) -> None:
        if self._job:
            self._job.wait()

    def _choose_target(
        self, document: Document, title: str, filter: str, suffix: str
    ) -> Path | None:
        dialog = QFileDialog(self._window, title, _last_folder(), filter)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffix)
        ending = "copy" if suffix == SUFFIX else "roster"
        dialog.selectFile(f"{document.project.path.stem} {ending}{suffix}")
        path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        if not path:
            return None
        preferences.remember("folder", str(path.parent))
        if path.suffix.lower() == suffix:
            return path
        # The dialog took a dot in the name for a suffix, so it has not asked about this file.
        taken = {other.stem for other in path.parent.glob(f"*{suffix}")}
        return path.with_name(free_name(path.name, taken) + suffix)

    def _export(self, document: Document, path: Path) -> None:
        with reported(self._window, "The plan could not be exported"):
            export_roster(document.view.assessment.exported, path)
            self.done.emit(f"Exported to {path}")

    def _open_chosen(self, chosen: str) -> None:
        if chosen:
            preferences.remember("folder", str(Path(chosen).parent))
            self.open(Path(chosen))

    def _read(self, name: str, read: Callable[[], Opened]) -> None:
        if self._job:
            return
        self._job = Job(read)
        self._job.ended.connect(partial(self._end, self._job, name))
        self.busy.emit(f"Reading {name}…")
        self._job.start()

    def _end(self, job: Job, name: str) -> None:
        self._job = None
        self.busy.emit("")
        if error := job.outcome.exception():
            show_error(self._window, f"{name} could not be opened", error)
        else:
            self.opened.emit(job.outcome.result())


def _last_folder() -> str:
    return str(preferences.recall("folder", str(Path.home())))


def _open_or_import(path: Path) -> Opened:
    if is_project(path):
        return Opened.from_file(path)
    source = path.absolute().parent if sources.is_one_table(path) else path.absolute()
    return _import(source, source.name if source.is_dir() else source.stem)


def _import(source: Path, name: str) -> Opened:
    data = sources.read_dataset(source)
    return Opened.new(preferences.new_project_path(name or "Project"), data)
