"""OpenDocument. Like Office Open XML, it is searched and not parsed."""

import re
from collections import defaultdict
from datetime import date, timedelta
from itertools import chain, pairwise, product
from zipfile import ZipFile

from storage.formulas import is_error
from storage.importers import limits
from storage.importers.grid import Broken, Merge, Uncalculated
from storage.importers.markup.marks import USUAL_ZERO, Marks, Markup
from storage.importers.markup.xlsx import attributes_in, text_of

_NULL_DATE = re.compile(rb"""<table:null-date\s[^>]*date-value=["'](\d{4}-\d\d-\d\d)""")
_TIME = re.compile(
    rb"""time-value=["']((-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)["']"""
)
_PART = re.compile(rb"<table:(table|table-column|table-row)([\s/][^>]*)?>")
_CELL = re.compile(
    rb"<table:((?:covered-)?table-cell)(\s[^>]*?)?(?:/>|>(.*?)</table:\1>)", re.DOTALL
)
_REPEATED = re.compile(rb"""-repeated=["'](\d+)""")
_HIDDEN = re.compile(rb"""table:visibility=["'](?:collapse|filter)""")
_NOT_SHOWN = re.compile(rb"<office:annotation.*</office:annotation>|<[^>]*>", re.DOTALL)
_SIGNS = (b"table:formula", b"-spanned", b'type="error"')  # Of a cell that needs a look.


def markup_of(archive: ZipFile, source: str) -> Markup:
    xml = archive.read("content.xml")
    zero = date.fromisoformat(found[1].decode()) if (found := _NULL_DATE.search(xml)) else None
    sheets, marks, row, column = defaultdict[str, Marks](Marks), Marks(), 0, 0
    signs = [sign for sign in _SIGNS if sign in xml]
    parts = _PART.finditer(xml) if signs or _HIDDEN.search(xml) else iter(())
    for part, following in pairwise(chain(parts, [None])):
        name, tag = part.groups(b"") if part else (b"", b"")
        count = _count(tag)
        if name == b"table":
            marks, row, column = sheets[attributes_in(tag).get("table:name", "")], 0, 0
        elif name == b"table-column":
            marks.hidden_columns += [range(column, column + count)] * bool(_HIDDEN.search(tag))
            column += count
        elif part:
            marks.hidden_rows += [range(row, row + count)] * bool(_HIDDEN.search(tag))
            cells = xml[part.end() : following.start() if following else None]
            if any(sign in cells for sign in signs):
                _mark(marks, range(row, row + count), cells, source)
            row += count
    return Markup(zero or USUAL_ZERO, zero or USUAL_ZERO, sheets.__getitem__, _lengths(xml))


def _lengths(xml: bytes) -> dict[str, timedelta]:
    """Calamine passes on a time that is negative, or 24:00 or more, in the form of ISO 8601."""
    lengths = {}
    for text, minus, *parts in {*_TIME.findall(xml)}:
        days, hours, minutes, seconds = (float(part or 0) for part in parts)
        length = timedelta(days, seconds, minutes=minutes, hours=hours)
        lengths[text.decode()] = -length if minus else length
    return lengths


def _count(tag: bytes) -> int:
    return int(found[1]) if (found := _REPEATED.search(tag)) else 1


def _mark(marks: Marks, rows: range, xml: bytes, source: str) -> None:
    columns = range(0)
    for _, tag, content in _CELL.findall(xml):
        columns = range(columns.stop, columns.stop + _count(tag))
        if not any(sign in tag for sign in _SIGNS):
            continue
        own = attributes_in(tag)
        if broken := _broken(own, content):
            limits.require_extent(source, rows.stop, columns.stop)
            marks.broken |= dict.fromkeys(product(rows, columns), broken)
        down, across = (int(own.get(f"table:number-{s}-spanned", 1)) for s in ("rows", "columns"))
        if down * across > 1 and (content or "office:value-type" in own):
            limits.require_extent(source, rows.stop, columns.stop)
            marks.merges += (
                Merge(range(row, row + down), range(columns.start, columns.start + across))
                for row in rows
            )


def _broken(own: dict[str, str], content: bytes) -> Broken | None:
    """Some programs store 0 beside the text of an error. An empty result has an empty paragraph."""
    shown = text_of(_NOT_SHOWN.sub(b"", content)).strip()
    if own.get("calcext:value-type") == "error" or is_error(shown):
        return Broken(shown or "#N/A")
    has_value = any(key.startswith("office:") and key.endswith("value") for key in own)
    if "table:formula" in own and not (has_value or b"<text:p" in content):
        return Uncalculated(re.sub(r"^\w+:", "", own["table:formula"]))
    return None
