"""The same small workbook in each format, with cells that only a workbook can have."""

import zipfile
from dataclasses import dataclass
from inspect import cleandoc
from typing import NamedTuple
from xml.sax.saxutils import escape

import pytest
import xlsxwriter
import xlwt
from xlsxwriter.utility import xl_cell_to_rowcol

each_format = pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
STAFF = "employee,skills,max_week_minutes\nAda,care,1200\nBen,care,1800"
WARD = {
    "settings": "key,value\nfirst_day,2027-04-05\nweeks,1",
    "employees": STAFF,
    "shift_rules": """rule,earliest_start,latest_start,min_minutes,max_minutes
        Day,06:00,22:00,240,2880""",
    "demand": "date,start,end,skill,people\n2027-04-05,06:00,14:00,care,1",
}


class Error(NamedTuple):
    text: str


class Formula(NamedTuple):
    text: str
    result: object = None


class Clock(NamedTuple):
    hours: float
    format: str = "h:mm"


@dataclass
class Page:
    """`cells` replace those of the CSV `text`, by names such as `B2`."""

    text: str
    cells: dict | None = None
    merges: tuple[str, ...] = ()
    hidden: int = 0  # 2 is very hidden.
    hidden_row: int | None = None
    hidden_column: int | None = None

    def filled(self):
        found = {
            (row, column): float(cell) if cell.replace(".", "", 1).isdigit() else cell
            for row, line in enumerate(cleandoc(self.text).splitlines())
            for column, cell in enumerate(line.split(","))
            if cell
        }
        return found | {xl_cell_to_rowcol(name): own for name, own in (self.cells or {}).items()}

    def ranges(self):
        return [sum(map(xl_cell_to_rowcol, name.split(":")), ()) for name in self.merges]


def write_book(path, pages, is_1904=False):
    pages = {name: own if isinstance(own, Page) else Page(own) for name, own in pages.items()}
    {".xlsx": _xlsx, ".xls": _xls, ".ods": _ods}[path.suffix](path, pages, is_1904)
    return path


def _xlsx(path, pages, is_1904):
    with xlsxwriter.Workbook(path, {"date_1904": is_1904}) as book:
        for name, page in pages.items():
            sheet = book.add_worksheet(name)
            for corners in page.ranges():
                sheet.merge_range(*corners, "")
            for place, cell in page.filled().items():
                if isinstance(cell, Error):
                    sheet.write_formula(*place, "=NA()", None, cell.text)
                elif isinstance(cell, Formula):
                    sheet.write_formula(*place, cell.text, None, "" if cell[1] is None else cell[1])
                elif isinstance(cell, Clock):
                    sheet.write(*place, cell.hours / 24, book.add_format({"num_format": cell[1]}))
                else:
                    sheet.write(*place, cell)
            if page.hidden_row is not None:
                sheet.set_row(page.hidden_row, options={"hidden": True})
            if page.hidden_column is not None:
                sheet.set_column(page.hidden_column, page.hidden_column, options={"hidden": True})
            (sheet.activate, sheet.hide, sheet.very_hidden)[page.hidden]()


def _xls(path, pages, is_1904):
    book = xlwt.Workbook()
    book.dates_1904 = is_1904
    for name, page in pages.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        sheet.visibility = page.hidden
        for top, left, bottom, right in page.ranges():
            sheet.merge(top, bottom, left, right)
        for (row, column), cell in page.filled().items():
            if isinstance(cell, Error):
                sheet.row(row).set_cell_error(column, {"#N/A": "#N/A!"}.get(cell.text, cell.text))
            elif isinstance(cell, Formula):
                sheet.write(row, column, xlwt.Formula(cell.text[1:]))
            elif isinstance(cell, Clock):
                sheet.write(row, column, cell.hours / 24, xlwt.easyxf(num_format_str=cell.format))
            else:
                sheet.write(row, column, cell)
        if page.hidden_row is not None:
            sheet.row(page.hidden_row).hidden = True
        if page.hidden_column is not None:
            sheet.col(page.hidden_column).hidden = True
    book.save(str(path))


def _ods(path, pages, is_1904):
    spaces = " ".join(f'xmlns:{own}="urn:{own}"' for own in ("office", "table", "text", "style"))
    null_date = '<table:null-date table:date-value="1904-01-01"/>' * is_1904
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:automatic-styles>"
            '<style:style style:name="hidden" style:family="table">'
            '<style:table-properties table:display="false"/></style:style>'
            "</office:automatic-styles><office:body><office:spreadsheet>"
            f"<table:calculation-settings>{null_date}</table:calculation-settings>"
            f"{''.join(_ods_table(*own) for own in pages.items())}"
            "</office:spreadsheet></office:body></office:document-content>",
        )


def _ods_table(name, page):
    cells, hide = page.filled(), ' table:visibility="collapse"'
    height, width = (1 + max(own) for own in zip(*cells, strict=True))
    spans = {
        (top, left): f' table:number-rows-spanned="{bottom - top + 1}"'
        f' table:number-columns-spanned="{right - left + 1}"'
        for top, left, bottom, right in page.ranges()
    }
    parts = [f"<table:table-column{hide * (n == page.hidden_column)}/>" for n in range(width)]
    for row in range(height):
        own = (_ods_cell(cells.get((row, n)), spans.get((row, n), "")) for n in range(width))
        parts += (f"<table:table-row{hide * (row == page.hidden_row)}>", *own, "</table:table-row>")
    style = ' table:style-name="hidden"' * bool(page.hidden)
    return f'<table:table table:name="{name}"{style}>{"".join(parts)}</table:table>'


def _ods_cell(cell, span):
    said, shown = "", ""
    if isinstance(cell, Formula):
        said, cell = f' table:formula="of:{cell.text}"', cell.result
    if isinstance(cell, Error):
        said += ' table:formula="of:=NA()" office:value-type="float" office:value="0"'
        shown = cell.text
    elif isinstance(cell, Clock):
        hours, minutes = divmod(round(abs(cell.hours) * 60), 60)
        value = f"{'-' * (cell.hours < 0)}PT{hours:02}H{minutes:02}M00S"
        said += f' office:value-type="time" office:time-value="{value}"'
    elif isinstance(cell, str):
        said, shown = f'{said} office:value-type="string"', escape(cell)
    elif cell is not None:
        said += f' office:value-type="float" office:value="{cell}"'
    content = f"<text:p>{shown}</text:p>" if shown else ""
    return f"<table:table-cell{said}{span}>{content}</table:table-cell>"
