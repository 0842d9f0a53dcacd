"""Every kind's tables, written in the ways that people write them, give the same instance."""

import csv
import io
from datetime import date, datetime, timedelta
from functools import cache

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from app import api
from resources import SAMPLES
from solvers.core.cells import WEEKDAY_NAMES
from storage.exporters.csv_tables import used_columns
from tests.cases import CASES, contents, each_kind
from tests.support import dataset

ORIGIN = datetime(1899, 12, 30)
DATES = {
    "%Y-%m-%d": None, "%Y/%m/%d": None, "%d.%m.%Y": None, "%d %b %Y": None, "%B %d, %Y": None,
    "%a %d-%b-%y": None, "%d/%m/%Y": "dmy", "%d-%m-%y": "dmy", "%m/%d/%y": "mdy",
}  # fmt: skip
TIMES = ("%H:%M", "%H:%M:%S", "%I:%M %p", "%I:%M%p", "%H%M", "%Hh%M")
HEADERS = (
    str,
    str.upper,
    lambda n: n.replace("_", " ").title(),
    lambda n: f" {n.title().replace('_', '')} ",
)


class Habits:
    """One person's way of saving tables, drawn at random."""

    def __init__(self, chance):
        self.chance, one = chance, chance.choice
        self.date, self.time, self.header = one([*DATES]), one(TIMES), one(HEADERS)
        self.separator, self.comma = one([(",", False), ("\t", False), (";", True), (";", False)])
        self.encoding = one(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac_roman"])
        self.flags = one([("no", "yes"), ("N", "Y"), ("FALSE", "TRUE"), ("0", "x")])
        self.joint = one([";", ", ", "|"])
        self.serials, self.apart, self.native = (chance.random() < 0.25 for _ in range(3))

    def cell(self, type, value):
        if isinstance(value, date) and type.name != "week":
            if self.native:
                return value
            if self.serials:
                days = (datetime.fromisoformat(str(value)) - ORIGIN) / timedelta(1)
                return self.number(f"{days:.10g}")
            return (
                f"{value:{self.date} {self.time}}"
                if type.name == "moment"
                else f"{value:{self.date}}"
            )
        match type.name:
            case _ if value is None:
                return ""
            case "time":
                return f"{ORIGIN + timedelta(minutes=value):{self.time}}"
            case "whole" | "number":
                return (
                    value
                    if self.native
                    else self.number(f"{value:,}" if value % 1 else f"{value:,.1f}")
                )
            case "flag":
                return self.flags[value]
            case "list":
                return self.joint.join(value)
            case "weekdays" if len(value) > 2 and value[-1] - value[0] == len(value) - 1:
                return f"{WEEKDAY_NAMES[value[0]]} - {WEEKDAY_NAMES[value[-1]].lower()}"
        return type.format(value)

    def number(self, text):
        return text.translate(str.maketrans(",.", ".,")) if self.comma else text

    def rows(self, data, sheet):
        columns = {
            n: [self.cell(sheet.table.column(n).type, v) for v in sheet.columns[n]]
            for n in used_columns(sheet)
        }
        if sheet.table.name == "settings":
            types = {setting.name: setting.type for setting in data.kind.settings}
            pairs = sheet.records("key", "value")
            columns["value"] = [
                self.cell(types[k], data.settings[k]) if k in types else v for _, k, v in pairs
            ]
        spans = [*sheet.records("start", "end")] if "start" in columns else ()
        if self.apart and spans and all(end - start <= timedelta(1) for _, start, end in spans):
            columns["date"] = [f"{start:{self.date}}" for _, start, _ in spans]
            columns |= {
                edge: [f"{span[place]:{self.time}}" for span in spans]
                for place, edge in ((1, "start"), (2, "end"))
            }
        names = self.chance.sample([*columns], len(columns))
        extras = [name for name in names if name in sheet.extra_columns]
        header = [name if name in extras else self.header(name) for name in names]
        title = self.chance.choice(
            [[], [[sheet.table.name.title()], []], [["Key:", "x is yes"], [""] * 3]]
        )
        body = [*zip(*(columns[name] for name in names), strict=True)]
        return [
            *title,
            *(["", *row] for row in (header, *body)),
            *[[""] * 4] * self.chance.choice((0, 2000)),
        ]

    def save(self, data, folder):
        tables = {name: self.rows(data, sheet) for name, sheet in data.tables.items() if len(sheet)}
        if self.native:
            with xlsxwriter.Workbook(
                folder / "Book.XLSX", {"default_date_format": "d/m/yy hh:mm"}
            ) as book:
                for name, rows in tables.items():
                    sheet = book.add_worksheet(self.header(name).strip())
                    for number, row in enumerate(rows):
                        sheet.write_row(number, 0, row)
            return folder / "Book.XLSX"
        for name, rows in tables.items():
            text = io.StringIO()
            csv.writer(
                text,
                delimiter=self.separator,
                lineterminator=self.chance.choice(("\n", "\r\n", "\r")),
            ).writerows(rows)
            (folder / f"{self.header(name).strip()}.csv").write_bytes(
                text.getvalue().encode(self.encoding)
            )
        return folder


@cache
def instances(kind):
    return dataset(CASES[kind][0]), api.load(next(s.folder for s in SAMPLES if s.kind == kind))


@each_kind
@settings(max_examples=50)
@given(st.randoms(use_true_random=True))
def test_any_mix_of_habits_is_read_rightly_or_asks_about_the_order_of_dates(
    tmp_path_factory, kind, chance
):
    data, habits = chance.choice(instances(kind)), Habits(chance)
    path = habits.save(data, tmp_path_factory.mktemp("variant"))
    try:
        found = api.load(path)
    except api.InputError as error:
        found = api.load(path, dates=DATES[habits.date])
        assert ["--dates" in fault.cause for fault in error.faults] == [True]  # noqa: PT017
    assert found.settings == data.settings
    assert contents(found.tables) | {"settings": 0} == contents(data.tables) | {"settings": 0}


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("Zoë Müller;José;Françoise", "cp1252"),
        ("Zoë Müller;José;Françoise", "mac_roman"),
        ("Łukasz Wójcik;Paweł;Małgorzata", "cp1250"),
        ("Иван Петров;Ольга Смирнова;Дмитрий", "cp1251"),
        ("山田 太郎;佐藤 花子;鈴木 さくら;たなか ひろし", "cp932"),
    ],
)
def test_a_code_page_is_recognised_and_the_guess_is_said(ramp, names, encoding):
    rows = "".join(f"{name},ramp\n" for name in names.split(";"))
    (ramp / "employees.csv").write_bytes(f"employee,skills\n{rows}".encode(encoding))
    (ramp / "availability.csv").unlink()
    data = api.load(ramp)
    assert (data.instance.employees, "--encoding" in data.notes[0]) == (
        tuple(names.split(";")),
        True,
    )
    assert api.load(ramp, encoding=encoding).notes == ()
