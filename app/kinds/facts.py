"""Facts that every kind's details include."""

from collections.abc import Sequence

from solvers.core.sheet import Sheet


def own_facts(sheet: Sheet, place: int) -> list[tuple[str, str]]:
    """The user's own columns of a table's row, such as a note or a phone number."""
    return [(name, sheet.columns[name][place] or "") for name in sheet.extra_columns]


def as_lines(items: Sequence[str], most: int = 4) -> str:
    shown = (
        items if len(items) <= most else [*items[: most - 1], f"and {len(items) - most + 1} more"]
    )
    return "\n".join(shown)
