"""Input that cannot be used, and where it is."""

from collections.abc import Iterable
from dataclasses import dataclass

from solvers.core.labels import marked, worded

MOST_FAULTS_SHOWN = 50


@dataclass(frozen=True)
class Fault:
    """One cause, with as much of its place as is known. Rows count as a spreadsheet's do."""

    cause: str
    file: str | None = None
    row: int | None = None
    column: str | None = None
    option: str | None = None  # What would settle it, where the input has two meanings.

    def __post_init__(self) -> None:
        object.__setattr__(self, "cause", worded(self.cause))

    def __str__(self) -> str:
        row = None if self.row is None else f"row {self.row}"
        column = None if self.column is None else f"column {marked(self.column)}"
        place = ", ".join(marked(part) for part in (self.file, row, column) if part)
        return worded(f"{place}: {marked(self.cause)}") if place else self.cause


class InputError(Exception):
    """The input cannot be used. Whatever raised this has changed nothing."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        lines = [marked(str(fault)) for fault in self.faults[:MOST_FAULTS_SHOWN]]
        if len(self.faults) > len(lines):
            lines.append(f"... and {len(self.faults) - len(lines):,} more.")
        return worded("\n".join(lines))


def refuse(faults: Iterable[Fault]) -> None:
    """Raise all the faults together, in reading order, if there are any."""
    ordered = sorted(faults, key=lambda fault: (fault.file or "", fault.row or 0))
    if ordered:
        raise InputError(*ordered)
