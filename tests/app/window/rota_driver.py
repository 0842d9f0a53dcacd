"""Using the grid and the rules by mouse and keys, and counting what that takes."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.rota.rules.line import Does

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class RotaUser:
    """A click, a drag, a shortcut and a typed entry each count as one action."""

    def __init__(self, user):
        self.user, self.actions = user, 0

    @property
    def rota(self):
        return self.user.workspace.rota

    @property
    def month(self):
        return self.rota.month

    @property
    def card(self):
        card = self.rota.page.card
        return [remark.text for remark in card.remarks] if card.isVisible() else []

    def cell(self, name, day):
        person = [own.name for own in self.month.instance.employees].index(name)
        return self.rota.grid.viewport(), self.rota.grid.shape.rect(person, day).center()

    def choose(self, name, day, last=None):
        """`last` is the other corner of a range."""
        self.actions += 1
        if last:
            self.user.hold(self.cell(name, day), self.cell(*last))
            self.user.release(self.cell(*last))
        else:
            self.user.click(self.cell(name, day))

    def click(self, widget, point=None):
        self.actions += 1
        top = widget.window()
        spot = widget.mapTo(top, point or widget.rect().center())
        QTest.mouseClick(top.windowHandle(), LEFT, PLAIN, spot)
        QApplication.processEvents()

    def key(self, key, held=PLAIN):
        self.actions += 1
        QTest.keyClick(_keyboard(), key, held)
        QApplication.processEvents()

    def type(self, text, then=Qt.Key.Key_Return):
        self.actions += 1
        for key in (*text, *filter(None, [then])):
            QTest.keyClick(_keyboard(), key)
            QApplication.processEvents()

    def press(self, rules, words, does=Does.BLANK, text=""):
        """A button of the sentence that has these words."""
        row = next(
            n for n, own in enumerate(rules.sentences) if words in f"{own.plain} {own.caption}"
        )
        rules.scrollToItem(rules.item(row))
        box = next(own for own in rules.line(row).boxes if own.does is does and text in own.text)
        self.click(rules.viewport(), rules.rect_of(row, box).center())

    def pick(self, words):
        """From the menu that is open."""
        menu = QApplication.activePopupWidget()
        action = next(own for own in menu.actions() if words in own.text())
        self.actions += 1
        QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(action).center())
        QApplication.processEvents()

    def tick(self, words, column=0):
        """In the list that is open."""
        ticks = QApplication.activePopupWidget().ticks
        (item,) = ticks.findItems(words, Qt.MatchFlag.MatchStartsWith)
        x = ticks.columnViewportPosition(column) + 10
        self.actions += 1
        QTest.mouseClick(
            ticks.viewport(), LEFT, PLAIN, QPoint(x, ticks.visualItemRect(item).center().y())
        )


def _keyboard():
    top = QApplication.activePopupWidget() or QApplication.activeWindow()
    return top.windowHandle()
