"""Opening and importing from the window."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

import shiboken6
from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from app.document import Document, Opened
from app.jobs import Job
from app.look.messages import reported, show_error
from app.revisions import Revisions
from app.window import preferences
from app.window.import_preview import ImportPreview
from resources import Sample
from solvers.core.dataset import Dataset
from solvers.core.words import counted
from solvers.kinds import KINDS
from storage import revision
from storage.files import safe_name
from storage.header import SUFFIX, is_project
from storage.importers import sources
from storage.importers.grid import plain
from storage.importers.reading import Reading
from storage.importers.tables import Import
from storage.importers.trial import Trial
from storage.plans import IMPORTED

PROJECTS = f"Shiftwright projects (*{SUFFIX} *.sqlite *.db);;All files (*)"
_IMPORTS = f"Spreadsheets and benchmarks (*{' *'.join(sources.IMPORTED_SUFFIXES)});;All files (*)"


class Files(QObject):
    """Slow work happens on another thread, so the window stays alive for a large file."""

    opened = Signal(object)  # An Opened.
    moved = Signal(object)  # The path that the open project has from now on.
    busy = Signal(str)  # What is being done; empty when that ends.
    done = Signal(str)  # A sentence for the status bar.

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window, self._is_closing = window, False
        self._job: Job | None = None

    def open(self, path: Path, always_preview: bool = False) -> None:
        """Open a project, or import anything else into a new one."""
        self.work(
            path.name,
            "opened",
            partial(_open_or_try, path, _remembered()),
            partial(self._take, always_preview),
        )

    def open_sample(self, sample: Sample) -> None:
        self.create(sample.title, partial(sources.read_dataset, sample.folder))

    def open_blank(self, kind: str) -> None:
        self.create(f"New {kind}", partial(Dataset.blank, KINDS[kind], date.today()))

    def create(
        self, name: str, read: Callable[[], Dataset], then: Callable[[], object] = lambda: None
    ) -> None:
        def show(opened: Opened) -> None:
            self.opened.emit(opened)
            then()

        path = preferences.new_project_path(safe_name(name, set()))
        self.work(name, "opened", lambda: Opened.new(path, read()), show)

    def choose_project(self) -> None:
        folder = str(preferences.projects_folder())
        if chosen := QFileDialog.getOpenFileName(self._window, "Open", folder, PROJECTS)[0]:
            self.open(Path(chosen))

    def choose_file(self) -> None:
        if path := self._chosen_file(
            "Import a workbook, a benchmark file, or any one CSV file of a set"
        ):
            self.open(path, always_preview=True)

    def choose_folder(self) -> None:
        title = "Import a folder of CSV files"
        if chosen := QFileDialog.getExistingDirectory(
            self._window, title, preferences.last_folder()
        ):
            preferences.remember("folder", str(Path(chosen).parent))
            self.open(Path(chosen), always_preview=True)

    def import_roster(self, document: Document, path: Path | None = None) -> None:
        """A CSV file called `assignments` brings the other tables beside it."""
        if not (path := path or self._chosen_file("Import a roster: a workbook, or a CSV file")):
            return
        path = (
            path.parent
            if path.stem.lower() == "assignments" and sources.is_one_table(path)
            else path
        )
        data, scenario = document.data, document.view.scenario

        def add(trial: Trial) -> None:
            if (previewed := self._previewed(trial, for_roster=True)) and shiboken6.isValid(
                document
            ):
                document.create(
                    "Import a roster", replace(IMPORTED, scenario=scenario), previewed.found
                )

        self.work(
            path.name,
            "imported",
            partial(Trial.of, path, _remembered(), lambda own: own.roster(data)),
            add,
        )

    def refresh(self, document: Document, revisions: Revisions, path: Path | None = None) -> None:
        last = document.project.last_import()
        if not (
            path := path
            or self._chosen_file("Replace the data, keeping the plans", last and last[0])
        ):
            return
        source = path.absolute().parent if sources.is_one_table(path) else path
        reading = replace(
            (last[1] if last else Reading()).over(_remembered()), kind=document.data.kind.name
        )

        def replace_data(trial: Trial) -> None:
            if (
                previewed := self._previewed(trial, old=document.working.data)
            ) and shiboken6.isValid(document):
                made = revision.refreshing(document.working, previewed.found)
                revisions.revise("Refresh the data", made)
                document.project.note_import(source, previewed.attempt.reading)
                self.done.emit(
                    f"Refreshed: {counted(sum(map(len, made.patch.values())), 'row')} differed."
                )

        self.work(
            path.name, "imported", partial(Trial.of, source, reading, Import.dataset), replace_data
        )

    def work(
        self, name: str, verb: str, job: Callable[[], Any], then: Callable[[Any], object]
    ) -> None:
        """`verb` is what could not be done to `name`, if it fails."""
        self.wait()
        self._job = Job(job)
        self._job.ended.connect(partial(self._end, self._job, f"{name} could not be {verb}", then))
        self.busy.emit(f"Working on {name}…")
        self._job.start()

    def wait(self) -> None:
        while self._job:
            self._job.wait()

    def close(self) -> None:
        self._is_closing = True
        self.wait()

    def _take(self, always_preview: bool, found: Opened | Trial) -> None:
        if isinstance(found, Opened):
            self.opened.emit(found)
        elif (
            trial := self._previewed(found)
            if always_preview or found.faults or found.attempt.notes
            else found
        ):
            self.work(trial.path.name, "imported", partial(_project_of, trial), self.opened.emit)

    def _previewed(
        self, trial: Trial, for_roster: bool = False, old: Dataset | None = None
    ) -> Trial | None:
        """Sheets and columns that were mapped by hand are mapped so again next time."""
        dialog = ImportPreview(self._window, trial, for_roster, old)
        if not dialog.ask():
            return None
        reading = dialog.trial.attempt.reading
        # What was said of a hidden sheet must not hold for another workbook's visible one.
        hidden = {plain(grid.name) for grid in trial.attempt.grids if grid.is_hidden}
        tables = {name: own for name, own in reading.tables.items() if name not in hidden}
        preferences.remember("reading", Reading(tables=tables, columns=reading.columns).as_json())
        return dialog.trial

    def _chosen_file(self, title: str, near: Path | None = None) -> Path | None:
        chosen = QFileDialog.getOpenFileName(
            self._window, title, str(near or preferences.last_folder()), _IMPORTS
        )[0]
        if chosen:
            preferences.remember("folder", str(Path(chosen).parent))
        return Path(chosen) if chosen else None

    def _end(self, job: Job, failure: str, then: Callable[[Any], object]) -> None:
        self._job = None
        self.busy.emit("")
        if error := job.outcome.exception():
            show_error(self._window, failure, error)
        elif not self._is_closing:
            with reported(self._window, failure):
                then(job.outcome.result())


def _remembered() -> Reading:
    """Only sheets and columns are remembered. If they are damaged, they are forgotten."""
    found = Reading.from_json(preferences.recall("reading", ""))
    is_sound = isinstance(found.columns, dict) and all(
        isinstance(names, dict) and all(isinstance(name, str) for name in names.values())
        for names in (found.tables, *found.columns.values())
    )
    return Reading(tables=found.tables, columns=found.columns) if is_sound else Reading()


def _open_or_try(path: Path, reading: Reading) -> Opened | Trial:
    if is_project(path):
        return Opened.from_file(path)
    source = path.absolute().parent if sources.is_one_table(path) else path.absolute()
    if sources.has_grids(source):
        return Trial.of(source, reading, Import.dataset_with_any_roster)
    return Opened.new(preferences.new_project_path(source.stem), sources.read_dataset(source))


def _project_of(trial: Trial) -> Opened:
    (data, roster), name = trial.found, trial.path.name if trial.path.is_dir() else trial.path.stem
    opened = Opened.new(
        preferences.new_project_path(name or "Project"), replace(data, notes=()), roster
    )
    opened.project.note_import(trial.path, trial.attempt.reading)
    return opened
