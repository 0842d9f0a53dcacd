"""Using the window as a person does: by mouse and keys, on what is on the screen."""

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.look.messages import Message
from app.window.import_preview import ImportPreview

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
PATIENCE = 120_000  # Milliseconds; the first solve may have to compile.


class Driver:
    def __init__(self, window, wait_until):
        self.window, self._wait_until = window, wait_until
        self._answers = 0  # That wait for a dialog.

    @property
    def workspace(self):
        return self.window.workspace

    @property
    def board(self):
        """A rota opens on its grid, so this turns to the board from there."""
        if self.workspace.rota and self.workspace.rota.is_shown:
            self.turn_to("Board")
        return self.workspace.board

    @property
    def document(self):
        return self.workspace.document

    @property
    def shown(self):
        return self.document.view.assessment

    @property
    def card(self):
        card = self.board.pointer.card
        return [remark.text for remark in card.remarks] if card.isVisible() else []

    @property
    def messages(self):
        return [message for message in self.window.findChildren(Message) if message.isVisible()]

    def wait(self, condition):
        self._wait_until(lambda: bool(condition()), timeout=PATIENCE)
        QApplication.processEvents()

    def open(self, path):
        before, timer = self.workspace, QTimer(self.window)
        timer.timeout.connect(self._pass_unused_columns)
        timer.start(5)
        self.window.files.open(path)
        self.wait(lambda: self.workspace is not before or self.messages)
        timer.stop()

    def press_button(self, name):
        toolbar = self.window.toolbar
        button = (
            toolbar.solve
            if name == "solve"
            else toolbar.widgetForAction(getattr(self.window.offered, name))
        )
        self.click((button, button.rect().center()))

    def turn_to(self, title):
        bar = self.workspace.tabs.tabBar()
        place = next(own for own in range(bar.count()) if bar.tabText(own) == title)
        self.click((bar, bar.tabRect(place).center()))

    def solve(self):
        self.press_button("solve")
        self.wait(lambda: not self.workspace.solves.running)

    def row_of(self, name):
        return next(n for n, row in enumerate(self.board.stage.presenter.rows) if row.name == name)

    def bar(self, label, name=None):
        """Where a person's bar is, or an unplanned one."""
        view, row = (self.board.people, self.row_of(name)) if name else (self.board.unplanned, None)
        lines = [index for index, line in enumerate(view.lines.lines) if line.row == row]
        rect = next(
            rect for index in lines for bar, rect in view.bar_rects(index) if label in bar.label
        )
        return view.viewport(), rect.center().toPoint()

    def row(self, name, x=400):
        view = self.board.people
        index = view.lines.index_of(self.row_of(name))
        return view.viewport(), QPoint(x, view.lines.top(index) - view.scroll_top + 10)

    def unplanned(self):
        return self.board.unplanned.viewport(), QPoint(400, 12)

    def click(self, spot, modifier=PLAIN):
        self._mouse(QTest.mouseClick, spot, modifier)

    def hold(self, source, target, sideways=False):
        self._mouse(QTest.mousePress, source)
        self.move((source[0], source[1] + (QPoint(12, 0) if sideways else QPoint(0, 12))))
        self.move(target)

    def move(self, spot):
        QTest.mouseMove(self.window.windowHandle(), spot[0].mapTo(self.window, spot[1]))
        QApplication.processEvents()

    def release(self, spot, modifier=PLAIN):
        self._mouse(QTest.mouseRelease, spot, modifier)

    def drag(self, source, target, modifier=PLAIN):
        self.hold(source, target)
        self.release(target, modifier)

    def key(self, key, modifier=PLAIN):
        QTest.keyClick(self.window.windowHandle(), key, modifier)
        QApplication.processEvents()

    def answer(self, act):
        """Do this to the next dialog that blocks, once it has the keyboard."""

        def attempt():
            dialog = QApplication.activeModalWidget()
            if not dialog or not dialog.isActiveWindow():
                QTimer.singleShot(0, attempt)
                return
            try:
                act(dialog)
            finally:
                dialog.close()
                self.window.activateWindow()
                self._answers -= 1

        self._answers += 1
        QTimer.singleShot(0, attempt)

    def _pass_unused_columns(self):
        """The preview comes up to name a column such as the ramp's `phone`, or a stray file."""
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, ImportPreview) and not self._answers:
            notes = dialog.trial.attempt.notes
            unused = ("kept but not used" in note or "Only a folder's" in note for note in notes)
            if not dialog.trial.faults and all(unused):
                self.answer(lambda own: own.ok.click())

    def _mouse(self, send, spot, modifier=PLAIN):
        send(self.window.windowHandle(), LEFT, modifier, spot[0].mapTo(self.window, spot[1]))
        QApplication.processEvents()
