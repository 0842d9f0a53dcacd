"""The shifts that someone may not work, whatever the rest of the roster is."""

from collections.abc import Sequence

from solvers.shifts.model import Instance, Shift
from solvers.shifts.scoring.rules import faults_of
from solvers.shifts.scoring.stated import rulebook


class Bans:
    def __init__(self, instance: Instance, number: int) -> None:
        self._instance, self._number = instance, number
        self._employee = instance.employees[number]
        self._musts = [
            check
            for check in rulebook(instance).checks
            if check.cost is None and number in check.people
        ]

    def allow(self, shift: Shift) -> bool:
        instance, employee = self._instance, self._employee
        day, paid, limits = (
            instance.day_of(shift.start),
            instance.paid(shift),
            employee.working_time,
        )
        return (
            self._allow_type(shift.rule, day)
            and paid <= min(employee.week_minutes, limits.minutes.most)
            and not any(faults_of(instance, shift))
            and not any(check.forbids(shift) for check in self._musts)
        )

    def allow_any(self, shapes: Sequence[tuple[int, int, int]], days: Sequence[int]) -> bool:
        """A shape is a shift type, a start and an end. They rise, and count from midnight."""
        employee, midnight, tried = self._employee, self._instance.midnight, set()

        def is_worth_trying(type: int, start: int, end: int) -> bool:
            """What bans a shift of a length that they may work also bans a longer one."""
            fits = employee.hours.least <= start and employee.lengths.holds(end - start)
            if not fits or end > employee.hours.most or (type, start) in tried:
                return False
            tried.add((type, start))
            return True

        return any(
            self.allow(Shift(midnight(day) + start, midnight(day) + end, self._number, type, skill))
            for type, start, end in shapes
            if is_worth_trying(type, start, end)
            for day in days
            if self._allow_type(type, day)
            for skill in employee.skills
        )

    def _allow_type(self, type: int, day: int) -> bool:
        instance, employee = self._instance, self._employee
        weekday, limits = instance.weekday(day), employee.working_time
        return (
            0 <= day < instance.days
            and day not in employee.absent
            and employee.weekdays[weekday].most > 0
            and employee.rule_limits.get(type) != 0
            and not (employee.due and employee.due[instance.week_of(day)] == 0)
            and limits.run.most > 0
            and (weekday < 5 or limits.weekends > 0)
        )
