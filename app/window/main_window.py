"""The main window: the welcome page, or one project's workspace."""

from functools import partial
from pathlib import Path

import shiboken6
from PySide6.QtCore import QByteArray, QEvent, QSize, Qt
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from app.compiler import Compiler
from app.document import Document, Opened
from app.look import theme
from app.look.icons import icon
from app.look.messages import OUT_OF_DATE, Message
from app.look.text import menu_text
from app.window import help, preferences
from app.window.actions import Actions
from app.window.commands import Commands
from app.window.exporting import Exporting
from app.window.files import Files
from app.window.status import Status
from app.window.toolbar import Toolbar
from app.window.welcome import Welcome
from app.window.workspace import Workspace
from resources import SAMPLES
from solvers.core.budget import Budget
from solvers.kinds import KINDS
from solvers.shifts.kind import SHIFTS
from storage.own_names import displaced

_FIRST_SIZE = QSize(1400, 860)
_FIRST_SECONDS = 10.0  # Leave and wishes are still to come.


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.workspace: Workspace | None = None
        self.compiler, self.files = Compiler(), Files(self)
        self.offered = actions = Actions(self)
        self.toolbar, self.status = Toolbar(actions), Status()
        self.welcome = Welcome(
            [
                (
                    "calendar",
                    "New rota",
                    "For a ward or a shop, in five short steps",
                    actions.new_rota,
                ),
                (
                    "import",
                    "Import",
                    "An Excel workbook, or a set of CSV files",
                    actions.import_file,
                ),
                ("open", "Open a project", "One that you made earlier", actions.open),
                ("new", "New", "Any kind of plan, from empty tables", actions.new),
                (
                    "export",
                    "Templates",
                    "An Excel workbook to fill in, with help",
                    actions.templates,
                ),
            ]
        )
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self.setCentralWidget(self._pages)
        self.addToolBar(self.toolbar)
        self.setStatusBar(self.status)
        actions.fill(self.menuBar())
        self._connect()
        self._apply_theme()
        self.close_project()
        if not self.restoreGeometry(preferences.recall("geometry", QByteArray())):
            room = self.screen().availableSize()
            self.resize(_FIRST_SIZE.boundedTo(room))
            if self.size() != _FIRST_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def close_project(self) -> None:
        """A running solve is stopped, and its best kept as a plan."""
        if self.workspace:
            self.workspace.finish()
            preferences.remember("sides", self.workspace.saveState())
            shiboken6.delete(self.workspace)  # At once, so that no action still reaches it.
            self.workspace = None
        for action in self.offered.needing_a_project:
            action.setEnabled(False)
        self.toolbar.find_field.clear()
        self.toolbar.hide()
        self.status.saved.clear()
        self.status.say("")
        self.setWindowTitle("Shiftwright")
        self.welcome.refresh(preferences.recent_projects())

    def closeEvent(self, event: QCloseEvent) -> None:
        self.files.close()
        preferences.remember("geometry", self.saveGeometry())
        self.close_project()
        self.compiler.close()

    def customEvent(self, event: QEvent) -> None:
        if event.type() == OUT_OF_DATE and self.workspace:
            self.workspace.finish()
            self.files.open(self.workspace.document.project.path)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()]
        self.files.open(Path(paths[0]))

    def _connect(self) -> None:
        actions, files = self.offered, self.files
        actions.open.triggered.connect(files.choose_project)
        actions.import_file.triggered.connect(files.choose_file)
        actions.import_folder.triggered.connect(files.choose_folder)
        actions.new.addAction(actions.new_rota)
        actions.new.addSeparator()
        actions.new_rota.triggered.connect(self._set_up_a_rota)
        for kind in KINDS:
            sample = next(own for own in SAMPLES if own.kind == kind)
            purpose = sample.audience.split(".")[0]
            actions.new.addAction(
                f"{sample.kind.capitalize()}: {purpose[0].lower()}{purpose[1:]}",
                partial(files.open_blank, sample.kind),
            )
            for filled, words in ((False, "blank"), (True, "with an example")):
                write = partial(Exporting(self, files).template, sample.kind, filled)
                actions.templates.addAction(f"{sample.kind.capitalize()}, {words}…", write)
        actions.close.triggered.connect(self.close_project)
        actions.quit.triggered.connect(self.close)
        actions.keys.triggered.connect(self._show_keys)
        actions.about.triggered.connect(partial(help.show_about, self))
        actions.recent.aboutToShow.connect(self._list_recent)
        actions.themes.triggered.connect(self._choose_theme)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)
        self.welcome.sample_chosen.connect(files.open_sample)
        self.welcome.project_chosen.connect(files.open)
        files.opened.connect(self._show_project)
        files.busy.connect(lambda text: self.status.say(text, busy=bool(text)))
        files.moved.connect(self._show_path)
        files.done.connect(self.status.say)

    def _show_project(self, opened: Opened) -> None:
        self.compiler.prepare(opened.working.data.method("auto"))
        self.close_project()
        self.toolbar.show()
        self.workspace = workspace = Workspace(Document(opened), self.compiler)
        workspace.restoreState(preferences.recall("sides", QByteArray()))
        Commands(workspace, self.offered, self.toolbar, self.status, self.files)
        self._pages.addWidget(workspace)
        self._pages.setCurrentWidget(workspace)
        first = workspace.first_tab
        workspace.tabs.setCurrentWidget(first)
        first.setFocus()
        self._show_path(opened.project.path)
        if opened.working.data.notes:
            Message(self, "Imported, with remarks", "\n".join(opened.working.data.notes))
        elif opened.project.was_upgraded and (notes := [*displaced(opened.working.data)]):
            Message(self, "Brought up to date, with remarks", "\n".join(notes))

    def _show_path(self, path: Path) -> None:
        self.setWindowTitle(f"{path.stem} – Shiftwright")
        self.status.saved.setText(f"Saved in {path.absolute()}")
        preferences.note_recent(path)

    def _set_up_a_rota(self) -> None:
        from app.rota.setup.dialog import SetupDialog  # The window is up the sooner.

        dialog = SetupDialog(self)
        if method := SHIFTS.method("auto").general:  # It loads while the questions are answered.
            self.compiler.prepare(method)
        if dialog.exec():
            self.files.create(dialog.project_name, dialog.answers.dataset, self._solve_at_once)
        dialog.deleteLater()

    def _solve_at_once(self) -> None:
        if self.workspace:
            shown = self.workspace.document.view.assessment
            self.workspace.solves.start(shown.data, "auto", Budget(_FIRST_SECONDS), shown.tables)

    def _show_keys(self) -> None:
        rota = self.workspace and self.workspace.rota
        help.show_keys(self, bool(rota and rota.is_shown))

    def _list_recent(self) -> None:
        menu = self.offered.recent
        menu.clear()
        for path in preferences.recent_projects():
            menu.addAction(menu_text(path.stem), partial(self.files.open, path))
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def _choose_theme(self, action: QAction) -> None:
        preferences.remember("theme", action.data())
        self._apply_theme()

    def _apply_theme(self) -> None:
        choice = preferences.recall("theme", "System")
        theme.apply(choice)
        for action in self.offered.themes.actions():
            action.setChecked(action.data() == choice)
        self.offered.recolour()
        self.setWindowIcon(icon("shiftwright"))
        self.welcome.refresh(preferences.recent_projects())
        if self.workspace:
            self.workspace.refresh_panels()
