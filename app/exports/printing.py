"""The board on paper, as a PDF and as a picture."""

import sys
from collections.abc import Sequence
from datetime import date
from functools import cache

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
from app.exports.page_painter import GAP, UNITS_A_POINT, PagePainter
from app.exports.pages import Page, split, stretches
from app.view import View
from solvers.core.errors import Fault, InputError

_LETTER_COUNTRIES = (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)
_PICTURE_WIDTH = 842 * UNITS_A_POINT
_PIXELS_A_UNIT = 0.6, 0.4  # The usual, and the least at which text can be read.
_MOST_PIXELS = 32_000, 170_000_000  # Of a side, and in all.


def usual_layout() -> QPageLayout:
    is_letter = QLocale().territory() in _LETTER_COUNTRIES and QLocale.system().name() != "C"
    size = QPageSize(QPageSize.PageSizeId.Letter if is_letter else QPageSize.PageSizeId.A4)
    return QPageLayout(size, QPageLayout.Orientation.Landscape, QMarginsF())


def as_pdf(view: View, title: str, first: date | None, last: date | None) -> bytes:
    _application()
    output = QBuffer()
    output.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(output)
    writer.setPageLayout(usual_layout())
    writer.setResolution(72 * UNITS_A_POINT)
    writer.setTitle(title)
    writer.setCreator("Shiftwright")
    print_on(writer, view, title, printable(view, first, last))
    return bytes(output.data().data())


def print_on(device: QPagedPaintDevice, view: View, title: str, whole: Sequence[Page]) -> None:
    scale = device.logicalDpiX() / (72 * UNITS_A_POINT)
    size = QSizeF(device.width(), device.height()) / scale
    room = size.height() - page_painter.height_around_rows()
    pages = [
        page
        for stretch in whole
        for page in split(stretch, page_painter.lane_height(view), GAP, room)
    ]
    chosen = [
        (n, page)
        for n, page in enumerate(pages, 1)
        if device.pageRanges().isEmpty() or device.pageRanges().contains(n)
    ]
    painter = QPainter()
    if not painter.begin(device):
        raise InputError(Fault("The printer could not be started."))
    try:
        painter.scale(scale, scale)
        for turn, (number, page) in enumerate(chosen):
            if turn:
                device.newPage()
            PagePainter(painter, size, view, page).paint(title, f"Page {number} of {len(pages)}")
    finally:
        painter.end()


def as_png(view: View, title: str, first: date | None, last: date | None) -> bytes:
    """One picture, with each stretch of time below the last, and in more columns if need be."""
    _application()
    pages, lane = printable(view, first, last), page_painter.lane_height(view)
    heights = [
        page_painter.height_around_rows() + sum(own.lanes * lane + GAP for own in page.lines)
        for page in pages
    ]
    scale = _PIXELS_A_UNIT[sum(heights) * _PIXELS_A_UNIT[0] > _MOST_PIXELS[0]]
    spots, column, top = [], 0, 0
    for height in heights:
        if top and (top + height) * scale > _MOST_PIXELS[0]:
            column, top = column + 1, 0
        spots.append((column * _PICTURE_WIDTH, top))
        top += height
    bottom = max(top + height for (_, top), height in zip(spots, heights, strict=True))
    width, height = round((column + 1) * _PICTURE_WIDTH * scale), round(bottom * scale)
    if max(width, height) > _MOST_PIXELS[0] or width * height > _MOST_PIXELS[1]:
        cause = f"A picture may have at most {_MOST_PIXELS[1]:,} pixels, and this plan needs more."
        raise InputError(Fault(f"{cause} Export a PDF, or fewer days (--first-day, --last-day)."))
    image, output = QImage(width, height, QImage.Format.Format_RGB888), QBuffer()
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for page, spot, own in zip(pages, spots, heights, strict=True):
            painter.resetTransform()
            painter.scale(scale, scale)
            painter.translate(*spot)
            PagePainter(painter, QSizeF(_PICTURE_WIDTH, own), view, page).paint(title, "")
    image.save(output, "PNG")  # type: ignore[call-overload]
    return bytes(output.data().data())


def printable(view: View, first: date | None = None, last: date | None = None) -> list[Page]:
    if not (pages := stretches(view.presenter, first, last)):
        when = " on those days" if first or last else ""
        raise InputError(Fault(f"The plan has no work{when}, so there is nothing to draw."))
    return pages


@cache
def _application() -> object:
    """Fonts need one, but no display. Windows has no fonts off screen."""
    platform = [] if sys.platform == "win32" else ["-platform", "offscreen"]
    return QGuiApplication.instance() or QGuiApplication(["shiftwright", *platform])
