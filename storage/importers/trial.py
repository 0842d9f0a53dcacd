"""Trying an import, so that its faults can be shown instead of raised."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from solvers.core.dataset import Dataset
from solvers.core.errors import Fault, InputError
from storage.importers import sources
from storage.importers.reading import Reading
from storage.importers.tables import Import


@dataclass(frozen=True)
class Trial:
    """An import that has been tried, and has changed nothing yet."""

    path: Path
    read: Callable[[Import], Any]
    attempt: Import
    found: Any = None
    faults: tuple[Fault, ...] = ()

    @property
    def data(self) -> Dataset | None:
        """The instance that was read, alone or with a roster."""
        first = self.found[0] if isinstance(self.found, tuple) else self.found
        return first if isinstance(first, Dataset) else None

    @classmethod
    def of(cls, path: Path, reading: Reading, read: Callable[[Import], Any]) -> "Trial":
        attempt = sources.import_of(path, reading)
        try:
            return cls(path, read, attempt, read(attempt))
        except InputError as error:
            return cls(path, read, attempt, None, error.faults)
