"""Choosing a country's public holidays, and adding them to the data."""

from collections.abc import Sequence
from datetime import date

import holidays
from holidays.registry import COUNTRIES
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from app.data.public_holidays import Holiday, public_holidays
from app.look.messages import Question
from app.look.text import label
from solvers.core.clock import DAY, day_text, to_date, to_day
from solvers.core.dataset import Dataset
from solvers.core.routines import Away, appended, whole_days
from solvers.core.sheet import Patch, merged
from solvers.core.words import listed


class HolidaysDialog(Question):
    def __init__(self, parent: QWidget, data: Dataset, first: date, last: date) -> None:
        super().__init__(parent, "Add public holidays", "Add")
        self._data, self._period, self._found = data, (first, last), list[Holiday]()
        self._work_days, self._may_stay_open = _work_days(data), _may_stay_open(data)
        self.country, self.region, self.days = QComboBox(), QComboBox(), QListWidget()
        self.days.setAccessibleName("Holidays")
        self.days.setWordWrap(True)
        self.days.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.country.setPlaceholderText("Choose one")
        for name, code in sorted((_name_of(code), code) for _, code, *_ in COUNTRIES.values()):
            self.country.addItem(name, code)
        home = QLocale.territoryToCode(QLocale().territory())
        self.country.setCurrentIndex(self.country.findData(home))
        form, self.about = QFormLayout(), label(tone="faint", wrap=True)
        form.addRow("&Country", self.country)
        form.addRow("&Region", self.region)
        self.body.addLayout(form)
        self.body.addWidget(self.days)
        self.closed = QCheckBox("&We are closed on these days")
        self.body.addWidget(self.closed)
        self.body.addWidget(self.about)
        self.closed.setVisible(self._may_stay_open)
        self.country.currentIndexChanged.connect(self._list_regions)
        self.region.activated.connect(self._list_days)
        self.days.itemChanged.connect(self._explain)
        self.closed.toggled.connect(self._explain)
        self._list_regions()

    @property
    def chosen(self) -> list[tuple[date, str]]:
        return [
            (found.day, found.name)
            for n, found in enumerate(self._found)
            if self.days.item(n).checkState() == Qt.CheckState.Checked
        ]

    def _list_regions(self) -> None:
        self.region.clear()
        self.region.addItem("The whole country", None)
        if country := self.country.currentData():
            calendar = holidays.country_holidays(country)
            names = {code: name for name, code in reversed(calendar.subdivisions_aliases.items())}
            for name, code in sorted((names.get(own, own), own) for own in calendar.subdivisions):
                self.region.addItem(name, code)
        self._list_days()

    def _list_days(self) -> None:
        country, region = self.country.currentData(), self.region.currentData()
        found = public_holidays(country, region, *self._period) if country else []
        weekdays, added = {day.weekday() for day in self._work_days}, _added(self._data)
        self._found = []
        self.days.clear()
        for own in found:
            is_ticked = own.day in added or (own.twin not in added and own.is_the_one(weekdays))
            parts = [f"{_day_text(own.day)} {own.day.year}", own.name]
            parts += ["already added"] * (own.day in added)
            parts += [f"counted on {_day_text(own.twin)}"] if own.twin and not is_ticked else []
            item = QListWidgetItem("  ·  ".join(parts))
            item.setCheckState(Qt.CheckState.Checked if is_ticked else Qt.CheckState.Unchecked)
            self.days.addItem(item)
        self._found = found
        self._explain()

    def _explain(self) -> None:
        routines, closed = self._data.kind.routines, self.closed.isChecked()
        does_nothing = self._may_stay_open and not (closed or routines.works_on_holidays)
        if not self.country.currentData():
            said = "Choose a country."
        elif not self._found:
            said = "There is none from {} to {}.".format(*self._period)
        elif does_nothing:
            said = "A holiday gives nobody a day off. If you stay open, there is nothing to add."
        elif routines.holiday_table and not routines.works_on_holidays:
            said = "Nobody is booked on them."
        elif not closed:
            said = "They are what “holidays” means in a rule. That gives nobody a day off."
        else:
            said = f"Everyone is marked absent{', with pay' * routines.works_on_holidays}."
            if busy := listed(_day_text(day) for day, _ in self.chosen if day in self._work_days):
                said += f" There is work on {busy}, and nobody will be there to do it."
        self.about.setText(said)
        self.allow(bool(self.chosen) and not does_nothing)


def days_off(data: Dataset, days: Sequence[tuple[date, str]], closed: bool = False) -> Patch:
    """Unless it is `closed`, a service that may stay open loses nobody."""
    routines, patches = data.kind.routines, list[Patch]()
    if _may_stay_open(data) and not (closed or routines.works_on_holidays):
        return {}
    if routines.holiday_table:
        sheet, added = data.tables[routines.holiday_table], _added(data)
        columns = [column.name for column in sheet.table.columns]
        rows = (dict(zip(columns, own, strict=False)) for own in days if own[0] not in added)
        patches.append({routines.holiday_table: appended(sheet, rows)})
    if closed and (routines.works_on_holidays or not routines.holiday_table):
        patches.append(routines.absent(data.tables, _absences(data, days)))
    return merged(*patches)


def _absences(data: Dataset, days: Sequence[tuple[date, str]]) -> list[Away]:
    """Someone who is away already keeps that absence, and its pay or lack of it."""
    people, away = data.kind.people, set[tuple[str, date]]()
    if data.kind.routines.absent_by_days:
        leave = data.tables["absences"].records("employee", "first_day", "last_day")
        away = {(name, day) for _, name, a, b in leave for day, _ in days if a <= day <= b}
    return [
        Away(name, *whole_days(day, day), {"reason": holiday})
        for day, holiday in days
        for name in data.tables[people.name].columns[people.columns[0].name]
        if (name, day) not in away
    ]


def _may_stay_open(data: Dataset) -> bool:
    """Only an office, which has a table of closed days and closes every week, is sure not to."""
    routines = data.kind.routines
    if routines.works_on_holidays or not routines.holiday_table:
        return True
    return len({day.weekday() for day in _work_days(data)}) == 7


def _work_days(data: Dataset) -> set[date]:
    days = data.kind.routines.work_days(data.instance, data.tables, data.settings)
    return {*map(to_date, {*days})}


def _added(data: Dataset) -> set[date]:
    if not (name := data.kind.routines.holiday_table):
        return set()
    return {*data.tables[name].columns[data.tables[name].table.columns[0].name]}


def _day_text(day: date) -> str:
    return day_text(to_day(day) * DAY)


def _name_of(code: str) -> str:
    territory = QLocale.codeToTerritory(code)
    return (
        code if territory == QLocale.Country.AnyTerritory else QLocale.territoryToString(territory)
    )
