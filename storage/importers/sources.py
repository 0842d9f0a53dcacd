"""Reading an instance or a roster from whatever holds it."""

from dataclasses import replace
from pathlib import Path

from solvers.core.dataset import Dataset
from solvers.core.errors import refuse
from solvers.core.sheet import Tables
from storage.files import exists, file_error
from storage.header import is_project
from storage.importers import curtois_qu, delimited, inrc2, smptsp, workbook
from storage.importers.reading import AS_FOUND, Reading
from storage.importers.tables import Import
from storage.own_names import displaced
from storage.project import Project
from storage.scenarios import Scenarios

_BENCHMARKS = {smptsp.SUFFIX: smptsp.read_dataset, curtois_qu.SUFFIX: curtois_qu.read_dataset}
IMPORTED_SUFFIXES = (*workbook.SUFFIXES, *delimited.SUFFIXES, *_BENCHMARKS)


def read_dataset(path: Path, reading: Reading = AS_FOUND) -> Dataset:
    """From a folder of CSV files, a workbook, a benchmark file or a project."""
    if inrc2.is_instance(path):
        return inrc2.read_dataset(path)
    _require(path)
    if is_project(path):
        return sound_dataset(Project.open(path), None)
    if is_benchmark(path):
        return _BENCHMARKS[path.suffix.lower()](path)
    if is_one_table(path):
        raise file_error(path, "One CSV file is one table. Give the folder that holds them all.")
    return import_of(
        path, reading, "a folder of CSV files, a workbook, a project or a benchmark file"
    ).dataset()


def read_with_any_roster(path: Path, reading: Reading) -> tuple[Dataset, Tables | None]:
    if not has_grids(path):
        return read_dataset(path, reading), None
    return import_of(path, reading).dataset_with_any_roster()


def has_grids(path: Path) -> bool:
    is_container = exists(path) and (path.is_dir() or path.suffix.lower() in workbook.SUFFIXES)
    return is_container and not inrc2.is_instance(path)


def sound_dataset(project: Project, scenario: int | None) -> Dataset:
    """Rows that were typed in the window, and are still faulty, must not be passed over."""
    working = Scenarios(project).read(scenario)
    refuse(
        replace(fault, file=f"{project.path.name}, table {fault.file}")
        for faults in working.faults.values()
        for fault in faults
    )
    return replace(working.data, notes=tuple(displaced(working.data)))


def read_roster(path: Path, data: Dataset, notes: list[str], reading: Reading = AS_FOUND) -> Tables:
    """From a folder of CSV files, a workbook, or one CSV file."""
    attempt = import_of(path, reading)
    roster = attempt.roster(data)
    notes += dict.fromkeys(attempt.notes)
    return roster


def import_of(
    path: Path, reading: Reading, expected: str = "a folder of CSV files, a workbook or a CSV file"
) -> Import:
    _require(path)
    notes: list[str] = []
    if is_one_table(path):
        grids = [replace(delimited.grid_of(path, notes, reading.encoding), name="assignments")]
    elif path.is_dir():
        grids = delimited.grids_in(path, notes, reading.encoding)
    elif path.suffix.lower() in workbook.SUFFIXES:
        grids = workbook.grids_in(path)
    else:
        raise file_error(path, f"This is not {expected}.")
    return Import(grids, str(path), reading, notes)


def is_benchmark(path: Path) -> bool:
    return path.suffix.lower() in _BENCHMARKS and path.is_file()


def is_one_table(path: Path) -> bool:
    return path.suffix.lower() in delimited.SUFFIXES and path.is_file()


def _require(path: Path) -> None:
    if not exists(path):
        raise file_error(path, "There is no such file or folder.")
