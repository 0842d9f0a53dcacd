"""What someone can say about how their files are to be read."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Self

from solvers.core.errors import Fault, InputError
from solvers.core.words import listed, quoted
from storage.importers.encoding import check_encoding

DATE_ORDERS = ("dmy", "mdy")
DECIMAL_MARKS = ("point", "comma")
LEFT_OUT = ""  # As a table: the sheet is not read. As a column: it stays one of the user's own.


@dataclass(frozen=True)
class Reading:
    """What is None is worked out from the files. Names of sheets and headers are `plain`."""

    dates: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    kind: str | None = None
    tables: Mapping[str, str] = field(default_factory=dict)  # By sheet.
    columns: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # By table and header.
    is_typed: bool = field(default=False, compare=False)  # Its mappings are for these very files.

    def __post_init__(self) -> None:
        for name, value, choices in (
            ("dates", self.dates, DATE_ORDERS),
            ("decimal", self.decimal, DECIMAL_MARKS),
        ):
            if value not in (None, *choices):
                raise InputError(
                    Fault(
                        f"{name} must be {listed(map(quoted, choices), 'or')}, not {quoted(value)}."
                    )
                )
        if self.encoding:
            check_encoding(self.encoding)

    @classmethod
    def from_json(cls, text: str | None) -> Self:
        """What was remembered is only a convenience, so what cannot be read is forgotten."""
        try:
            return cls(**json.loads(text or "{}"))
        except (InputError, TypeError, ValueError):
            return cls()

    def as_json(self) -> str:
        return json.dumps({name: own for name, own in asdict(self).items() if name != "is_typed"})

    def over(self, other: "Reading") -> "Reading":
        """These choices, and the other's where there are none."""
        columns = {
            table: {**other.columns.get(table, {}), **self.columns.get(table, {})}
            for table in {*self.columns, *other.columns}
        }
        return Reading(
            self.dates or other.dates,
            self.decimal or other.decimal,
            self.encoding or other.encoding,
            self.kind or other.kind,
            {**other.tables, **self.tables},
            columns,
            self.is_typed,
        )


AS_FOUND = Reading()
