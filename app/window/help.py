"""The Help menu's pages."""

from importlib.metadata import version

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

from app.look.messages import Message
from app.look.shortcuts import key_names
from app.look.text import label

GESTURES = {
    "Drag work to a row": "Give it to that person. Green rows are free for it.",
    "Shift while dragging": "Swap it with whatever is in the way",
    "Drag to Unplanned, or Delete": "Take it off the plan",
    "Esc": "Cancel the drag, or clear the selection",
    "Ctrl + click, or sweep": "Select several",
    "Arrow keys": "Move the selection; with Shift, add to it",
    "Enter": "See who could do the selected work",
    "Ctrl + K": "Pin it, or unpin it",
    "Right click": "Mark absent, add work, pin a person or the past, replan",
    "Drag the end of a block": "Stretch it, where the kind allows",
    "Alt + Left or Right": "Move it in time, where the kind allows",
    "Tab": "Go from the people to the unplanned work",
    "Ctrl + Tab": "Go to the next tab",
    "Ctrl + wheel": "Zoom",
    "Shift + wheel": "Scroll in time",
}


IN_A_ROTA = {
    "A code, times, off or leave": "Put it in all the selected cells, pinned",
    "The same, and ?": "Make it a wish, such as off? or not N?",
    "Drag, or Shift + arrows": "Select several cells",
    "Drag the selection": "Swap it with other cells",
    "Alt + arrows, then Enter": "The same, by keys",
    "Drag its corner": "Repeat it; Ctrl + D fills down, and Ctrl + R to the right",
    "Ctrl + C, X and V": "Copy, cut and paste, also with Excel",
    "Delete": "Clear shifts; then leave; then wishes",
    "F2, or double-click": "Edit the cell",
    "Ctrl + K": "Pin the cells as they are, or unpin them",
    "Ctrl + G": "See who could take the shift",
    "Double-click a red headcount": "See who could fill the gap",
    "Right click": "All of these, and Off sick",
}


def show_keys(parent: QWidget, is_in_a_rota: bool) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle("Mouse and keys")
    form = QFormLayout(dialog)
    form.setContentsMargins(20, 18, 20, 14)
    form.setHorizontalSpacing(24)
    for gesture, effect in (IN_A_ROTA if is_in_a_rota else GESTURES).items():
        form.addRow(label(key_names(gesture), "strong"), label(key_names(effect)))
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    form.addRow(buttons)
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()


def show_about(parent: QWidget) -> None:
    text = "An offline workforce planner that proves how good its plans are."
    Message(parent, f"Shiftwright {version('shiftwright')}", text)
