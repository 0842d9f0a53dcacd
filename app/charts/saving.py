"""Saving a chart as a picture, or its figures as CSV."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage, QImageWriter
from PySide6.QtWidgets import QWidget

from app.look.messages import reported
from app.window.status import Status
from app.window.targets import ask_target, separator
from solvers.core.clock import to_moment
from storage.exporters import csv_tables
from storage.exporters.targets import CSV, PNG, checked_form
from storage.files import file_error, write_files

Row = Sequence[str | float | None]
_FAILED = "The chart could not be saved"


def moment_cell(minute: int) -> str:
    return f"{to_moment(minute):%Y-%m-%d %H:%M}"


def save_picture(chart: QWidget, name: str, picture: QImage) -> None:
    window = chart.window()
    if chosen := ask_target(window, "Save the chart as a picture", name, {"Picture": PNG}):
        with reported(window, _FAILED):
            buffer = QBuffer()
            writer = QImageWriter(buffer, b"png")
            if not writer.write(picture):
                raise file_error(chosen[0], f"Cannot draw it: {writer.errorString()}.")
            _write(window, chosen[0], bytes(buffer.data().data()))


def save_figures(chart: QWidget, name: str, rows: Sequence[Row]) -> None:
    window, between = chart.window(), separator()
    if chosen := ask_target(window, "Save the chart's figures", name, {"CSV, for Excel": CSV}):
        texts = ([_text(cell, between) for cell in row] for row in rows)
        with reported(window, _FAILED):
            _write(window, chosen[0], csv_tables.content(texts, between))


def _write(window: QWidget, path: Path, content: bytes) -> None:
    checked_form(path, (CSV, PNG))
    write_files([(path, content)])
    if status := window.findChild(Status):
        status.say(f"Wrote {path}")


def _text(cell: str | float | None, between: str) -> str:
    """An Excel that separates by semicolons also has decimal commas."""
    if cell is None or isinstance(cell, str):
        return cell or ""
    return f"{round(cell, 6) + 0.0:.15g}".replace(".", "," if between == ";" else ".")
