"""The plan's score, how close to the best it is, and what a drag would change."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from app.look.changes import Remark, amount, is_no_news, not_valid
from app.look.text import label, link, set_tone, tooltip
from app.view import View
from solvers.core.score import Change, Term
from solvers.core.words import figure

_RIGHT = Qt.AlignmentFlag.AlignRight


class ScorePanel(QWidget):
    opened = Signal(object)  # The place of a term to explain, or None for the whole score.

    def __init__(self, terms: Sequence[Term]) -> None:
        super().__init__(accessibleName="Score")
        self.total, self.total_change = label(tone="figure"), label()
        self.verdict = label(wrap=True)
        self._terms, self._heading = terms, label(tone="heading")
        self.direction = label(tone="faint")
        self._in_use: Sequence[Term] = terms
        self._weights: dict[str, Remark] = {}
        self._cells: dict[str, tuple[QLabel, QLabel]] = {}
        self._names: dict[str, QPushButton] = {}
        head, top = QHBoxLayout(), QHBoxLayout()
        head.addWidget(self._heading, stretch=1)
        head.addWidget(self.direction)
        top.addWidget(self.total)
        top.addWidget(self.total_change, stretch=1)
        self.why = link("Why?")
        self.why.setToolTip("The people and work behind each term, and the bottlenecks.")
        self.why.clicked.connect(lambda: self.opened.emit(None))
        top.addWidget(self.why)
        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(0, 1)
        grid.setColumnMinimumWidth(2, 66)
        for row, term in enumerate(self._terms):
            name = self._link(term.title, row, f"{term.meaning} Click to see why.")
            cells = (label(), label())
            self._cells[term.name], self._names[term.name] = cells, name
            grid.addWidget(name, row, 0, Qt.AlignmentFlag.AlignLeft)
            for column, cell in enumerate(cells, 1):
                grid.addWidget(cell, row, column, _RIGHT)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addLayout(head)
        layout.addLayout(top)
        layout.addWidget(self.verdict)
        layout.addSpacing(4)
        layout.addLayout(grid)

    def show_view(self, view: View, is_solving: bool = False) -> None:
        score = view.assessment.score
        self.total.setText("–" if view.is_blank else figure(score.objective))
        headline = score.headline(self._terms)
        self._heading.setText(headline.title)
        self._heading.setToolTip(tooltip(headline.meaning))
        self.direction.setText(f"{'higher' if score.maximised else 'lower'} is better")
        self._in_use = [t for t in self._terms if t != headline and t.name not in score.idle]
        for term in self._terms:
            for widget in (self._names[term.name], *self._cells[term.name]):
                widget.setVisible(term in self._in_use)
            value, beside = self._cells[term.name]
            value.setText(
                "–" if view.is_blank else figure(score.terms[term.name], decimals=term.decimals)
            )
            self._weights[term.name] = _weight(term, view)
            _show(beside, self._weights[term.name])
        if view.is_blank:
            waiting = "Nothing is planned yet. Press Solve, or drag work onto a person."
            verdict = "Solving. The first plan will appear by itself." if is_solving else waiting
            tone = "faint"
        elif not score.feasible:
            verdict, tone = not_valid(score), "bad"
        else:
            is_idle = is_no_news(view.bound, score)
            verdict = "Breaks no rule" if is_idle or not view.verdict else view.verdict
            tone = "good" if score.is_proven_by(view.bound) else "faint"
            tone = "bad" if score.is_partial and view.verdict else tone
        self.verdict.setText(verdict)
        set_tone(self.verdict, tone)

    def show_change(self, change: Change | None) -> None:
        _show(self.total_change, amount(change.objective, change.maximised) if change else None)
        for term in self._in_use:
            difference = change.terms[term.name] if change else 0
            moved = amount(difference, term.more_is_better, term.decimals)
            _show(self._cells[term.name][1], moved if change else self._weights.get(term.name))

    def _link(self, text: str, place: int, help: str) -> QPushButton:
        button = link(text)
        button.setToolTip(tooltip(help))
        button.clicked.connect(lambda: self.opened.emit(place))
        return button


def _weight(term: Term, view: View) -> Remark:
    """Shown unless it is 1, so that the terms can be seen to add up to the score."""
    shown = view.assessment
    if view.is_blank or shown.score.sole_term or not term.weight:
        return Remark("", "faint")
    weight = float(shown.data.settings[term.weight])
    text = {0.0: "not scored", 1.0: ""}.get(weight, f"× {weight:,.12g}")
    return Remark(text, "faint")


def _show(cell: QLabel, remark: Remark | None) -> None:
    cell.setText(remark.text if remark else "")
    if remark and remark.text:
        set_tone(cell, remark.tone)
