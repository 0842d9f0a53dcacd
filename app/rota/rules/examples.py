"""Rules to start from, with a project's own names in their blanks."""

import re
from collections.abc import Sequence

from app.rota.rules import stated
from app.rota.rules.sentence import Heading, Sentence
from app.rota.rules.stated import Stated, Template
from app.rota.strengths import HIGH, LOW, NORMAL
from solvers.shifts.loads import is_night
from solvers.shifts.model import Instance

_SENIOR = re.compile(r"(?i)senior|charge|lead|supervis|manager|sister")
_EU = "EU working time"


class Names:
    """The likeliest name for each sort of blank."""

    def __init__(self, instance: Instance) -> None:
        given = [own for own in instance.rules if not own.by_hand]
        nights = [
            o.name for o in given if is_night(o.starts.least, o.starts.least + o.lengths.least)
        ]
        days = sorted((own for own in given if own.name not in nights), key=lambda own: own.starts)
        groups = [*dict.fromkeys(name for own in instance.employees for name in own.groups)]
        people = [own.name for own in instance.employees] or [""]
        self.has_nights, self.groups = bool(nights), groups
        self.night = next(iter(nights or [own.name for own in given[-1:]]), "")
        self.early, self.late = (days[0].name, days[-1].name) if days else (self.night,) * 2
        self.senior = next(filter(_SENIOR.search, groups), "")
        self.group = self.senior or next(iter(groups), people[0])
        self.one, self.other = people[0], people[min(1, len(people) - 1)]
        self.skill = next(filter(None, instance.skills), "")


def example(
    caption: str, template: Template, cost: float | None = None, **values: object
) -> Stated:
    """It is set aside until it is ticked."""
    cells = {name.rstrip("_"): str(value) for name, value in values.items()}
    sentence = Stated(template, {**cells, "cost": str(cost or ""), "active": "no"})
    sentence.caption, sentence.note = caption, ""
    return sentence


def gallery(instance: Instance) -> list[Sentence]:
    own = Names(instance)
    night, one = own.night, own.one
    with_skill = [example("A skill on each shift", stated.STAFFING, skill=own.skill, min=1)]
    sections: dict[str, Sequence[Stated]] = {
        "How many people": [
            example("Staffing", stated.STAFFING, shifts=own.early, min=3),
            example(
                "Weekdays, not holidays",
                stated.STAFFING,
                shifts=";".join(dict.fromkeys((own.early, own.late))),
                on="Mon-Fri;not holidays",
                min=3,
            ),
            example("Always a senior", stated.STAFFING, who=own.group, min=1),
            example("Not too many", stated.STAFFING, NORMAL, max=5),
            example("Someone in, each day", stated.STAFFING, who=own.group, together="yes", min=1),
            *with_skill * bool(own.skill),
        ],
        "Nights, days in a row, and rest": [
            example("Nights in a row", stated.STREAK, shifts=night, max=3),
            example("No single nights", stated.STREAK, NORMAL, shifts=night, min=2),
            example("Rest after nights", stated.REST_AFTER, shift=night),
            example("Share of nights", stated.DAYS, shifts=night, per="period", max=7),
            example("Consecutive days", stated.STREAK, max=5),
            example("No single days off", stated.STREAK, NORMAL, shifts="off", min=2),
            example("No quick return", stated.SEQUENCE, sequence=f"{own.late} > {own.early}"),
        ],
        "Weekends": [
            example("No split weekends", stated.WHOLE_WEEKENDS, HIGH),
            example("Every other weekend off", stated.WEEKENDS, per="2 weeks", max=1),
            example(
                "Clear weekends off",
                stated.SEQUENCE,
                LOW,
                sequence=f"{night} > off > off",
                on="Fri",
            ),
        ],
        "Hours": [
            example("Close to contract", stated.BALANCE, per="period", min=-8, max=8),
            example("No long weeks", stated.HOURS, per="7 days", max=60),
            example("Shifts a week", stated.DAYS, per="week", min=3, max=5),
        ],
        "Particular people": [
            example("Never on a shift together", stated.STAFFING, who=f"{one};{own.other}", max=1),
            example("With a mentor", stated.PAIRING, who=one, with_=own.other),
            example("A fixed day off", stated.NEVER, who=one, on="Wed"),
            example("No nights", stated.NEVER, who=one, shifts=night),
            example("Only after five", stated.UNAVAILABLE, who=one, on="Tue", to="17:00"),
            example("Home by six", stated.UNAVAILABLE, who=one, on="Mon-Fri", from_="18:00"),
        ],
        f"Pack: {_EU} limits. A starting point only: check your own law and contracts": [
            example("48 h a week on average", stated.HOURS, per="4 weeks", max=192, name=_EU),
            example("A day's rest each week", stated.DAYS, per="7 days", max=6, name=_EU),
            *[
                example(
                    "8 h a night on average",
                    stated.HOURS,
                    shifts=night,
                    per="2 weeks",
                    max=96,
                    name=_EU,
                )
            ]
            * own.has_nights,
        ],
    }
    return [line for title, lines in sections.items() for line in (Heading(title), *lines)]


def usual(instance: Instance) -> list[Stated]:
    """What most wards and shops ask for. Those that are seldom wrong are ticked."""
    own = Names(instance)
    nights = [
        example("", stated.STREAK, shifts=own.night, max=3),
        example("", stated.REST_AFTER, shift=own.night),
        example("", stated.STREAK, NORMAL, shifts=own.night, min=2),
    ] * own.has_nights
    senior = [example("", stated.STAFFING, who=own.group, min=1)] * bool(own.groups)
    ticked = [
        *senior * bool(own.senior),
        example("", stated.STREAK, max=5),
        *nights,
        example("", stated.STREAK, NORMAL, shifts="off", min=2),
        example("", stated.WHOLE_WEEKENDS, NORMAL),
        example("", stated.BALANCE, NORMAL, per="period", min=-4, max=4),
    ]
    for sentence in ticked:
        sentence.values = {**sentence.values, "active": ""}
    return [
        *ticked,
        *senior * (not own.senior),
        example("", stated.WEEKENDS, NORMAL, per="2 weeks", max=1),
    ]
