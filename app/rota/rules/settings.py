"""Rules that are a setting, and tables that are too long to list and so are summed up."""

from collections.abc import Hashable, Iterator

from app.rota.grid.state import Light
from app.rota.month import Month
from app.rota.rules.sentence import Sentence, Standing, Values
from app.rota.strengths import LOW
from solvers.core.schema import SETTINGS
from solvers.core.words import figure
from solvers.shifts.score import split_weeks, wishes
from solvers.shifts.terms import DEFAULT_WEIGHTS
from storage import revision
from storage.revision import Revision, Working

_WEIGHED = {
    "uncovered": "Each hour has the people that “Demand by the hour” asks for",
    "surplus": "No hour has more people than “Demand by the hour” asks for",
    "cover": "Each shift has the people that “Cover by day” asks for",
    "requests": "The wishes in the rota are granted",
    "fairness": "Hours, nights and weekends are shared fairly",
    "split_rest": "Everyone has two days off in a row, each week",
    "second_skill": "People work in their first skill",
    "unskilled": "Nobody works in a skill that they lack",
    "pay": "Pay is kept low",
}
_OWN_COSTS = ("cover", "requests")  # Their rows say how much each counts.
_IN_HOURS = ("uncovered", "surplus", "fairness")
_PROTECTED = "protect_absences"


class Weighed(Sentence):
    """A term of the score. Its weight is its strength, and a weight of 0 sets it aside.

    A tick brings back the usual weight, so a weight of the user's own has none.
    """

    can_be_wish = True

    def __init__(self, working: Working, term: str) -> None:
        weight = working.data.settings[f"w_{term}"]
        usual = DEFAULT_WEIGHTS[term] or LOW
        cost, self.has_tick = f"{weight or usual:g}", weight in (0, usual)
        super().__init__(_WEIGHED[term], {"cost": cost, "active": "" if weight else "no"})
        self._term, self.has_strength = term, term not in _OWN_COSTS or not self.has_tick
        self.fault = _fault_in(working, f"w_{term}")

    @property
    def key(self) -> Hashable:
        return self._term

    def changed(self, working: Working, values: Values) -> Revision:
        weight = "0" if values.get("active") == "no" else values.get("cost", self.values["cost"])
        return setting(working, f"w_{self._term}", weight)

    def standing(self, month: Month) -> Standing:
        if month.is_blank or not self.is_on:
            return Standing()
        lines, amount = month.editor.lines, month.assessment.score.terms[self._term]
        if self._term == "requests":
            asked = [(line.number, own.day, ok) for line in lines for own, ok in wishes(line)]
            places, missed = {own[:2] for own in asked}, [own[:2] for own in asked if not own[2]]
            light = Light(lambda *place: place in places, {*missed})
            return Standing(
                f"{len(asked) - len(missed)} of {len(asked)} granted", not missed, light
            )
        if self._term == "split_rest":
            weeks = [(line.number, monday) for line in lines for monday in split_weeks(line)]
            broken = {(person, monday + day) for person, monday in weeks for day in range(7)}
            light = Light(lambda person, day: day not in lines[person].on_day, broken)
            return Standing.after(len(weeks), False, light)
        if self._term == "pay" or not round(amount, 1):
            return Standing(figure(amount) if amount else "kept")
        return Standing(
            f"off by {figure(amount, decimals=1)}{' h' * (self._term in _IN_HOURS)}", False
        )


class Protected(Sentence):
    has_tick = has_strength = True

    def __init__(self, working: Working) -> None:
        active = "" if working.data.settings[_PROTECTED] else "no"
        super().__init__("No shift runs on into a day of leave", {"active": active})

    @property
    def key(self) -> Hashable:
        return _PROTECTED

    def changed(self, working: Working, values: Values) -> Revision:
        return setting(working, _PROTECTED, "no" if values["active"] == "no" else "yes")

    def standing(self, month: Month) -> Standing:
        if month.is_blank or not self.is_on:
            return Standing()
        violations = month.assessment.score.violations
        rows = [v.rows[0] for v in violations if v.rule == "absence" and "runs into" in v.message]
        people = month.instance.employees
        light = Light(
            lambda person, day: day + 1 in people[person].absent, {*month.places_of(rows)}
        )
        return Standing.after(len(rows), True, light)


def weighed_in(working: Working, *terms: str) -> Iterator[Weighed]:
    """Those that have something to weigh."""
    instance = working.data.instance
    idle = instance.idle_terms - {"fairness"}
    idle |= {"uncovered", "surplus"} if not instance.demand.any() else set()
    return (Weighed(working, term) for term in terms if term not in idle)


def setting(working: Working, key: str, text: str) -> Revision:
    number = _number_of(working, key) or working.next_number(SETTINGS.name)
    return revision.typing(working, {(SETTINGS.name, number): {"key": key, "value": text}})


def _number_of(working: Working, key: str) -> int | None:
    numbers = working.numbers(SETTINGS.name)
    return next((n for n in numbers if working.texts(SETTINGS.name, n)["key"] == key), None)


def _fault_in(working: Working, key: str) -> str:
    faults = working.faults.get((SETTINGS.name, _number_of(working, key) or 0), ())
    return next((fault.cause for fault in faults), "")
