"""Figures that describe an instance, whatever its plans."""

import threading
from importlib import import_module
from typing import NamedTuple

from solvers.core.dataset import Dataset
from solvers.core.labels import either, worded
from solvers.core.method import Method


class Indicator(NamedTuple):
    name: str
    label: str
    value: float
    unit: str
    help: str

    @property
    def text(self) -> str:
        return f"{self.value:{',.0f' if abs(self.value) >= 1000 else '.3g'}}{self.unit}"


def methods_for_indicators(data: Dataset) -> list[Method]:
    """Those that the kind's own need to have compiled."""
    return import_module(data.kind.hardness).methods(data) if data.kind.hardness else []


def indicators(data: Dataset, stop: threading.Event | None = None) -> list[Indicator]:
    """The size of each table that has rows, and then the kind's own. Those can take seconds."""
    sizes = [
        Indicator(
            table.name,
            worded(either(table.name.replace("_", " ").capitalize(), table.title)),
            rows,
            "",
            table.help,
        )
        for table in data.kind.tables
        if (rows := len(data.tables[table.name]))
    ]
    own = import_module(data.kind.hardness).indicators(data, stop) if data.kind.hardness else ()
    return [*sizes, *own]
