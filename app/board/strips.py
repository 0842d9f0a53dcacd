"""Many thin shapes as one row of pixels, stretched down. Far quicker than drawing each."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PySide6.QtCore import QRect
from PySide6.QtGui import QColor, QImage, QPainter

from app.board.axis import GUTTER, TimeAxis
from app.look import theme
from solvers.core.arrays import Ints
from solvers.core.clock import DAY, WEEK

Pixels = NDArray[np.uint32]


def pixel(colour: QColor) -> int:
    """A colour as the images here hold it: with its opacity multiplied in."""
    channels = (colour.red(), colour.green(), colour.blue())
    return int.from_bytes([colour.alpha(), *(value * colour.alpha() // 255 for value in channels)])


def columns(axis: TimeAxis, minutes: ArrayLike) -> Ints:
    """Pixels from the gutter, rounded as bars' edges are."""
    return np.asarray(np.floor((np.asarray(minutes) - axis.left) * axis.scale + 0.5), np.int64)


def strip(width: int, lefts: Ints, rights: Ints, colours: ArrayLike) -> Pixels:
    """`lefts` must rise. Where shapes overlap, the later one shows."""
    if not len(lefts):
        return np.zeros(width, np.uint32)
    across = np.arange(width)
    shape = lefts.searchsorted(across, "right") - 1
    fills = np.broadcast_to(np.asarray(colours, np.uint32), lefts.shape)
    pixels: Pixels = fills[shape] * ((shape >= 0) & (across < rights[shape]))
    return pixels


def paint_pixels(painter: QPainter, pixels: Pixels, top: int, height: int) -> None:
    """One row of pixels, or a whole picture."""
    rows, width = np.atleast_2d(pixels).shape
    image = QImage(pixels.data, width, rows, QImage.Format.Format_ARGB32_Premultiplied)
    painter.drawImage(QRect(GUTTER, top, width, height), image)


def paint_calendar(painter: QPainter, axis: TimeAxis, height: int) -> None:
    """Weekends and grid lines."""
    paint_pixels(
        painter, _calendar(axis, axis.left, axis.minutes, axis.width, theme.current()), 0, height
    )


@lru_cache(maxsize=1)
def _calendar(
    axis: TimeAxis, left: float, minutes: float, width: int, colours: theme.Theme
) -> Pixels:
    mondays, tick = np.fromiter(axis.multiples(WEEK), np.int64), axis.tick
    weekend = pixel(theme.colour(colours.faint, 0.07))
    pixels = strip(width, columns(axis, mondays + 5 * DAY), columns(axis, mondays + WEEK), weekend)
    for step, opacity in ((tick, 0.45), (DAY if tick < DAY else WEEK, 1.0))[: 1 + (tick <= DAY)]:
        lines = columns(axis, list(axis.multiples(step)))
        pixels[lines[(lines >= 0) & (lines < width)]] = pixel(theme.colour(colours.line, opacity))
    return pixels
