"""A plan as a workbook: the grid, its tables, totals, unplanned work, score, and any rota."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from app.exports.overlaps import Overlaps
from app.exports.wall import wall_of
from app.exports.wall_sheet import add_wall
from app.look.colours import is_dark, on_paper
from app.view import View
from solvers.core.clock import DAY, to_date, to_moment
from solvers.core.words import with_quotes
from storage.exporters.day_grid import DayGrid
from storage.exporters.workbook import HEADER, LONGEST_TEXT, Book

_CELL = {"border": 1, "border_color": "#c5cad3", "valign": "vcenter", "text_wrap": True}
_WEEKEND, _AWAY = "#f3f4f7", "#d9dce3"
_WIDTHS = 13, 46  # Of a day, in characters: the least and the most.
_LINE_POINTS, _TALLEST_ROW = 14, 400
_PAGE_CHARACTERS = 200  # As many as stay readable across a page.
_PAGE_WIDTH = 105  # In characters at full size, leaving room for a wider font.
_MOST_SORTS_TOTALLED = 30


def plan_workbook(view: View, title: str, reasons: bool = False) -> bytes:
    book, grid = Book(), DayGrid.of(view.assessment)
    _add_grid(book, view, grid, title)
    for sheet in view.assessment.exported.values():
        book.add_table(sheet)
    _add_totals(book, grid)
    waiting = sorted(view.presenter.unplanned(), key=lambda bar: bar.start)
    book.add_rows(
        "Unplanned",
        ("work", "start", "end"),
        [(b.label, to_moment(b.start), to_moment(b.end)) for b in waiting],
    )
    book.add_rows("Score", ("what", "value", "weight", "about"), [*_score(view, title)], widest=110)
    if wall := wall_of(view.assessment, title, reasons):
        add_wall(book, wall, grid)
    return book.finished()


def _add_grid(book: Book, view: View, grid: DayGrid, title: str) -> None:
    sheet = book.add_sheet("Grid")
    texts = {key: grid.text(*key)[:LONGEST_TEXT] for key in grid.cells}
    colours = {swatch.name: swatch.colour for swatch in view.presenter.legend}
    for sort in sorted({own[0].sort for own in grid.cells.values() if own[0].is_work}):
        colours.setdefault(sort, len(colours))
    longest = max((len(line) for text in texts.values() for line in text.splitlines()), default=0)
    width = min(max(longest + 2, _WIDTHS[0]), _WIDTHS[1])
    book.write(sheet, 0, 0, grid.corner, **HEADER)
    for place, day in enumerate(grid.days, 1):
        book.write(
            sheet, 0, place, to_date(day), **HEADER, num_format="ddd d mmm yy", align="center"
        )
    for row, person in enumerate(grid.people):
        away, lines = Overlaps(view.presenter.content(row).unavailable), 1
        book.write(sheet, row + 1, 0, person, **_CELL, bold=True)
        for place, day in enumerate(grid.days, 1):
            text, shade = texts.get((person, day), ""), _WEEKEND if day % 7 >= 5 else "#ffffff"
            if text:
                entry = grid.cells[person, day][0]
                shade = on_paper(colours[entry.sort]) if entry.is_work else _AWAY
                lines = max(lines, sum(1 + len(line) // width for line in text.splitlines()))
            elif any((day + 1) * DAY <= end for _, end in away.between(day * DAY, day * DAY + 1)):
                shade = _AWAY
            book.write(
                sheet,
                row + 1,
                place,
                text,
                **_CELL,
                bg_color=shade,
                **({"font_color": "#ffffff"} if is_dark(shade) else {}),
                align="center",
                num_format="General",
            )
        sheet.set_row(row + 1, min(_TALLEST_ROW, _LINE_POINTS * lines + 4))
    sheet.set_column(0, 0, min(_WIDTHS[1], 3 + max(map(len, (grid.corner, *grid.people)))))
    sheet.set_column(1, max(1, len(grid.days)), width)
    sheet.freeze_panes(1, 1)
    sheet.repeat_columns(0)
    sheet.set_header(f"&L&B{title[:100].replace('&', '&&')}")
    days_a_page = 7 if 7 * width <= _PAGE_CHARACTERS else _PAGE_CHARACTERS // width - 1
    sheet.set_v_pagebreaks([*range(1 + days_a_page, 1 + len(grid.days), days_a_page)][:1000])
    sheet.set_print_scale(
        min(100, _PAGE_WIDTH * 100 // (20 + width * min(days_a_page, max(1, len(grid.days)))))
    )


def _add_totals(book: Book, grid: DayGrid) -> None:
    sorts = sorted({entry.sort for own in grid.cells.values() for entry in own if entry.is_work})
    sorts = sorts if 1 < len(sorts) <= _MOST_SORTS_TOTALLED else []
    reasons = sorted({own[0].title for own in grid.cells.values() if not own[0].is_work})
    reasons, rows = reasons[:_MOST_SORTS_TOTALLED], []
    for person in grid.people:
        every, hours = grid.entries_of(person), defaultdict[str, float](float)
        entries = [entry for entry in every if entry.is_work]
        away = Counter(entry.title for entry in every if not entry.is_work)
        days = {entry.start // DAY for entry in entries}
        for entry in entries:
            hours[entry.sort] += entry.hours
        figures = (
            len(days),
            sum(day % 7 >= 5 for day in days),
            sum(hours.values()),
            *(hours[sort] for sort in sorts),
            *(away[reason] for reason in reasons),
        )
        rows.append((person, *(round(figure, 2) for figure in figures)))
    book.add_rows(
        "Totals",
        (
            grid.corner,
            "days",
            "weekend days",
            "hours",
            *(f"{sort} (h)" for sort in sorts),
            *(f"{reason} (days)" for reason in reasons),
        ),
        rows,
    )


def _score(view: View, title: str) -> Iterator[Sequence[object]]:
    plan, score = view.assessment, view.assessment.score
    state = view.verdict or ("Keeps every rule" if score.feasible else "Not valid")
    yield "Score", score.objective, None, f"{title}. {state}."
    for term in (term for term in plan.data.kind.terms if term.name not in score.idle):
        yield (
            term.label,
            round(score.terms[term.name], term.decimals),
            term.weight and plan.data.settings[term.weight],
            term.help,
        )
    for violation in score.violations:
        yield "Problem", None, None, with_quotes(violation.message)
