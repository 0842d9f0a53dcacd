"""The short names by which a grid shows shift types."""

from collections.abc import Iterator, Sequence
from itertools import count

from solvers.shifts.model import Rule

_LONGEST_NAME_AS_A_CODE = 3


def codes_of(types: Sequence[Rule]) -> list[str]:
    """No two are alike. A type with no code, or with another's, gets one from its name."""
    names = {own.name.casefold(): number for number, own in enumerate(types)}
    codes: dict[int, str] = {}

    def is_free(code: str, number: int) -> bool:
        taken = {own.casefold() for own in codes.values()}
        return code.casefold() not in taken and names.get(code.casefold(), number) == number

    for number, own in enumerate(types):
        if own.code and own.code not in codes.values() and _is_unclaimed(own, types):
            codes[number] = own.code
    for number, own in enumerate(types):
        if number not in codes:
            codes[number] = next(code for code in short_forms(own.name) if is_free(code, number))
    return [codes[number] for number in range(len(types))]


def _is_unclaimed(type: Rule, types: Sequence[Rule]) -> bool:
    return all(other is type or other.name != type.code for other in types)


def short_forms(name: str) -> Iterator[str]:
    """`Long day` gives `LD`, then `L`, `Lo` and so on."""
    words = name.replace("_", " ").split() or [name]
    if len(name) <= _LONGEST_NAME_AS_A_CODE and not (name.isalpha() and name.istitle()):
        yield name
    if 1 < len(words) <= _LONGEST_NAME_AS_A_CODE:
        yield "".join(word if word.isdigit() else word[0].upper() for word in words)
    yield from (name[:length].capitalize().strip() for length in range(1, len(name) + 1))
    yield from (f"{name[0].upper()}{number}" for number in count(2))


def has_one_shape(type: Rule) -> bool:
    """Whether its code alone tells a shift's times."""
    return len({*type.starts}) == len({*type.lengths}) == 1
