"""The commands that ask for a plan's name, from the menu or the Compare view."""

from PySide6.QtWidgets import QWidget

from app.document import Document
from app.look.messages import ask_name
from storage.plans import Plan


def save_as(document: Document, parent: QWidget) -> None:
    view = document.view  # A solve may go on while the name is typed.
    if name := ask_name(
        parent, "Keep as a new plan", view.plan.name + " copy" if view.plan else "Draft 1"
    ):
        document.save_as(view, name)


def rename(document: Document, plan: Plan, parent: QWidget) -> None:
    if (name := ask_name(parent, "Rename plan", plan.name)) not in ("", plan.name):
        document.rename(plan, name)
