"""Shortcuts are written as on Windows and Linux. This gives them for the system in use.

On macOS, Qt reads Ctrl as Command and Meta as Control.
"""

import sys

from PySide6.QtGui import QKeySequence

# With Command, macOS takes these itself: to hide, minimise, change program and start VoiceOver.
_ON_A_MAC = {
    "Ctrl+H": "Meta+H",
    "Ctrl+M": "Meta+M",
    "Ctrl+Tab": "Meta+Tab",
    "Ctrl+Shift+Backtab": "Meta+Shift+Backtab",
    "Ctrl+F5": "Alt+F5",
}
_MAC_NAMES = {"Ctrl": "Command", "Meta": "Control", "Alt": "Option"}
IS_A_MAC = sys.platform == "darwin"


def sequences(keys: QKeySequence.StandardKey | str) -> list[QKeySequence]:
    if isinstance(keys, str):
        return [QKeySequence(_ON_A_MAC.get(keys, keys) if IS_A_MAC else keys)]
    return QKeySequence.keyBindings(keys)


def key_names(text: str) -> str:
    """Such as `Ctrl + K` or `Ctrl-click`, with the names that are on this keyboard."""
    if IS_A_MAC:
        if moved := _ON_A_MAC.get(text.replace(" ", "")):
            text = moved.replace("+", " + ")
        for usual, own in _MAC_NAMES.items():
            text = text.replace(usual, own)
    return text
