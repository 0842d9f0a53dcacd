"""Everything that the menus and the toolbar offer: its words, icon and keys."""

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QWidget

from app.look import theme
from app.look.icons import icon
from app.look.shortcuts import sequences

_Key = QKeySequence.StandardKey


class Actions:
    def __init__(self, window: QWidget) -> None:
        self._window = window
        self._icons: dict[QAction, str] = {}
        make = self._make
        self.new_rota = make("&Rota…", _Key.New)
        self.open = make("&Open project…", _Key.Open, icon="open", short="Open")
        self.import_file = make("&Import…", "Ctrl+I", icon="import", short="Import")
        self.import_folder = make("Import a &folder of CSV files…")
        self.save_project_as = make("Save &as…", _Key.SaveAs, "Ctrl+Shift+S")
        self.save_copy = make("Save a &copy…")
        self.export = make("&Export the plan…", "Ctrl+E", icon="export", short="Export")
        self.export_folder = make("The plan’s &tables, into a folder…")
        self.export_data = make("The &data, as a workbook…")
        self.export_data_folder = make("The data’s tables, into a &folder…")
        self.print = make("&Print…", _Key.Print, icon="print", short="Print")
        self.import_roster = make("Import a roster as a pla&n…")
        self.refresh = make("Import again, to refresh the &data…")
        self.next_period = make("Next peri&od…")
        self.renew = make("Renew &history and balances…")
        self.close = make("C&lose project", _Key.Close)
        self.quit = make("&Quit", "Ctrl+Q")
        self.undo = make("&Undo", _Key.Undo, icon="undo", short="Undo")
        self.redo = make("&Redo", _Key.Redo, "Ctrl+Y", icon="redo", short="Redo")
        self.give = make("&Who could do this?…", "Ctrl+G", "Return")
        self.pin = make("P&in", "Ctrl+K")
        self.pin_person = make("Pin all of this person’s wor&k")
        self.pin_before = make("Pin everything be&fore…")
        self.unpin_all = make("Unpin &all")
        self.absent = make("Mark &absent…", "Ctrl+M")
        self.off_sick = make("Off &sick…", short="Off sick…")
        self.rotation = make("Lay a r&otation…", short="Rotation…")
        self.add_work = make("Add &work…", "Ctrl+T")
        self.indicators = make("Si&ze and hardness…")
        self.holidays = make("Add public &holidays…")
        self.new_scenario = make("&New scenario…", short="New")
        self.rename_scenario = make("&Rename scenario…", short="Rename")
        self.delete_scenario = make("&Delete scenario", short="Delete")
        self.replan = make("Re&plan…", "Ctrl+R", icon="replan", short="Replan")
        self.form = make("", "Ctrl+B")
        self.earlier = make("Move &earlier", "Alt+Left")
        self.later = make("Move &later", "Alt+Right")
        self.unplan = make("Un&plan", _Key.Delete, "Backspace")
        self.find = make("Fi&nd", _Key.Find)
        self.zoom_in = make("Zoom &in", _Key.ZoomIn, "Ctrl+=")
        self.zoom_out = make("Zoom &out", _Key.ZoomOut)
        self.zoom_all = make("Show the &whole period", "Ctrl+0")
        self.solve = make("&Solve", "F5", icon="solve")
        self.solve_with = make("Solve with &options…", "Ctrl+F5")
        self.stop = make("S&top", "Shift+F5", icon="stop")
        self.save_as = make("&Keep as a new plan…")
        self.rename = make("&Rename…")
        self.duplicate = make("&Duplicate")
        self.delete = make("De&lete")
        self.keys = make("&Mouse and keys", _Key.HelpContents)
        self.about = make("&About Shiftwright")
        self.new = QMenu("&New", window)
        self.templates = QMenu("&Templates", window)
        self.recent = QMenu("Open &recent", window)
        self.themes = QActionGroup(window)
        for name in theme.CHOICES:
            choice = self.themes.addAction(f"&{name}")
            choice.setCheckable(True)
            choice.setData(name)

    @property
    def on_scenarios(self) -> list[QAction]:
        return [self.new_scenario, self.rename_scenario, self.delete_scenario]

    @property
    def needing_a_project(self) -> list[QAction]:
        return [
            *(self.save_copy, self.export, self.export_folder, self.close, self.undo, self.redo),
            *(self.pin, self.pin_person, self.pin_before, self.unpin_all, self.replan),
            *(
                self.export_data,
                self.export_data_folder,
                self.print,
                self.import_roster,
                self.refresh,
            ),
            *(self.next_period, self.renew, self.save_project_as, self.off_sick, self.rotation),
            *(self.absent, self.add_work, self.holidays, self.indicators, *self.on_scenarios),
            *(self.form, self.earlier, self.later, self.save_as),
            *(self.give, self.unplan, self.find, self.zoom_in, self.zoom_out, self.zoom_all),
            *(self.solve, self.solve_with, self.stop, self.rename, self.duplicate, self.delete),
        ]

    def fill(self, bar: QMenuBar) -> None:
        themes = QMenu("&Theme", bar)
        themes.addActions(self.themes.actions())
        others = QMenu("E&xport other things", bar)
        others.addActions([self.export_folder, self.export_data, self.export_data_folder])
        menus = {
            "&File": [
                [self.new.menuAction(), self.open, self.recent.menuAction()],
                [
                    self.import_file,
                    self.import_folder,
                    self.import_roster,
                    self.refresh,
                    self.templates.menuAction(),
                ],
                [self.next_period, self.renew],
                [self.export, others.menuAction(), self.print],
                [self.save_project_as, self.save_copy],
                [self.close, self.quit],
            ],
            "&Edit": [
                [self.undo, self.redo],
                [self.off_sick, self.rotation],
                [self.form, self.give, self.earlier, self.later, self.unplan],
                [self.pin, self.pin_person, self.pin_before, self.unpin_all],
                [self.find],
            ],
            "&Data": [
                [self.absent, self.add_work, self.holidays],
                self.on_scenarios,
                [self.indicators],
            ],
            "&View": [[self.zoom_in, self.zoom_out, self.zoom_all], [themes.menuAction()]],
            "&Plan": [
                [self.solve, self.solve_with, self.replan, self.stop],
                [self.save_as, self.rename, self.duplicate, self.delete],
            ],
            "&Help": [[self.keys, self.about]],
        }
        for title, groups in menus.items():
            menu = bar.addMenu(title)
            for group in groups:
                menu.addSeparator()
                menu.addActions(group)

    def recolour(self) -> None:
        for action, name in self._icons.items():
            action.setIcon(icon(name, theme.current().on_accent if action is self.solve else None))

    def _make(self, text: str, *keys: _Key | str, icon: str = "", short: str = "") -> QAction:
        action = QAction(text, self._window, iconVisibleInMenu=False)
        bound = map(sequences, keys)
        # Qt ignores a shortcut that is listed twice.
        action.setShortcuts(list({s.toString(): s for found in bound for s in found}.values()))
        if short:
            action.setIconText(short)
        if icon:
            self._icons[action] = icon
        return action
