"""The choices for a solve: method, limits, and weights."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QLineEdit,
    QSpinBox,
    QWidget,
)

from app import cluster
from app.look.messages import Question
from app.look.text import label, tooltip
from solvers.core.budget import DEFAULT_SECONDS, Budget, usable_cores
from solvers.core.dataset import Assessment, Dataset
from solvers.core.errors import InputError
from solvers.core.fairness import FAIRNESS
from solvers.core.method import Tuning
from solvers.core.sheet import Tables
from solvers.core.words import for_people
from storage.importers.settings import with_typed_settings

MOST_RUNS = 16

Order = tuple[Dataset, str, Budget, Tables, str]
"""What to solve, by which method, within what, from what, and at which scheduler if not here."""


class SolveForm(QWidget):
    validity_changed = Signal(bool)

    def __init__(self, data: Dataset, tunings: Mapping[str, Tuning]) -> None:
        super().__init__()
        self._data, methods = data, data.kind.methods
        self._choices = [*(Tuning(method.name) for method in methods), *tunings.values()]
        self._switched_off: dict[str, str] = {}  # The weights as they were.
        self.method = QComboBox(minimumContentsLength=8)
        self.method.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.method.addItems([method.name for method in methods])
        self.method.addItems(
            [f"{name} (tuned {tuning.method})" for name, tuning in tunings.items()]
        )
        self._about = about = label(for_people(methods[0].help), "faint", wrap=True)
        self.method.currentIndexChanged.connect(self._use_method)
        self.seconds = QDoubleSpinBox(decimals=1, minimum=0.1, maximum=86_400, suffix=" s")
        self.seconds.setValue(DEFAULT_SECONDS)
        self.runs = QSpinBox(minimum=1, maximum=MOST_RUNS)
        self.runs.setToolTip("Runs go side by side, each with the next seed.")
        self.threads = QSpinBox(minimum=1, maximum=usable_cores(), value=usable_cores())
        self.runs.valueChanged.connect(lambda runs: self.threads.setValue(usable_cores() // runs))
        self.seed = QSpinBox(maximum=2**31 - 1)
        self.seed.setToolTip("Another seed gives another plan.")
        self.scheduler = QLineEdit(placeholderText="This computer")
        self.scheduler.setToolTip("The address of a Dask scheduler, whose workers make the runs.")
        self.from_plan = QCheckBox("Start from the plan on sho&w")
        self.from_plan.setToolTip("Its pins are kept, and the result is no worse.")
        self.from_plan.setChecked(True)
        self._fault = label(tone="bad", wrap=True)
        self._fault.hide()
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(5)
        form.addRow("&Method", self.method)
        form.addRow(about)
        form.addRow("&Time limit", self.seconds)
        form.addRow("&Runs", self.runs)
        form.addRow("Threads a r&un", self.threads)
        form.addRow("&Seed", self.seed)
        if cluster.is_installed():
            form.addRow("&Cluster", self.scheduler)
        form.addRow(self.from_plan)

        self.weights = {term.weight: QLineEdit() for term in data.kind.terms if term.weight}
        if self.weights:
            form.addRow(label("Weights", "heading"))
        self.preset = QComboBox(placeholderText="Your own")
        for place, preset in enumerate(data.kind.presets):
            self.preset.addItem(preset.name.replace("-", " ").capitalize())
            self.preset.setItemData(place, tooltip(preset.help), Qt.ItemDataRole.ToolTipRole)
        if data.kind.presets:
            self.preset.activated.connect(self._use_preset)
            form.addRow("Preset", self.preset)
        for term in data.kind.terms:
            if term.weight:
                editor = self.weights[term.weight]
                editor.setToolTip(tooltip(f"{term.meaning}\nIn files: {term.weight}"))
                editor.textChanged.connect(self._check)
                form.addRow(f"{'+' if term.more_is_better else '−'} {term.title}", editor)
        form.addRow(self._fault)
        self._rows = form
        self.show_weights(data)

    def show_weights(self, data: Dataset) -> None:
        for key, editor in self.weights.items():
            editor.setText(data.written_settings[key])

    def hide_weights(self, idle: Collection[str]) -> None:
        """Fairness stays, since its weight is what brings it into play."""
        for term in self._data.kind.terms:
            if term.weight and term.name in idle and term != FAIRNESS:
                self._rows.setRowVisible(self.weights[term.weight], False)

    def orders(self, shown: Assessment) -> list[Order]:
        data, tuning = self._weighted(shown.data), self._choices[self.method.currentIndex()]
        budget = Budget(
            self.seconds.value(), None, self.threads.value(), self.seed.value(), tuning.parameters
        )
        start = shown.tables if self.from_plan.isChecked() else data.blank_roster()
        return [
            (
                data,
                tuning.method,
                replace(budget, seed=budget.seed + n),
                start,
                self.scheduler.text().strip(),
            )
            for n in range(self.runs.value())
        ]

    def _weighted(self, data: Dataset) -> Dataset:
        return with_typed_settings(
            data, {key: editor.text() for key, editor in self.weights.items()}, ""
        )

    def _use_method(self, place: int) -> None:
        tuning, methods = self._choices[place], self._data.kind.methods
        steering = ", ".join(f"{name} {value:g}" for name, value in tuning.parameters.items())
        self._about.setText(
            for_people(methods[place].help)
            if place < len(methods)
            else f"As tuned: {steering or 'weights only'}."
        )
        for key, text in self._switched_off.items():
            self.weights[key].setText(text)
        self._switched_off = {
            key: self.weights[key].text() for key in tuning.settings if key in self.weights
        }
        for key in self._switched_off:
            self.weights[key].setText(tuning.settings[key])

    def _use_preset(self, place: int) -> None:
        for key, text in self._data.kind.presets[place].settings.items():
            self.weights[key].setText(text)

    def _check(self) -> None:
        self.preset.setCurrentIndex(-1)
        try:
            written, fault = self._weighted(self._data).written_settings.items(), ""
            for place, preset in enumerate(self._data.kind.presets):
                if preset.settings.items() <= written:
                    self.preset.setCurrentIndex(place)
        except InputError as error:
            fault = for_people(str(error))
        self._fault.setText(fault)
        self._fault.setVisible(bool(fault))
        self.validity_changed.emit(not fault)


class SolveDialog(Question):
    def __init__(self, data: Dataset, tunings: Mapping[str, Tuning], parent: QWidget) -> None:
        super().__init__(parent, "Solve with options", "Solve")
        self.form = SolveForm(data, tunings)
        self.form.validity_changed.connect(self.allow)
        self.body.addWidget(self.form)
