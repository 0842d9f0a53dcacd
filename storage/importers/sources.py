"""Reading an instance or a roster from whatever holds it."""

from dataclasses import replace
from pathlib import Path

from solvers.core.dataset import Dataset
from solvers.core.errors import refuse
from solvers.core.sheet import Tables
from storage.files import exists, file_error
from storage.header import is_project
from storage.importers import delimited, smptsp, tables, workbook
from storage.importers.grid import Grid
from storage.project import Project
from storage.scenarios import Scenarios

IMPORTED_SUFFIXES = (*workbook.SUFFIXES, *delimited.SUFFIXES, smptsp.SUFFIX)


def read_dataset(path: Path) -> Dataset:
    """From a folder of CSV files, a workbook, a benchmark file or a project."""
    _require(path)
    if is_project(path):
        return sound_dataset(Project.open(path), None)
    if path.suffix.lower() == smptsp.SUFFIX and path.is_file():
        return smptsp.read_dataset(path)
    if is_one_table(path):
        raise file_error(path, "One CSV file is one table. Give the folder that holds them all.")
    notes: list[str] = []
    grids = _grids(path, notes, "a folder of CSV files, a workbook, a project or a `.dat` file")
    return tables.read_dataset(grids, str(path), notes)


def sound_dataset(project: Project, scenario: int | None) -> Dataset:
    """Rows that were typed in the window, and are still faulty, must not be passed over."""
    working = Scenarios(project).read(scenario)
    refuse(
        replace(fault, file=f"{project.path.name}, table {fault.file}")
        for faults in working.faults.values()
        for fault in faults
    )
    return working.data


def read_roster(path: Path, data: Dataset, notes: list[str]) -> Tables:
    """From a folder of CSV files, a workbook, or one CSV file of assignments."""
    _require(path)
    if is_one_table(path):
        grids = [Grid("assignments", path.name, delimited.grid_of(path, notes).read)]
    else:
        grids = _grids(path, notes, "a folder of CSV files, a workbook or one CSV file")
    return tables.read_roster(grids, str(path), data, notes)


def is_one_table(path: Path) -> bool:
    return path.suffix.lower() in delimited.SUFFIXES and path.is_file()


def _require(path: Path) -> None:
    if not exists(path):
        raise file_error(path, "There is no such file or folder.")


def _grids(path: Path, notes: list[str], expected: str) -> list[Grid]:
    if path.is_dir():
        return delimited.grids_in(path, notes)
    if path.suffix.lower() in workbook.SUFFIXES:
        return workbook.grids_in(path)
    raise file_error(path, f"This is not {expected}.")
