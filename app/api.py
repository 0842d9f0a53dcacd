"""Shiftwright's public Python interface. `docs/python.md` says which attributes are promised."""

import os
import threading
import warnings
from collections.abc import Mapping
from datetime import date
from pathlib import Path

from solvers.core import solving
from solvers.core.budget import Budget, cost_of_a_change
from solvers.core.cells import DATE
from solvers.core.conflict import ConflictRow
from solvers.core.dataset import Dataset
from solvers.core.errors import Fault, InputError
from solvers.core.freezing import day_to_freeze_before
from solvers.core.score import Score, Violation
from solvers.core.sheet import Tables
from solvers.core.solving import Result
from storage.exporters.targets import export_roster
from storage.importers import sources
from storage.importers.mapping import with_mappings
from storage.importers.reading import Reading
from storage.importers.settings import with_typed_settings
from storage.project import Project
from storage.succession import Predecessor

__all__ = [
    "ConflictRow",
    "Dataset",
    "Fault",
    "InputError",
    "Result",
    "Score",
    "Violation",
    "load",
    "load_roster",
    "next_period",
    "save_roster",
    "score",
    "solve",
]

_Path = str | os.PathLike[str]


def load(
    source: _Path,
    settings: Mapping[str, object] | None = None,
    *,
    dates: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    mapping: Mapping[str, str] | None = None,
) -> Dataset:
    """Read an instance from a folder of CSV files, a workbook, a project or a benchmark file."""
    data = sources.read_dataset(Path(source), _mapped(Reading(dates, decimal, encoding), mapping))
    return with_typed_settings(data, settings or {}, "settings")


def load_roster(
    data: Dataset,
    source: _Path,
    *,
    dates: str | None = None,
    encoding: str | None = None,
    mapping: Mapping[str, str] | None = None,
) -> Tables:
    """Read a roster for `data` from a folder of CSV files, a workbook or one CSV file."""
    notes: list[str] = []
    reading = _mapped(Reading(dates, None, encoding), mapping)
    roster = sources.read_roster(Path(source), data, notes, reading)
    assessment = data.assess(roster)
    for note in (*notes, *assessment.roster_warnings):
        warnings.warn(note, stacklevel=2)
    return assessment.exported


def solve(
    data: Dataset,
    *,
    method: str = "auto",
    seconds: float | None = None,
    iterations: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    parameters: Mapping[str, float] | None = None,
    start: Tables | None = None,
    stop: threading.Event | None = None,
    fewest_changes: bool = False,
    change_cost: float | None = None,
    freeze_before: date | str | None = None,
    refill: bool = False,
) -> Result:
    """Find a roster, keeping the pins of `start`. Setting `stop` returns the best so far."""
    checked_start = start and data.checked_roster(start)
    budget = Budget(
        seconds,
        iterations,
        threads,
        seed,
        parameters or {},
        cost_of_a_change(fewest_changes, change_cost, start is not None, refill),
        None if freeze_before is None else day_to_freeze_before(freeze_before, "freeze_before"),
        bool(refill),
    )
    return solving.solve(data, method, budget, checked_start, stop)


def score(data: Dataset, roster: Tables) -> Score:
    """Judge a roster by its kind's terms and hard rules."""
    return data.assess(data.checked_roster(roster)).score


def next_period(
    project: _Path,
    new: _Path,
    *,
    plan: str | None = None,
    last_day: date | str | None = None,
    refresh: bool = False,
) -> Dataset:
    """Make the project `new` for the period after a plan, or renew its history and balances.

    Returns its data, whose `notes` say what was carried over.
    """
    if refresh and last_day:
        raise InputError(Fault("A refresh keeps the period, so it takes no last day."))
    try:
        last = DATE.parse(str(last_day).removesuffix(" 00:00:00")) if last_day else None
    except ValueError:
        raise InputError(Fault(f"The last day must be {DATE.expected}, not {last_day}.")) from None
    earlier = Project.open(Path(project))
    before = Predecessor.of(earlier, None if plan is None else earlier.plan_named(plan))
    return before.refresh(Path(new)) if refresh else before.create(Path(new), last)


def save_roster(roster: Tables, target: _Path) -> None:
    """Write a roster as a folder of CSV files, or its assignments as one `.csv` file."""
    export_roster(roster, Path(target))


def _mapped(reading: Reading, mapping: Mapping[str, str] | None) -> Reading:
    pairs = (f"{given}={meant}" for given, meant in (mapping or {}).items())
    return with_mappings(reading, pairs, "mapping")
