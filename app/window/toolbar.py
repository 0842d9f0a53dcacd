"""The toolbar, with its list of plans and its search field."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QComboBox, QLineEdit, QSizePolicy, QToolBar, QToolButton, QWidget

from app.look.text import label
from app.window.actions import Actions


class Toolbar(QToolBar):
    def __init__(self, actions: Actions) -> None:
        super().__init__("Toolbar", movable=False, iconSize=QSize(18, 18))
        self.setObjectName("toolbar")
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.plans = QComboBox(placeholderText="None yet")
        self.plans.setAccessibleName("Plan")
        self.plans.setMinimumWidth(170)
        self.plans.setMaximumWidth(270)
        self.plans.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.find_field = QLineEdit(
            placeholderText="Find a person or work", clearButtonEnabled=True
        )
        self.find_field.setAccessibleName("Find")
        self.find_field.setFixedWidth(190)
        self.solve = QToolButton()
        self.solve.setObjectName("solve")
        self.solve.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.solve.setDefaultAction(actions.solve)
        options = QToolButton()
        options.setText("Options…")
        options.setToolTip("Solve with another time, method or seed")
        options.clicked.connect(actions.solve_with.trigger)
        actions.solve_with.enabledChanged.connect(options.setEnabled)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)

        self.addActions([actions.open, actions.import_file])
        self.addSeparator()
        self.addActions([actions.undo, actions.redo])
        self.addSeparator()
        self.addWidget(label("Plan ", "faint"))
        self.addWidget(self.plans)
        self.addSeparator()
        self.addWidget(self.solve)
        self.addWidget(options)
        self.addActions([actions.stop, actions.replan])
        self.addSeparator()
        self.addActions([actions.export, actions.print])
        self.addWidget(gap)
        self.addWidget(self.find_field)
