"""The most that is read. Each is checked before the work that it would make too long."""

from pathlib import Path

from storage.files import explained, file_error

MOST_FILE_BYTES = 200_000_000
MOST_UNPACKED_BYTES = 300_000_000
MOST_ROWS = 5_000_000
MOST_CELLS = 30_000_000
MOST_SHEETS = 500


def read_bytes(path: Path) -> bytes:
    with explained(path, "read"):
        if not path.is_file():  # A pipe or a device might never end.
            raise file_error(path, "This is not an ordinary file.")
        require(path, "A file", path.stat().st_size, MOST_FILE_BYTES, "bytes")
        return path.read_bytes()


def require(
    source: Path | str, what: str, count: int, most: int, unit: str, advice: str = ""
) -> None:
    if count > most:
        cause = f"{what} may have at most {most:,} {unit}, and this has {count:,}. {advice}"
        raise file_error(source, cause.strip())


def require_extent(source: str, rows: int, columns: int) -> None:
    require(source, "A table", rows, MOST_ROWS, "rows")
    advice = f"It reaches to row {rows:,} and column {columns:,}; is there a stray cell?"
    require(source, "A table", rows * columns, MOST_CELLS, "cells", advice)
