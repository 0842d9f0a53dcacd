"""A plan on paper, as a PDF and as a picture: a rota as on the wall, any other as the board."""

import math
import sys
from collections.abc import Callable
from datetime import date
from functools import cache, partial

from PySide6.QtCore import QBuffer, QLocale, QMarginsF, QSizeF, Qt
from PySide6.QtGui import (
    QGuiApplication,
    QImage,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
)

from app.exports import page_painter
from app.exports.page_painter import GAP, PagePainter
from app.exports.pages import Page, split, stretches
from app.exports.pen import UNITS_A_POINT, Leaf, Pen
from app.exports.wall import Wall, wall_of
from app.exports.wall_pages import WallPage, wall_pages
from app.exports.wall_painter import WallPainter
from app.view import View
from solvers.core.errors import Fault, InputError

Printout = Callable[[QSizeF | None], list[Leaf]]
"""Gives the pages for a size of paper or, with none, for a picture."""

_LETTER_COUNTRIES = (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)
_PICTURE_WIDTH, _PICTURE_HEIGHT = 842 * UNITS_A_POINT, 595 * UNITS_A_POINT  # Of a page.
_PIXELS_A_UNIT = 0.6, 0.4  # The usual, and the least at which text can be read.
_MOST_PIXELS = 32_000, 170_000_000  # Of a side, and in all.


def printout(
    view: View,
    title: str,
    first: date | None = None,
    last: date | None = None,
    reasons: bool = False,
) -> Printout:
    _application()
    if wall := wall_of(view.assessment, title, reasons):
        days = wall.days_between(first, last)
        if any(day in days for own in wall.work for day in own):
            return partial(_wall_leaves, wall, days)
    elif pages := stretches(view.presenter, first, last):
        return partial(_board_leaves, view, title, pages)
    when = " on those days" if first or last else ""
    raise InputError(Fault(f"The plan has no work{when}, so there is nothing to draw."))


def usual_layout() -> QPageLayout:
    is_letter = QLocale().territory() in _LETTER_COUNTRIES and QLocale.system().name() != "C"
    size = QPageSize(QPageSize.PageSizeId.Letter if is_letter else QPageSize.PageSizeId.A4)
    return QPageLayout(size, QPageLayout.Orientation.Landscape, QMarginsF())


def as_pdf(whole: Printout, title: str, layout: QPageLayout | None = None) -> bytes:
    output = QBuffer()
    output.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(output)
    writer.setPageLayout(layout or usual_layout())
    writer.setResolution(72 * UNITS_A_POINT)
    writer.setTitle(title)
    writer.setCreator("Shiftwright")
    print_on(writer, whole)
    return bytes(output.data().data())


def print_on(device: QPagedPaintDevice, whole: Printout) -> None:
    scale = device.logicalDpiX() / (72 * UNITS_A_POINT)
    size = QSizeF(device.width(), device.height()) / scale
    leaves = whole(size)
    chosen = [
        (n, leaf)
        for n, leaf in enumerate(leaves, 1)
        if device.pageRanges().isEmpty() or device.pageRanges().contains(n)
    ]
    painter = QPainter()
    if not painter.begin(device):
        raise InputError(Fault("The printer could not be started."))
    try:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(scale, scale)
        for turn, (number, leaf) in enumerate(chosen):
            if turn:
                device.newPage()
            leaf.paint(painter, size, f"Page {number} of {len(leaves)}")
    finally:
        painter.end()


def as_png(whole: Printout) -> bytes:
    """One picture, with each page below the last, and in more columns if need be."""
    leaves = whole(None)
    heights = [leaf.height for leaf in leaves]
    scale = _PIXELS_A_UNIT[sum(heights) * _PIXELS_A_UNIT[0] > _MOST_PIXELS[0]]
    spots, column, top = [], 0, 0.0
    for own in heights:
        if top and (top + own) * scale > _MOST_PIXELS[0]:
            column, top = column + 1, 0
        spots.append((column * _PICTURE_WIDTH, top))
        top += own
    bottom = max(top + height for (_, top), height in zip(spots, heights, strict=True))
    width, height = round((column + 1) * _PICTURE_WIDTH * scale), round(bottom * scale)
    if max(width, height) > _MOST_PIXELS[0] or width * height > _MOST_PIXELS[1]:
        cause = f"A picture may have at most {_MOST_PIXELS[1]:,} pixels, and this plan needs more."
        raise InputError(Fault(f"{cause} Export a PDF, or fewer days (--first-day, --last-day)."))
    image, output = QImage(width, height, QImage.Format.Format_RGB888), QBuffer()
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for leaf, spot in zip(leaves, spots, strict=True):
            painter.resetTransform()
            painter.scale(scale, scale)
            painter.translate(*spot)
            leaf.paint(painter, QSizeF(_PICTURE_WIDTH, leaf.height), "")
    image.save(output, "PNG")  # type: ignore[call-overload]
    return bytes(output.data().data())


def _wall_leaves(wall: Wall, days: range, paper: QSizeF | None) -> list[Leaf]:
    pen = Pen()

    def paint(page: WallPage, painter: QPainter, size: QSizeF, number: str) -> None:
        WallPainter(painter, size, wall, page, pen).paint(number)

    pages = wall_pages(wall, days, paper or QSizeF(_PICTURE_WIDTH, _PICTURE_HEIGHT), pen)
    return [Leaf(_PICTURE_HEIGHT, partial(paint, page)) for page in pages]


def _board_leaves(view: View, title: str, whole: list[Page], paper: QSizeF | None) -> list[Leaf]:
    """In a picture, each stretch of time has all its people."""
    pen, lane, around = Pen(), page_painter.lane_height(view), page_painter.height_around_rows()

    def paint(page: Page, painter: QPainter, size: QSizeF, number: str) -> None:
        PagePainter(painter, size, view, page, pen).paint(title, number)

    return [
        Leaf(around + sum(own.lanes * lane + GAP for own in page.lines), partial(paint, page))
        for stretch in whole
        for page in split(stretch, lane, GAP, paper.height() - around if paper else math.inf)
    ]


@cache
def _application() -> object:
    """Fonts need one, but no display. Windows has no fonts off screen."""
    platform = [] if sys.platform == "win32" else ["-platform", "offscreen"]
    return QGuiApplication.instance() or QGuiApplication(["shiftwright", *platform])
