"""The `.dat` files of the shift minimisation personnel task scheduling benchmarks."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from solvers.core.checks import LONGEST_PERIOD
from solvers.core.clock import DAY, to_moment
from solvers.core.dataset import Dataset
from solvers.core.errors import Fault, InputError, refuse
from solvers.core.sheet import Sheet
from solvers.core.words import quoted
from solvers.tasks.kind import TASKS
from solvers.tasks.tables import EMPLOYEES, QUALIFICATIONS
from solvers.tasks.tables import TASKS as TASKS_TABLE
from storage.importers.encoding import read_text

SUFFIX = ".dat"
UNHELD_SKILL = "not listed for anyone"
_LAST_MINUTE = LONGEST_PERIOD.days * DAY

Line = tuple[int, str]


def read_dataset(path: Path) -> Dataset:
    notes: list[str] = []
    stripped = (line.partition("#")[0].strip() for line in read_text(path, notes).splitlines())
    reader = _Reader(path.name, [(number, text) for number, text in enumerate(stripped, 1) if text])
    if reader.count("Type") != 1:
        raise reader.error("Only `Type = 1` is known.")
    jobs = reader.section("Jobs")
    staff = reader.section("Qualifications")
    reader.expect_end()

    tasks = {str(task): reader.interval(line) for task, line in enumerate(jobs)}
    names = dict(zip(tasks, tasks, strict=True))
    able = {str(employee): reader.tasks_in(line, names) for employee, line in enumerate(staff)}
    refuse(reader.faults)

    # In the tables a task that nobody is listed for is open to all, so it needs a skill instead.
    listed = set().union(*able.values())
    task_columns: dict[str, list[object]] = {
        "task": list(tasks),
        "start": [to_moment(start) for start, _ in tasks.values()],
        "end": [to_moment(end) for _, end in tasks.values()],
        "skills": [None if task in listed else (UNHELD_SKILL,) for task in tasks],
    }
    pairs = {
        "employee": [employee for employee, own in able.items() for _ in own],
        "task": [task for own in able.values() for task in own],
    }
    sheets = (
        Sheet.from_columns(EMPLOYEES, {"employee": list(able)}, source=path.name),
        Sheet.from_columns(TASKS_TABLE, task_columns, source=path.name),
        Sheet.from_columns(QUALIFICATIONS, pairs, source=path.name),
    )
    dataset = Dataset.checked(TASKS, {sheet.table.name: sheet for sheet in sheets})
    return replace(dataset, notes=tuple(notes))


class _Reader:
    """A fault in the file's outline raises at once; faults in single lines collect."""

    def __init__(self, source: str, lines: list[Line]) -> None:
        self.faults: list[Fault] = []
        self._source, self._number = source, 1
        self._lines: Iterator[Line] = iter(lines)

    def error(self, cause: str) -> InputError:
        return InputError(Fault(cause, self._source, self._number))

    def count(self, title: str) -> int:
        text = self._next(f"`{title} = ...`")
        if not (found := re.fullmatch(rf"{title}\s*=\s*([0-9]{{1,9}})", text, re.IGNORECASE)):
            raise self.error(f"Found {quoted(text)}; expected `{title} = ...`.")
        return int(found[1])

    def section(self, title: str) -> list[Line]:
        count, lines = self.count(title), list[Line]()
        while len(lines) < count:
            text = self._next(f"{count:,} lines of {title}, but there are {len(lines):,}")
            if "=" in text:
                raise self.error(f"{title} should have {count:,} lines, but has {len(lines):,}.")
            lines.append((self._number, text))
        return lines

    def expect_end(self) -> None:
        self._number, text = next(self._lines, (self._number, ""))
        if text:
            raise self.error(f"Found {quoted(text)} after the last line of Qualifications.")

    def interval(self, line: Line) -> tuple[int, int]:
        found = re.fullmatch(r"([0-9]{1,9})\s+([0-9]{1,9})", line[1])
        start, end = map(int, found.groups()) if found else (0, 0)
        if not start < end <= _LAST_MINUTE:
            expected = f"a start and a later end, in minutes up to {_LAST_MINUTE:,}"
            self._fault(line, f"Found {quoted(line[1])}; expected {expected}.")
        return start, end

    def tasks_in(self, line: Line, names: dict[str, str]) -> list[str]:
        count, colon, rest = line[1].partition(":")
        words = rest.split()
        if not colon or count.strip() != str(len(words)):
            self._fault(line, f"Expected `{len(words)}:` before its tasks, not {quoted(count)}.")
        try:
            return list(map(names.__getitem__, words))  # One string a task, not one a mention.
        except KeyError as error:
            self._fault(line, f"{quoted(error.args[0])} is not a task from 0 to {len(names) - 1}.")
            return []

    def _next(self, expected: str) -> str:
        self._number, text = next(self._lines, (self._number, ""))
        if not text:
            raise self.error(f"The file ends here; expected {expected}.")
        return text

    def _fault(self, line: Line, cause: str) -> None:
        self.faults.append(Fault(cause, self._source, line[0]))
