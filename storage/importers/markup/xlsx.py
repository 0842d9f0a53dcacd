"""Office Open XML. Sheets are searched, not parsed, since a parser would take ten times as long."""

import posixpath
import re
from collections.abc import Iterator
from html import unescape
from itertools import chain, pairwise
from xml.etree import ElementTree
from zipfile import ZipFile

from storage.importers.grid import Broken, Uncalculated, column_number
from storage.importers.markup.marks import Marks, Markup, Place, excel_markup

_TRUE = ("1", "true")
_ATTRIBUTE = re.compile(rb"""([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_COLUMN = re.compile(rb"<(?:\w+:)?col\s([^>]*)>")
_ROW = re.compile(rb"<(?:\w+:)?row\b([^>]*)>")
_ROW_NUMBER = re.compile(rb"""\sr=["'](\d+)""")
_HIDDEN = re.compile(rb"""\s(?:hidden=["'](?:1|true)|ht=["']0["'])""")
_CELL = re.compile(rb"<(?:\w+:)?c\b([^>]*?)(?:/>|>(.*?)</(?:\w+:)?c>)", re.DOTALL)
_VALUE = re.compile(rb"<(?:\w+:)?v\b[^>]*>([^<]*)")
_FORMULA = re.compile(rb"<(?:\w+:)?f\b[^>]*>([^<]*)")
_RESULT = re.compile(rb"<(?:\w+:)?f\b[^>]*>(?:[^<]*</(?:\w+:)?f>)?\s*<(?:\w+:)?v>(?!0?<)")
_SIGNS = (b't="e"', b"t='e'", b"<f", b":f>", b":f ", b"v>-")  # Of a cell that needs a look.


def markup_of(archive: ZipFile) -> Markup:
    names = {name.lower(): name for name in archive.namelist()}

    def part(name: str) -> bytes:
        return archive.read(names[name.lower()]) if name.lower() in names else b""

    def elements(name: str, tag: str) -> list[dict[str, str]]:
        found = ElementTree.fromstring(part(name) or "<none/>").iterfind(f".//{{*}}{tag}")
        return [{key.rpartition("}")[2]: text for key, text in own.items()} for own in found]

    def is_set(tag: str, flag: str) -> bool:
        return any(own.get(flag) in _TRUE for own in elements("xl/workbook.xml", tag))

    def path_of(target: str) -> str:
        """Some programs write it from the top of the archive, without saying so."""
        path = posixpath.normpath(posixpath.join("/xl", target))[1:]
        return path if path.lower() in names else target

    paths = {
        own.get("Id"): path_of(own.get("Target", ""))
        for own in elements("xl/_rels/workbook.xml.rels", "Relationship")
    }
    sheets = {own.get("name"): own.get("id") for own in elements("xl/workbook.xml", "sheet")}
    is_stale = is_set("calcPr", "fullCalcOnLoad")
    return excel_markup(
        is_set("workbookPr", "date1904"),
        lambda name: _marks(part(paths.get(sheets.get(name), "")), is_stale),
    )


def attributes_in(tag: bytes) -> dict[str, str]:
    return {key.decode(): text_of(one or other) for key, one, other in _ATTRIBUTE.findall(tag)}


def text_of(xml: bytes) -> str:
    return unescape(xml.decode(errors="replace"))


def _marks(xml: bytes, is_stale: bool) -> Marks:
    marks, first = Marks(), _ROW.search(xml)
    for own in map(attributes_in, _COLUMN.findall(xml, 0, first.start() if first else 0)):
        if own.get("hidden") in _TRUE or own.get("width") == "0":
            marks.hidden_columns.append(range(int(own.get("min", 1)) - 1, int(own.get("max", 0))))
    signs = [sign for sign in _SIGNS if sign in xml]
    if not (signs or b"hidden=" in xml or b' ht="0"' in xml):
        return marks
    # Programs that cannot calculate write 0 for every result, and ask Excel to work them out.
    no_results = ("", "0") if is_stale and not _RESULT.search(xml) else ("",)
    for row, tag, cells in _rows(xml):
        if _HIDDEN.search(tag):
            marks.hidden_rows.append(range(row, row + 1))
        if any(sign in cells for sign in signs) and (
            any(sign in cells for sign in (b't="e"', b"t='e'", b"v>-"))
            or len(_FORMULA.findall(cells)) > len(_RESULT.findall(cells))
        ):
            for column, type, content in _cells(cells):
                _mark(marks, (row, column), type, content, no_results)
    return marks


def _rows(xml: bytes) -> Iterator[tuple[int, bytes, bytes]]:
    """A row or a cell that has no number follows the one before."""
    row = -1
    for tag, following in pairwise(chain(_ROW.finditer(xml), [None])):
        if tag:
            row = int(found[1]) - 1 if (found := _ROW_NUMBER.search(tag[1])) else row + 1
            yield row, tag[1], xml[tag.end() : following.start() if following else None]


def _cells(xml: bytes) -> Iterator[tuple[int, str, bytes]]:
    column = -1
    for tag, content in _CELL.findall(xml):
        own = attributes_in(tag)
        column = column_number(own["r"].rstrip("0123456789")) if "r" in own else column + 1
        yield column, own.get("t", "n"), content


def _mark(marks: Marks, place: Place, type: str, xml: bytes, no_results: tuple[str, ...]) -> None:
    value = text_of(found[1]).strip() if (found := _VALUE.search(xml)) else ""
    is_text = type == "inlineStr" or (type == "str" and found)  # An empty text is a result.
    if type == "e":
        marks.broken[place] = Broken(value or "#N/A")
    elif (formula := _FORMULA.search(xml)) and value in no_results and not is_text:
        marks.broken[place] = Uncalculated(f"={text_of(formula[1])}")
    elif type == "n" and value.startswith("-"):
        marks.negatives[place] = float(value)
