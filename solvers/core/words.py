"""Small pieces of the sentences that planners read."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches

from solvers.core.labels import labelled

LONGEST_QUOTE = 60


def quoted(text: object) -> str:
    shown = " ".join(str(text).split())
    return f"`{shown}`" if len(shown) <= LONGEST_QUOTE else f"`{shown[:LONGEST_QUOTE]}...`"


def named(noun: str, name: str) -> str:
    """A name that is only a number reads badly alone, so it gets its noun."""
    return f"{noun} {name}" if name.isdigit() else name


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def people(count: int) -> str:
    return counted(count, "person", "people")


def listed(items: Iterable[str], joint: str = "and", most: int = 6) -> str:
    """`a, b and c`, cut short with a count where there are many."""
    names = list(items)
    if len(names) > most:
        names[most - 1 :] = [f"{len(names) - most + 1:,} more"]
    return f" {joint} ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def figure(value: float, signed: bool = False, decimals: int = 2) -> str:
    """A number with thousands marked and at most so many decimals."""
    rounded = round(value, decimals) + 0.0  # Adding zero turns -0.0 into 0.0.
    text = f"{rounded:{'+' if signed and rounded else ''},.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def measure_texts(measures: Mapping[str, float]) -> list[str]:
    return [
        f"{name.replace('_', ' ').capitalize()} {figure(value, decimals=3)}"
        for name, value in measures.items()
    ]


def closest(text: str, known: Iterable[str], likeness: float = 0.7) -> str | None:
    by_folded = {name.casefold(): name for name in known}
    matches = get_close_matches(text.casefold(), by_folded, n=1, cutoff=likeness)
    return by_folded[matches[0]] if matches else None


def did_you_mean(text: str, known: Iterable[str]) -> str:
    """A sentence to append, with its leading space, or nothing."""
    match = closest(text, known)
    return f" Did you mean {quoted(match)}?" if match else ""


def for_people(message: str) -> str:
    """As the window has it: with quotes, and with labels for tables and columns."""
    return with_quotes(labelled(message))


def with_quotes(message: str) -> str:
    """Messages mark names with backticks, which suit only a terminal."""
    pieces = message.split("`")
    if len(pieces) % 2 == 0:
        return message
    return "".join(f"“{piece}”" if place % 2 else piece for place, piece in enumerate(pieces))
