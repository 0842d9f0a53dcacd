"""The wall's page as a sheet to edit and print.

Colours and headcounts follow what is typed. A figure that no formula can work out shows `?` once
its row or column is changed, so that it is never wrong.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from app.exports.wall import BROKEN, MUST, WISH, Wall
from app.look.colours import is_dark
from app.rota.headcounts import HOURS_SHORT
from solvers.core.diary import AWAY
from solvers.shifts.scoring.stated import Staffing, rulebook
from storage.exporters import as_exported
from storage.exporters.as_exported import AS_EXPORTED, HINT, NAME, ON_DUTY, ROTA
from storage.exporters.day_grid import DayGrid
from storage.exporters.workbook import FIRST_TRUE_DATE, Book

Look = dict[str, object]

_TITLE, _MONTHS, _WEEKDAYS, _DATES = range(4)  # Rows.
_INK, _FAINT, _RULE, _ALARM, _WHITE = "#10151f", "#555d6b", "#c5cad3", "#b3201f", "#ffffff"
_WEEKEND, _WEEKEND_HEAD, _HEADING, _AWAY = "#eceef2", "#d3d7df", "#dfe3ea", "#c9ced8"
_CELL: Look = {"border": 1, "border_color": _RULE, "valign": "vcenter"}
_MUST: Look = {"bg_color": _ALARM, "font_color": _WHITE, "bold": True}
_WISH: Look = {"font_color": _ALARM, "bold": True, "border": 1, "border_color": _ALARM}
_BROKEN: Look = {"border": 5, "border_color": _ALARM}
_NOT_EMPLOYED = "–"
_OUTDATED = "A figure that your changes have outdated shows as ?. Rules are checked on import."
_LONGEST_LITERAL = 100  # Excel allows 255 characters of text in a formula.
_PAGE_CHARACTERS, _LEAST_PAGE_CHARACTERS = 235, 130  # Across, at the smallest and the full size.
_PAGE_ROWS, _TOTAL_WIDTH = 56, 9
_POINTS_DOWN_A_CHARACTER_ACROSS = 3.9  # On a landscape page.


class _Mark(NamedTuple):
    """When a headcount is marked. Musts sort first."""

    is_wish: bool
    test: str
    value: str


def add_wall(book: Book, wall: Wall, grid: DayGrid) -> None:
    """After the other sheets, which so keep their places for programs that read them."""
    _WallSheet(book, wall).fill(grid)


class _WallSheet:
    def __init__(self, book: Book, wall: Wall) -> None:
        self._book, self._wall, self._month = book, wall, wall.month
        self._sheet = book.add_sheet(ROTA)
        self._write = partial(book.write, self._sheet)
        self._days = len(wall.days)
        self._last = self._days + len(wall.totals)  # Column.
        self._names = {employee.name.casefold() for employee in wall.instance.employees}
        self._types = {
            own.casefold() for own in (*wall.month.codes, *(t.name for t in wall.instance.rules))
        }
        self._rows: dict[int, int] = {}  # By person, as the next is.
        self._texts: dict[int, list[str]] = {}
        self._labels: set[str] = set()

    def fill(self, grid: DayGrid) -> None:
        self._add_header()
        row = _DATES + 1
        for title, people in self._month.sections:
            row += self._add_heading(row, title)
            for person in people:
                self._add_person(row, person)
                row += 1
        self._add_heading(row, ON_DUTY)
        self._colour_as_typed()
        self._add_counts(row)
        end = self._add_key(row + len(self._wall.counted_rows) + 2)
        for place, text in enumerate((HINT, _OUTDATED), end + 1):
            self._write(place, 0, text, font_color=_FAINT, italic=True)
        self._set_up_page(end)
        self._add_copy(grid)

    def _add_header(self) -> None:
        wall, write = self._wall, self._write
        write(_TITLE, 0, self._month.title, bold=True, font_size=20, valign="vcenter")
        write(_TITLE, self._last, wall.name, font_size=13, font_color=_FAINT, align="right")
        if wall.warning:
            write(_MONTHS, 0, f"{wall.warning}, as exported", bold=True, font_color=_ALARM)
        under: Look = {"bold": True, "bottom": 2}
        write(_DATES, 0, NAME, **under)
        has_months = self._month.date(wall.days[-1]).replace(day=1) > self._month.first_day
        for day in wall.days:
            date, look = self._month.date(day), self._edge(day) | {"align": "center"}
            if day in self._month.holidays:
                look |= {"bg_color": _INK, "font_color": _WHITE}
            elif wall.is_weekend(day):
                look |= {"bg_color": _WEEKEND_HEAD}
            if has_months and (date.day == 1 or not (day or wall.warning)):
                write(_MONTHS, day + 1, f"{date:%b}", bold=True)
            write(_WEEKDAYS, day + 1, f"{date:%a}"[:2], **look, font_size=9)
            shown = date if date >= FIRST_TRUE_DATE else str(date)
            write(_DATES, day + 1, shown, **look, **under, num_format="d")
        for place, total in enumerate(wall.totals, self._days + 1):
            write(_DATES, place, total.title, **under, align="center", font_size=9)

    def _edge(self, day: int) -> Look:
        """A darker line parts the weeks."""
        is_first = not (day and self._wall.instance.weekday(day))
        return {"left": 1, "left_color": _FAINT if is_first else _RULE}

    def _paper(self, day: int) -> str:
        return _WEEKEND if self._wall.is_weekend(day) or day in self._month.holidays else _WHITE

    def _day_look(self, day: int) -> Look:
        return _CELL | self._edge(day) | {"align": "center", "bg_color": self._paper(day)}

    def _add_heading(self, row: int, title: str) -> int:
        """Gives the rows that it took. An import must not take it for a person, or for the end."""
        is_end = len(self._rows) == len(self._wall.work)
        while title.casefold() in self._names:
            title += ":"
        if title.rstrip(":") == ON_DUTY and not is_end:
            title += " (group)"
        for place in range(self._last + 1) if title else ():
            look: Look = {"bg_color": _HEADING, "bold": True, "top": 1 + is_end}
            self._write(row, place, "" if place else title, **look, valign="vcenter")
        return int(bool(title))

    def _add_person(self, row: int, person: int) -> None:
        wall, month = self._wall, self._month
        look = _CELL | _BROKEN if month.problems_of(person) else _CELL
        self._write(row, 0, month.name(person), **look, bold=True, shrink=True)
        away = {day: label for days, label in wall.bands(person, wall.days) for day in days}
        self._rows[person], self._texts[person] = row, []
        for day in wall.days:
            # As text, so that a spreadsheet does not take a typed `9-5` for a date.
            look = self._day_look(day) | {"num_format": "@", "shrink": True}
            if text := wall.text(person, day):
                look |= _coloured(wall.fill(wall.work[person][day][0].rule))
                look |= {"bold": "–" not in text}
                if month.cells(person)[day].is_broken:
                    look |= _BROKEN | {"left": 5, "left_color": _ALARM}
            elif text := away.get(day, ""):
                text = AWAY * (text.casefold() in self._types) + text
                look |= _coloured(_AWAY) | {"font_size": 9}
                if away.get(day - 1) == away[day]:
                    look |= {"left_color": _AWAY}
                self._labels.add(text)
            elif day in away:
                text = _NOT_EMPLOYED
            self._write(row, day + 1, text, **look)
            self._texts[person].append(text)
        cells = xl_range(row, 1, row, self._days)
        for place, total in enumerate(wall.totals, self._days + 1):
            text = total.texts[person]
            look = _CELL | {"align": "center", "num_format": "0.0" if "." in text else "0"}
            if total.follows_shifts:
                self._add_figure(row, place, text, _while_unchanged(cells, text), look)
            else:
                self._write(row, place, _value(text), **look)

    def _add_figure(self, row: int, place: int, text: str, formula: str, look: Look) -> None:
        """With its result, for programs that do not calculate."""
        style = self._book.style(**look, shrink=True)
        self._sheet.write_formula(row, place, formula, style, _value(text))

    def _colour_as_typed(self) -> None:
        """Times, which have a dash, keep their cell's colour."""
        wall, rows = self._wall, self._rows
        fills = {code: wall.fill(type) for type, code in enumerate(self._month.codes)}
        fills |= dict.fromkeys(sorted(self._labels), _AWAY)
        sections = [(rows[own[0]], rows[own[-1]]) for _, own in self._month.sections if own]
        for paper in (_WHITE, _WEEKEND):
            days = (day for day in wall.days if self._paper(day) == paper)
            cells = [xl_range(top, day + 1, end, day + 1) for day in days for top, end in sections]
            for first in (own.partition(":")[0] for own in cells[:1]):
                for text, fill in fills.items():
                    if len(text) <= _LONGEST_LITERAL:
                        formula = f"=TRIM({first})={_literal(text)}"
                        self._when(cells, _coloured(fill), type="formula", criteria=formula)
                formula = f'=ISERROR(FIND("–",{first}))'
                self._when(cells, _coloured(paper), type="formula", criteria=formula)

    def _when(self, cells: Sequence[str], look: Look, **test: object) -> None:
        """The first that holds counts. LibreOffice muddles them if two sets of cells overlap."""
        rule = {"format": self._book.style(**look), "multi_range": " ".join(cells)}
        self._sheet.conditional_format(cells[0], {**rule, **test, "stop_if_true": True})

    def _add_counts(self, heading: int) -> None:
        wall, counts = self._wall, self._month.headcounts
        marked = defaultdict[frozenset[_Mark], list[str]](list)
        for row, type in enumerate(wall.counted_rows, heading + 1):
            name = counts.name(type)
            self._write(row, 0, name + ":" * (name.casefold() in self._names), **_CELL, bold=True)
            if type != HOURS_SHORT:
                self._write(row, self._days + 1, counts.needed(type), font_color=_FAINT, indent=1)
            for day in wall.days:
                count = counts.on(day)[type]
                # Down to the heading, so that it takes in a row that is added at the end.
                cells = xl_range(_DATES + 1, day + 1, heading, day + 1)
                formula = self._counting(type, day, cells, count.text)
                self._add_figure(row, day + 1, count.text, formula, self._day_look(day))
                marks = {*self._too_few(type, day)} if type != HOURS_SHORT else set()
                if count.reasons:
                    marks.add(_Mark(not count.is_must, "==", _literal(_value(count.text))))
                marked[frozenset(marks)].append(xl_rowcol_to_cell(row, day + 1))
        for each, places in marked.items():
            for is_wish, test, value in sorted(each):
                look = _WISH if is_wish else _MUST
                self._when(places, look, type="cell", criteria=test, value=value)

    def _counting(self, type: int, day: int, cells: str, count: str) -> str:
        """Codes are counted only where that gives the true number. Excel ignores their case."""
        code = self._wall.meaning(type).code if type != HOURS_SHORT else ""
        alike = [own for own in self._month.codes if own.casefold() == code.casefold()]
        found = sum(texts[day].casefold() == code.casefold() for texts in self._texts.values())
        is_plain = not any("-" in texts[day] for texts in self._texts.values())
        if len(alike) != 1 or len(code) > _LONGEST_LITERAL or str(found) != count or not is_plain:
            return _while_unchanged(cells, count)
        has_typed_times = f'COUNTIF({cells},"?*-?*")'  # Only an import can tell their type.
        return f'=IF({has_typed_times},"?",SUMPRODUCT(--(TRIM({cells})={_literal(code)})))'

    def _too_few(self, type: int, day: int) -> Iterator[_Mark]:
        """One for each row that asks for people on this shift type."""
        instance = self._wall.instance
        if wanted := int(instance.cover.people[day, type]):
            yield _Mark(True, "<", str(wanted))
        for check in rulebook(instance).by_day.get(day, ()):
            is_here = isinstance(check, Staffing) and (type,) in check.groups.get(day, ())
            if is_here and check.cells["min"] and check.cost != 0:
                yield _Mark(check.cost is not None, "<", str(check.cells["min"]))

    def _add_key(self, top: int) -> int:
        """Gives the row after it."""
        wall, width = self._wall, self._day_width()
        entries: list[tuple[str, Look, str]] = []
        for type in sorted({*wall.counted_rows, *(s.rule for s in wall.shifts)} - {HOURS_SHORT}):
            code, fill, text = wall.meaning(type)
            entries.append((code, _coloured(fill) | {"bold": True}, text))
        for day, name in wall.holidays(wall.days):
            text = f"{name}, {wall.day_name(day)}"
            entries.append((str(self._month.date(day).day), _coloured(_INK), text))
        entries += [("!", _MUST, MUST), ("!", _WISH, WISH)] * bool(wall.counted_rows)
        entries += [("", _BROKEN, BROKEN)] * bool(wall.warning)
        entries += [("", {}, text) for text in wall.remarks]
        row, place = top, 1
        for mark, look, text in entries:
            columns = 1 + math.ceil((0.85 * len(text) + 2) / width)
            if place > 1 and place + columns > self._days + 3:
                row, place = row + 1, 1
            self._write(row, place, mark, **look, align="center", valign="vcenter", shrink=True)
            self._write(row, place + 1, f" {text}", font_size=10, valign="vcenter")
            place += columns
        return row + 1

    def _day_width(self) -> float:
        """In characters. The longest tenth of the shifts get smaller text instead."""
        lengths = sorted(
            len(text)
            for texts in self._texts.values()
            for text in texts
            if text and text not in self._labels
        )
        usual = lengths[len(lengths) * 9 // 10] if lengths else 0
        return max(4.3, min(usual, 16) + 0.8, (_LEAST_PAGE_CHARACTERS - 45) / self._days)

    def _set_up_page(self, end: int) -> None:
        sheet, width = self._sheet, self._day_width()
        names = min(28, 3 + max(map(len, (*self._names, "Hours short"))))
        sheet.set_column(0, 0, names)
        sheet.set_column(1, self._days, width)
        sheet.set_column(self._days + 1, self._last, _TOTAL_WIDTH)
        across = names + len(self._wall.totals) * (_TOTAL_WIDTH + 0.7) + self._days * (width + 0.7)
        pages = math.ceil(across / _PAGE_CHARACTERS)
        room = across / pages * _POINTS_DOWN_A_CHARACTER_ACROSS - 16 * (end - len(self._rows)) - 20
        for row in self._rows.values():
            sheet.set_row(row, min(42, max(16, room / len(self._rows))))
        sheet.set_row(_TITLE, 30)
        sheet.set_margins(0.4, 0.4, 0.4, 0.6)
        sheet.fit_to_pages(pages, 1 if end <= _PAGE_ROWS else 0)
        sheet.print_area(0, 0, end - 1, self._last)
        sheet.repeat_rows(_TITLE, _DATES)
        sheet.repeat_columns(0)
        sheet.center_horizontally()
        sheet.hide_gridlines(2)
        sheet.freeze_panes(_DATES + 1, 1)
        sheet.ignore_errors({"number_stored_as_text": xl_range(0, 0, end, self._last)})
        sheet.activate()

    def _add_copy(self, grid: DayGrid) -> None:
        month, sheet = self._month, self._book.add_sheet(AS_EXPORTED)
        rows = as_exported.rows_of(
            [*map(month.date, self._wall.days)],
            {month.name(person): texts for person, texts in self._texts.items()},
            grid,
            month.assessment.tables["assignments"],
        )
        for row, texts in zip((_DATES, *self._rows.values()), rows, strict=True):
            for place, text in enumerate(texts):
                self._book.write(sheet, row, place, text)
        sheet.hide()


def _coloured(fill: str) -> Look:
    return {"bg_color": fill, "font_color": _WHITE if is_dark(fill) else _INK}


def _value(text: str) -> float | str:
    try:
        return float(text.replace(",", ""))
    except ValueError:
        return text


def _literal(value: float | str) -> str:
    return '"{}"'.format(value.replace('"', '""')) if isinstance(value, str) else f"{value:.10g}"


def _while_unchanged(cells: str, text: str) -> str:
    changes = f"SUMPRODUCT(--({cells}<>'{AS_EXPORTED}'!{cells}))"
    return f'=IFERROR(IF({changes}=0,{_literal(_value(text))},"?"),"?")'
