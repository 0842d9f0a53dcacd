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

from app.look.messages import Question
from app.look.text import label
from solvers.core.dataset import Dataset
from solvers.core.routines import Away, appended, whole_days
from solvers.core.sheet import Patch, merged


class HolidaysDialog(Question):
    def __init__(self, parent: QWidget, data: Dataset, first: date, last: date) -> None:
        super().__init__(parent, "Add public holidays", "Add")
        self._data, self._period, self._found = data, (first, last), list[tuple[date, str]]()
        self.country, self.region, self.days = QComboBox(), QComboBox(), QListWidget()
        self.days.setAccessibleName("Holidays")
        for name, code in sorted((_name_of(code), code) for _, code, *_ in COUNTRIES.values()):
            self.country.addItem(name, code)
        self.country.setCurrentIndex(
            max(0, self.country.findData(QLocale.territoryToCode(QLocale().territory()) or "US"))
        )
        form, self._about = QFormLayout(), label(tone="faint", wrap=True)
        form.addRow("&Country", self.country)
        form.addRow("&Region", self.region)
        self.body.addLayout(form)
        self.body.addWidget(self.days)
        self.closed = QCheckBox("&We are closed: also mark everyone absent, with pay")
        self.body.addWidget(self._about)
        self.body.addWidget(self.closed)
        self.closed.setVisible(data.kind.routines.works_on_holidays)
        self.country.currentIndexChanged.connect(self._list_regions)
        self.region.activated.connect(self._list_days)
        self.days.itemChanged.connect(lambda: self.allow(bool(self.chosen)))
        self._list_regions()

    @property
    def chosen(self) -> list[tuple[date, str]]:
        return [
            found
            for n, found in enumerate(self._found)
            if self.days.item(n).checkState() == Qt.CheckState.Checked
        ]

    def _list_regions(self) -> None:
        calendar = holidays.country_holidays(self.country.currentData())
        names = {code: name for name, code in reversed(calendar.subdivisions_aliases.items())}
        self.region.clear()
        self.region.addItem("The whole country", None)
        for name, code in sorted((names.get(code, code), code) for code in calendar.subdivisions):
            self.region.addItem(name, code)
        self._list_days()

    def _list_days(self) -> None:
        (first, last) = self._period
        country = self.country.currentData()
        region = self.region.currentData()
        calendar = holidays.country_holidays(country, region, range(first.year, last.year + 1))
        self._found = []
        self.days.clear()
        found = sorted((day, name) for day, name in calendar.items() if first <= day <= last)
        for day, name in found:
            item = QListWidgetItem(f"{day:%a} {day.day} {day:%b %Y}  ·  {name}")
            item.setCheckState(Qt.CheckState.Checked)
            self.days.addItem(item)
        self._found = found
        routines, effect = self._data.kind.routines, "Nobody is booked on them."
        if routines.works_on_holidays:
            effect = "They are what “holidays” means in a rule. That gives nobody a day off."
        elif not routines.holiday_table:
            effect = "Everyone is marked absent on them. The work stays as it is."
        self._about.setText(effect if found else f"There is none from {first} to {last}.")
        self.allow(bool(found))


def days_off(data: Dataset, days: Sequence[tuple[date, str]], closed: bool = False) -> Patch:
    routines, people, patches = data.kind.routines, data.kind.people, list[Patch]()
    if routines.holiday_table:
        sheet = data.tables[routines.holiday_table]
        column = sheet.table.columns[0].name
        rows = (
            {column: day, "name": name} for day, name in days if day not in sheet.columns[column]
        )
        patches.append({routines.holiday_table: appended(sheet, rows)})
    if closed or not routines.holiday_table:
        names = data.tables[people.name].columns[people.columns[0].name]
        absences = [
            Away(name, *whole_days(day, day), {"reason": holiday} if closed else {})
            for day, holiday in days
            for name in names
        ]
        patches.append(routines.absent(data.tables, absences))
    return merged(*patches)


def _name_of(code: str) -> str:
    territory = QLocale.codeToTerritory(code)
    return (
        code if territory == QLocale.Country.AnyTerritory else QLocale.territoryToString(territory)
    )
