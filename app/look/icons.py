"""Line icons, in the theme's colours and sharp at any scale."""

from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from app.look import theme
from resources import ICONS

_SIZES = (16, 20, 32, 40, 64, 128)


def icon(name: str, code: str | None = None) -> QIcon:
    return _icon(name, code or theme.current().text, theme.current().faint)


@cache
def _icon(name: str, normal: str, disabled: str) -> QIcon:
    drawing, result = (ICONS / f"{name}.svg").read_text("utf-8"), QIcon()
    for mode, code, opacity in (
        (QIcon.Mode.Normal, normal, 1),
        (QIcon.Mode.Disabled, disabled, 0.5),
    ):
        renderer = QSvgRenderer(drawing.replace("currentColor", code).encode())
        for size in _SIZES:
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                painter.setOpacity(opacity)
                renderer.render(painter)
            result.addPixmap(pixmap, mode)
            if mode == QIcon.Mode.Normal:
                result.addPixmap(pixmap, QIcon.Mode.Selected)
    return result
