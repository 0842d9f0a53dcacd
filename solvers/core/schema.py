"""Declarations of tables. They drive import, checks, storage, export and the data view."""

from collections.abc import Container, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from solvers.core.cells import DATE, FLAG, MOMENT, TEXT, ZONE, CellType, number
from solvers.core.clock import length_text
from solvers.core.labels import either, worded
from solvers.core.score import Term
from solvers.core.words import quoted

OWN = " (own)"  # It marks a user's own column or setting whose name is an official one.
_OWN_HELP = "Your own column. It is kept, and plays no part in planning."
_STEP = "Time step"
SLOT_SETTING = either("(slot_minutes)", f"(the setting `{_STEP}`)")


class Reference(NamedTuple):
    """Where a column's names come from. A loose one may also hold names that are not there.

    One that `narrows` its row would, if blank, make the row hold for every name.
    """

    table: str
    column: str
    loose: bool = False
    narrows: bool = False


@dataclass(frozen=True)
class Column:
    """A column or a setting. One that is `optional` may be missing, or blank for its default."""

    name: str
    type: CellType
    help: str
    optional: bool = False
    default: Any = None
    aliases: tuple[str, ...] = ()
    refers: Reference | None = None
    after: str | None = None  # The column of the same row that this one must exceed.
    not_before: str | None = None  # The same, where they may be equal.
    derived: bool = False  # An imported roster may leave it out, for its kind to fill in.
    usual: bool = False  # Though optional, it is always exported, and import asks if it is missed.
    instead: str | None = None  # The setting that says the same. One of the two is needed.
    label: str = ""  # What the window calls it, if not by its name. A unit comes last, in brackets.
    example: str = ""  # As a file would have it.
    most_hours: int = 0
    """If above 0, the window has these minutes as hours, and queries a bare number above this."""

    @property
    def title(self) -> str:
        return self.label or self.name.replace("_", " ").capitalize()

    def cite(self, bare: bool = False) -> str:
        """Its name as a piece of a message: see `labels`. A `bare` one has no backticks."""
        return either(self.name if bare else quoted(self.name), quoted(self.title.split(" (")[0]))

    def cite_value(self, value: Any, bare: bool = False) -> str:
        written = self.type.format(value) if bare else quoted(self.type.format(value))
        return either(written, length_text(value)) if self.most_hours else written


class Matrix(NamedTuple):
    """A table may come with one column's values as headers, and other columns' in the cells.

    Several share a cell as in `3/2`. With none, a cell is a mark that there is such a row.
    """

    across: str
    cells: tuple[str, ...] = ()


@dataclass(frozen=True)
class Table:
    """No two rows may agree in all the columns of `key`."""

    name: str
    help: str
    columns: tuple[Column, ...]
    optional: bool = False
    key: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    matrix: Matrix | None = None
    unless: tuple[str, ...] = ()  # Other tables, with any of which this one need not be given.
    label: str = ""  # What the window calls it, if not by its name.

    @property
    def title(self) -> str:
        return self.label or self.name.replace("_", " ").capitalize()

    def column(self, name: str) -> Column:
        """The declaration of a column; any other name is one of the user's own text columns."""
        declared = (column for column in self.columns if column.name == name)
        return next(declared, None) or Column(name, TEXT, _OWN_HELP, optional=True, label=name)

    @property
    def cited(self) -> str:
        """Its name as a piece of a message: see `labels`."""
        return either(self.name, quoted(self.title))

    def cite(self, column: str, bare: bool = False) -> str:
        return self.column(column).cite(bare)


def cite_setting(settings: Iterable[Column], key: str, bare: bool = False) -> str:
    return next(own for own in settings if own.name == key).cite(bare)


PERSON_ALIASES = (
    "name",
    "staff",
    "person",
    "worker",
    "employee_name",
    "staff_name",
    "employee_id",
    "who",
)
SKILL_ALIASES = ("skill", "skills", "role", "roles", "qualification", "qualifications")


def own_name(name: str, taken: Container[str] = ()) -> str:
    name += OWN
    return own_name(name, taken) if name in taken else name


def employee_column(help: str) -> Column:
    refers = Reference("employees", "employee")
    return Column(
        "employee", TEXT, help, aliases=PERSON_ALIASES, refers=refers, label="Person", example="Ada"
    )


def name_column(name: str, what: str, example: str, aliases: tuple[str, ...]) -> Column:
    help = f"What {what} is called in plans and in other tables. No two may be the same."
    return Column(name, TEXT, help, aliases=aliases, label="Name", example=example)


def weight_setting(term: Term, default: float, most: float = 1e9) -> Column:
    return Column(
        f"w_{term.name}",
        number(0, most),
        f"{term.meaning} The score counts that this many times.",
        optional=True,
        default=default,
        label=f"Weight: {term.title.removesuffix(' (points)')}",
        example=f"{2 * default or 1:g}",
    )


def slot_setting(type: CellType, help: str, default: int) -> Column:
    label = f"{_STEP} (minutes)"
    return Column("slot_minutes", type, help, True, default, label=label, example="15")


def interval_columns(what: str, derived: bool = False) -> tuple[Column, Column]:
    starts = ("start_time", "from", "begin", "starts", "time_from", "start_date")
    ends = ("end_time", "to", "finish", "ends", "until", "finish_time", "time_to", "end_date")
    return (
        Column(
            "start",
            MOMENT,
            f"When {what} starts.",
            aliases=starts,
            derived=derived,
            example="2027-04-05 08:00",
        ),
        Column(
            "end",
            MOMENT,
            f"When {what} ends.",
            aliases=ends,
            after="start",
            derived=derived,
            example="2027-04-05 16:30",
        ),
    )


SETTINGS = Table(
    "settings",
    worded(either("One row a setting.", "What holds throughout. A grey value is the usual one.")),
    (
        Column(
            "key",
            TEXT,
            "The setting's name.",
            aliases=("setting", "name", "parameter"),
            label="Setting",
        ),
        Column("value", TEXT, "Its value; blank for the default.", optional=True),
    ),
    optional=True,
    key=("key",),
)
TIMEZONE = Column(
    "timezone",
    ZONE,
    "Where the times are, so that a night on which clocks change has its true length.",
    optional=True,
    label="Time zone",
    example="Europe/London",
)
ABSENCE_COLUMNS = (
    employee_column("Who is away."),
    Column(
        "first_day",
        DATE,
        "The first day away.",
        aliases=("from", "start", "start_date", "from_date"),
        example="2027-04-05",
    ),
    Column(
        "last_day",
        DATE,
        "The last day away. For one day, it is the same as the first.",
        aliases=("to", "end", "until", "end_date", "to_date"),
        not_before="first_day",
        example="2027-04-09",
    ),
)
PINNED = Column(
    "pinned",
    FLAG,
    "A solver started from this roster keeps the row.",
    optional=True,
    default=False,
    aliases=("pin", "locked", "fixed"),
    example="yes",
)
