"""A field for one day, with a calendar."""

from datetime import date

from PySide6.QtCore import QDate, Qt
from PySide6.QtGui import QTextCharFormat
from PySide6.QtWidgets import QCalendarWidget, QDateEdit


class DayField(QDateEdit):
    def __init__(self, name: str, day: date) -> None:
        super().__init__()
        self.setCalendarPopup(True)
        self.setAccessibleName(name)
        self.setDisplayFormat("ddd d MMM yyyy")
        self.setKeyboardTracking(False)
        set_up_calendar(self.calendarWidget())
        self.day = day

    @property
    def day(self) -> date:
        return date(self.date().year(), self.date().month(), self.date().day())

    @day.setter
    def day(self, day: date) -> None:
        self.setDate(_for_qt(day))

    def keep_within(self, first: date, last: date) -> None:
        self.setDateRange(_for_qt(first), _for_qt(last))


def set_up_calendar(calendar: QCalendarWidget) -> None:
    calendar.setFirstDayOfWeek(Qt.DayOfWeek.Monday)
    for weekend in (Qt.DayOfWeek.Saturday, Qt.DayOfWeek.Sunday):
        calendar.setWeekdayTextFormat(weekend, QTextCharFormat())  # Red, as is usual, is too dim.


def _for_qt(day: date) -> QDate:
    return QDate(day.year, day.month, day.day)
