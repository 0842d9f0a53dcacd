"""Exporting a plan in the form that its path asks for. Each library is loaded only when needed."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from app.view import View
from solvers.core.errors import Fault, InputError
from solvers.shifts.kind import SHIFTS
from storage.exporters import csv_tables, targets
from storage.exporters.day_grid import DayGrid
from storage.files import write_files

_FOR_THE_WALL = targets.PDF, targets.PNG, targets.XLSX


@dataclass(frozen=True)
class Options:
    title: str = "Roster"
    separator: str = ","
    grid: bool = False  # For one CSV file.
    first_day: date | None = None  # These two are for pages.
    last_day: date | None = None
    identity: str = ""  # For calendars: see `Project.identity`.
    reasons: bool = False  # Whether a rota for the wall says why people are away.


def export_plan(view: View, path: Path, options: Options) -> str:
    """Gives where it went, in words."""
    form, plan = targets.checked_form(path), view.assessment
    if options.grid and form != targets.CSV:
        raise InputError(
            Fault("It is for a `.csv` file. A workbook always has the grid.", "--grid")
        )
    if (options.first_day or options.last_day) and form not in (targets.PDF, targets.PNG):
        raise InputError(Fault("They are for `.pdf` and `.png`.", "--first-day and --last-day"))
    if options.reasons and (plan.data.kind is not SHIFTS or form not in _FOR_THE_WALL):
        cause = "It is for a `.pdf`, `.png` or `.xlsx` of the kind `shifts`."
        raise InputError(Fault(cause, "--reasons"))
    if form == targets.XLSX:
        from app.exports.workbook import plan_workbook

        write_files([(path, plan_workbook(view, options.title, options.reasons))])
    elif form in (targets.PDF, targets.PNG):
        from app.exports import printing

        whole = printing.printout(
            view, options.title, options.first_day, options.last_day, options.reasons
        )
        drawn = (
            printing.as_pdf(whole, options.title) if form == targets.PDF else printing.as_png(whole)
        )
        write_files([(path, drawn)])
    elif form == targets.ICS:
        from storage.exporters import calendars

        calendars.write_calendars(plan, path, options.identity)
        return f"{path}, and each person's to {calendars.folder_beside(path)}"
    elif options.grid:
        csv_tables.write_file(DayGrid.of(plan).rows(), path, options.separator)
    else:
        targets.export_roster(plan.exported, path, options.separator)
    return str(path)
