"""Light and dark colours, and keeping the application in the one that is wanted."""

from dataclasses import dataclass
from functools import cache
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from app.look.colours import code_of, is_dark
from resources import STYLE_SHEET


@dataclass(frozen=True)
class Theme:
    window: str
    surface: str
    raised: str
    unavailable: str
    line: str
    text: str
    faint: str
    accent: str
    on_accent: str
    good: str
    bad: str
    shortfall: str
    shift: str
    pause: str
    bar_shade: int  # As for QColor.darker.


LIGHT = Theme(
    window="#f3f4f7",
    surface="#ffffff",
    raised="#e6e9ef",
    unavailable="#e6e9ef",
    line="#d5d9e1",
    text="#1c2230",
    faint="#5d6677",
    accent="#2360cf",
    on_accent="#ffffff",
    good="#14794a",
    bad="#c42b2b",
    shortfall="#eb9a9a",
    shift="#d9e4f8",
    pause="#b3bac7",
    bar_shade=100,
)
DARK = Theme(
    window="#1b1e25",
    surface="#252932",
    raised="#333946",
    unavailable="#181b21",
    line="#3b414e",
    text="#e7eaf0",
    faint="#9fa8b8",
    accent="#7aaaff",
    on_accent="#10182a",
    good="#5fd39a",
    bad="#ff8080",
    shortfall="#a85459",
    shift="#33435f",
    pause="#606a7c",
    bar_shade=112,
)
CHOICES = {"System": None, "Light": LIGHT, "Dark": DARK}
BAR_TEXT = QColor("#10151f")

_current = LIGHT


def current() -> Theme:
    return _current


@cache
def colour(code: str, opacity: float = 1.0) -> QColor:
    result = QColor(code)
    result.setAlphaF(opacity)
    return result


def line_colour(index: int) -> QColor:
    return bar_colour(index).darker(125) if _current is LIGHT else bar_colour(index)


def bar_colour(index: int) -> QColor:
    return _bar_colour(index, _current.bar_shade)


def bar_ink(index: int) -> QColor:
    return _bar_ink(index, _current.bar_shade)


@cache
def _bar_colour(index: int, shade: int) -> QColor:
    return QColor(code_of(index)).darker(shade)


@cache
def _bar_ink(index: int, shade: int) -> QColor:
    return colour("#ffffff") if is_dark(_bar_colour(index, shade).name()) else BAR_TEXT


def apply(choice: str) -> None:
    global _current
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    _current = CHOICES.get(choice) or (DARK if system_is_dark else LIGHT)
    application.setPalette(_palette(_current))
    application.setStyleSheet(Template(STYLE_SHEET.read_text("utf-8")).substitute(vars(_current)))


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.surface), QColor(theme.window))
    for code, roles in (
        (theme.surface, (role.Base, role.ToolTipBase)),
        (theme.window, (role.AlternateBase,)),
        (theme.text, (role.Text, role.WindowText, role.ButtonText, role.ToolTipText)),
        (theme.faint, (role.PlaceholderText,)),
        (theme.accent, (role.Highlight, role.Link, role.Accent)),
        (theme.on_accent, (role.HighlightedText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(code))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, colour(theme.faint, 0.6))
    return palette
