"""Solve, with choices."""

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QSpinBox,
    QWidget,
)

from app.look.text import for_people, label
from solvers.core.budget import DEFAULT_SECONDS, Budget, usable_cores
from solvers.core.kind import AnyKind


class SolveDialog(QDialog):
    def __init__(self, kind: AnyKind, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Solve with options")
        self.setMinimumWidth(420)
        self.method = QComboBox()
        self.method.addItems([method.name for method in kind.methods])
        about = label(for_people(kind.methods[0].help), "faint", wrap=True)
        self.method.currentIndexChanged.connect(
            lambda place: about.setText(for_people(kind.methods[place].help))
        )
        self.seconds = QDoubleSpinBox(decimals=1, minimum=0.1, maximum=86_400, suffix=" s")
        self.seconds.setValue(DEFAULT_SECONDS)
        self.threads = QSpinBox(minimum=1, maximum=usable_cores(), value=usable_cores())
        self.seed = QSpinBox(maximum=2**31 - 1)
        self.seed.setToolTip("Another seed gives another plan.")
        self.from_plan = QCheckBox("Start from the plan on show, and &keep its pins")
        self.from_plan.setChecked(True)
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.button(standard.Ok).setText("Solve")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.setContentsMargins(18, 16, 18, 14)
        form.setVerticalSpacing(10)
        form.addRow("&Method", self.method)
        form.addRow("", about)
        form.addRow("&Time limit", self.seconds)
        form.addRow("T&hreads", self.threads)
        form.addRow("S&eed", self.seed)
        form.addRow(self.from_plan)
        form.addRow(buttons)

    @property
    def budget(self) -> Budget:
        return Budget(self.seconds.value(), None, self.threads.value(), self.seed.value())
