"""Exporting, printing and saving copies from the window."""

from collections.abc import Mapping
from functools import cache, partial
from pathlib import Path

import shiboken6
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QFileDialog, QWidget

from app.document import Document
from app.exports import printing
from app.exports.forms import Options, export_plan
from app.exports.wall import hides_reasons
from app.look.messages import reported
from app.templates import write_template
from app.window import preferences
from app.window.files import Files
from app.window.print_preview import PrintPreview
from app.window.targets import ask_target, separator
from storage.checkpoints import move
from storage.exporters.targets import CSV, ICS, PDF, PNG, XLSX, checked_form, export_data
from storage.files import safe_name, write_files
from storage.header import SUFFIX

GRID = "CSV grid, people by days"
FORMS = {
    "Excel workbook": XLSX,
    "PDF, to print": PDF,
    "Picture": PNG,
    "Calendars, one for each person": ICS,
    "CSV of the assignments": CSV,
    GRID: CSV,
}


class Exporting:
    def __init__(self, window: QWidget, files: Files) -> None:
        self._window, self._files = window, files

    def plan(self, document: Document) -> None:
        if chosen := self._target("Export the plan", f"{document.project.path.stem} roster", FORMS):
            self._export(document, chosen[0], chosen[1] == GRID)

    def plan_tables(self, document: Document) -> None:
        if folder := self._folder("Export the plan's tables into a folder"):
            self._export(document, folder, False)

    def data(self, document: Document) -> None:
        if chosen := self._target(
            "Export the data", f"{document.project.path.stem} data", {"Excel workbook": XLSX}
        ):
            self._write(chosen[0], partial(export_data, document.data, chosen[0]))

    def data_tables(self, document: Document) -> None:
        if folder := self._folder("Export the data's tables into a folder"):
            self._write(folder, partial(export_data, document.data, folder, separator()))

    def template(self, kind: str, filled: bool) -> None:
        if chosen := self._target("Save a template", f"{kind} template", {"Excel workbook": XLSX}):
            self._write(chosen[0], partial(write_template, kind, chosen[0], filled))

    def save_as(self, document: Document) -> None:
        name = document.project.path.stem
        if chosen := self._target("Save the project as", name, {"Shiftwright project": SUFFIX}):
            move(document.project, chosen[0], document.checkpoints)
            self._files.moved.emit(chosen[0])
            self._files.done.emit(f"Changes now go to {chosen[0].name}.")

    def copy(self, document: Document) -> None:
        if chosen := self._target(
            "Save a copy of the project",
            f"{document.project.path.stem} copy",
            {"Shiftwright project": SUFFIX},
        ):
            document.project.copy_to(chosen[0])
            preferences.note_recent(chosen[0])
            self._files.done.emit(f"Saved a copy as {chosen[0]}")

    def print(self, document: Document) -> None:
        view, title, name = document.view, _title(document), f"{document.project.path.stem} roster"
        printouts = cache(lambda reasons: printing.printout(view, title, reasons=reasons))
        printouts(False)  # A plan with nothing to print is refused before the dialog opens.
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageOrientation(printing.usual_layout().orientation())
        printer.setDocName(safe_name(name, set()))

        def paint(device: QPrinter, reasons: bool) -> bool:
            with reported(self._window, "The plan could not be printed"):
                printing.print_on(device, printouts(reasons))
                return True
            return False

        def save(reasons: bool) -> bool:
            if chosen := self._target("Save as PDF", name, {"PDF": PDF}):
                with reported(self._window, f"{chosen[0].name} could not be written"):
                    checked_form(chosen[0])
                    content = printing.as_pdf(printouts(reasons), title, printer.pageLayout())
                    write_files([(chosen[0], content)])
                    self._files.done.emit(f"Wrote {chosen[0]}")
                    return True
            return False

        dialog = PrintPreview(self._window, printer, paint, save, hides_reasons(view.assessment))
        if dialog.exec() and paint(printer, dialog.reasons.isChecked()):
            where = printer.outputFileName() or printer.printerName()
            self._files.done.emit(f"Printed to {where}")
        shiboken6.delete(dialog)  # Before its printer goes.

    def _export(self, document: Document, path: Path, grid: bool) -> None:
        # A picture of its own, since the board's fills its caches on another thread.
        shown = document.view
        is_grid, identity = grid and path.suffix.lower() == CSV, document.project.identity()
        options = Options(_title(document), separator(), is_grid, identity=identity)
        self._files.work(
            path.name,
            "written",
            lambda: export_plan(shown.afresh(), path, options),
            lambda where: self._files.done.emit(f"Exported to {where}"),
        )

    def _write(self, path: Path, write: partial[None]) -> None:
        self._files.work(
            path.name, "written", write, lambda _: self._files.done.emit(f"Wrote {path}")
        )

    def _folder(self, title: str) -> Path | None:
        chosen = QFileDialog.getExistingDirectory(self._window, title, preferences.last_folder())
        return Path(chosen) if chosen else None

    def _target(self, title: str, name: str, forms: Mapping[str, str]) -> tuple[Path, str] | None:
        return ask_target(self._window, title, name, forms)


def _title(document: Document) -> str:
    plan = document.view.plan
    return (
        f"{document.project.path.stem}: {document.title_of(plan)}"
        if plan
        else document.project.path.stem
    )
