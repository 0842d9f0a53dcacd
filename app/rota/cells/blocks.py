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
    # The writer would quote a lone empty cell, and a spreadsheet would show the quotes.
    for row in ([*map(guarded, row)] for row in rows):
        _ = writer.writerow(row) if row != [""] else text.write("\n")
    return text.getvalue()


def block_in(text: str) -> Block:
    """Its rows are all as long."""
    try:
        rows = [
            [*map(unguarded, row)] or [""]
            for row in csv.reader(io.StringIO(text, newline=""), "excel-tab")
        ]
    except csv.Error as error:
        raise InputError(Fault(f"That is not a block of cells: {error}.")) from None
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]
