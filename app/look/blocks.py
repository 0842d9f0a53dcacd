"""Blocks of cells as text, to and from a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Sequence

from solvers.core.errors import Fault, InputError
from storage.formulas import guarded, unguarded

Block = Sequence[Sequence[str]]


def block_text(rows: Iterable[Iterable[str]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, "excel-tab", lineterminator="\n")
    for row in ([*map(guarded, row)] for row in rows):
        if row == [""]:  # The writer would put a lone empty cell in quotes.
            text.write("\n")
        else:
            writer.writerow(row)
    return text.getvalue()


def rows_in(text: str) -> list[list[str]]:
    try:
        rows = csv.reader(io.StringIO(text, newline=""), "excel-tab")
        return [[*map(unguarded, row)] or [""] for row in rows]
    except csv.Error as error:
        raise InputError(Fault(f"That is not a table ({error}).")) from None


def block_in(text: str) -> Block:
    """Its rows are all as long."""
    rows = rows_in(text)
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]
