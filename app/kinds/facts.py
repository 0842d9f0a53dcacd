"""Facts that every kind's details include."""

from solvers.core.sheet import Sheet


def own_facts(sheet: Sheet, place: int) -> list[tuple[str, str]]:
    """The user's own columns of a table's row, such as a note or a phone number."""
    return [(name, sheet.columns[name][place] or "") for name in sheet.extra_columns]
