"""Words that every kind's details and suggestions use."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from solvers.core.sheet import Sheet
from solvers.core.words import listed


def own_facts(sheet: Sheet, place: int) -> list[tuple[str, str]]:
    """A row's cells in the user's own columns. One such as `max_nights` is no rule."""
    cells = ((name, sheet.columns[name][place]) for name in sheet.extra_columns)
    lines = [f"{name}: {cell}" for name, cell in cells if cell]
    return [("Notes", "\n".join([*lines, "(not used in planning)"]))] if lines else []


def as_lines(items: Sequence[str], most: int = 4) -> str:
    shown = (
        items if len(items) <= most else [*items[: most - 1], f"and {len(items) - most + 1} more"]
    )
    return "\n".join(shown)


def way_text(passed: Iterable[tuple[str, str | None]], giver: str | None) -> str:
    """`passed` is the work in the way, each with who gets it."""
    by_taker = defaultdict(list)
    for work, taker in passed:
        by_taker[taker].append(work)
    steps = [
        f"gives {listed(work, most=3)} to {taker}" if taker else f"drops {listed(work, most=3)}"
        for taker, work in by_taker.items()
    ]
    if giver and [*by_taker] == [giver]:
        return f"Swaps; {steps[0]}"
    return "; ".join(("Takes it", *steps))
