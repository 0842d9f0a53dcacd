"""Pinned rows of any kind's roster."""

import hashlib

from solvers.core.schema import PINNED
from solvers.core.sheet import Tables


def pins_digest(roster: Tables) -> str | None:
    """Equal for rosters with the same pins, None with none. A bound holds only given its pins."""
    pinned = sorted(
        (name, *cells)
        for name, sheet in roster.items()
        if any(sheet.columns.get(PINNED.name, ()))
        for is_pinned, *cells in zip(
            sheet.columns[PINNED.name],
            *(sheet.texts(column.name) for column in sheet.table.columns),
            strict=True,
        )
        if is_pinned
    )
    return hashlib.sha256(repr(pinned).encode()).hexdigest() if pinned else None
