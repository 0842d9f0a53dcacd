"""Finding a method, preset or parameter by the name that a user gave."""

from collections.abc import Mapping
from typing import TypeVar

from solvers.core.errors import Fault, InputError
from solvers.core.words import listed, quoted

ItemT = TypeVar("ItemT")


def look_up(owner: str, noun: str, name: str, offered: Mapping[str, ItemT]) -> ItemT:
    if name not in offered:
        advice = f"use {listed(map(quoted, offered), 'or')}" if offered else "it has none"
        raise InputError(Fault(f"{quoted(owner)} has no {noun} {quoted(name)}; {advice}."))
    return offered[name]
