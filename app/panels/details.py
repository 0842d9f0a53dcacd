"""Facts about whatever is selected."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QTextBlockFormat, QTextCharFormat, QTextCursor, QTextTableFormat
from PySide6.QtWidgets import QFrame, QTextEdit

from app.board.picture import Section
from app.look import theme


class DetailsPanel(QTextEdit):
    """Text is inserted as text, never parsed, so a name cannot become markup."""

    def __init__(self) -> None:
        super().__init__(readOnly=True)
        self.setAccessibleName("Details")
        self.setObjectName("details")
        self.setPlaceholderText("Click work or a name to see its details.")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setUndoRedoEnabled(False)
        self.document().setDocumentMargin(0)
        self._shown: object = None

    def show_sections(self, sections: Sequence[Section]) -> None:
        if self._shown == (wanted := (sections, theme.current())):
            return  # Laying the tables out is slow.
        self._shown = wanted
        self.clear()
        plain, bold, faint = QTextCharFormat(), QTextCharFormat(), QTextCharFormat()
        bold.setFontWeight(QFont.Weight.Bold)
        faint.setForeground(theme.colour(theme.current().faint))
        grid, spaced = QTextTableFormat(), QTextBlockFormat()
        grid.setBorder(0)
        grid.setCellSpacing(0)
        grid.setBottomMargin(10)
        spaced.setRightMargin(10)
        cursor = QTextCursor(self.document())
        cursor.beginEditBlock()
        for section in sections:
            cursor.movePosition(QTextCursor.MoveOperation.End)
            cursor.insertText(section.title, bold)
            facts = [(name, value) for name, value in section.facts if value]
            table = cursor.insertTable(max(1, len(facts)), 2, grid)
            for row, (name, value) in enumerate(facts):
                first = table.cellAt(row, 0).firstCursorPosition()
                first.setBlockFormat(spaced)
                first.insertText(name.replace(" ", "\N{NO-BREAK SPACE}"), faint)
                table.cellAt(row, 1).firstCursorPosition().insertText(value, plain)
        cursor.endEditBlock()
        self.moveCursor(QTextCursor.MoveOperation.Start)
