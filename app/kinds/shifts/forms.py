"""The form in which a shift is added or changed without dragging."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from app.board.picture import Field, Form, Proposal
from solvers.core.clock import DAY, HOUR, length_text, time_text
from solvers.core.diary import times_text
from solvers.shifts.drafts import Drafter, held, usual_times
from solvers.shifts.model import Instance, Shift
from solvers.shifts.tables import LONGEST_SHIFT

_SKILL, _DAY, _START, _LENGTH, _TYPE = "S&kill", "&Day", "&Start", "&Length", "Shift &type"
_FINEST_STEP = 5  # In minutes, for the shift types that may have any times.


class _Choice(NamedTuple):
    text: str
    rule: int | None = None
    has_own_times: bool = False


def shift_form(
    instance: Instance,
    drafter: Drafter,
    shift: Shift,
    proposing: Callable[[Shift], Proposal | None],
) -> Form:
    skills, choices = skills_of(instance, [shift]), _choices(instance)
    starts, lengths = _starts_and_lengths(instance, shift)
    rule, day = instance.rules[shift.rule], instance.day_of(shift.start)
    has_own_times = rule.is_fixed and shift[:2] == usual_times(instance, shift.rule, day)
    own = (shift.rule, has_own_times) if rule.is_fixed or rule.by_hand else None
    texts = [_skill_text(instance, skill, shift.employee) for skill in skills]
    fields = [
        *[Field(_SKILL, skills.index(shift.skill), texts)] * (skills != [""]),
        Field(_DAY, shift.start // DAY),
        Field(_START, starts.index(shift.start % DAY), [*map(time_text, starts)]),
        Field(_LENGTH, lengths.index(shift.end - shift.start), [*map(length_text, lengths)]),
    ]
    chosen = next((place for place, choice in enumerate(choices) if choice[1:] == own), 0)
    kind = Field(_TYPE, chosen, [choice.text for choice in choices])
    leads = any(rule.is_fixed or rule.by_hand for rule in instance.rules)
    fields.insert(0 if leads else len(fields), kind)
    labels = [field.label for field in fields]

    def propose(values: Sequence[int]) -> Proposal | None:
        value = dict(zip(labels, values, strict=True))
        choice, start = choices[value[_TYPE]], value[_DAY] * DAY + starts[value[_START]]
        end = start + lengths[value[_LENGTH]]
        if choice.rule is not None and choice.has_own_times:
            start, end = usual_times(instance, choice.rule, instance.day_of(start))
        new = shift._replace(start=start, end=end, skill=skills[value.get(_SKILL, 0)])
        if choice.rule is None:
            fitted = drafter.ruled(new._replace(row=0) if rule.by_hand else new)
            return proposing(new._replace(rule=fitted.rule))
        new = new._replace(rule=choice.rule)
        return proposing(new if choice.rule == shift.rule else held(instance, new))

    def idle(values: Sequence[int]) -> Sequence[str]:
        return (_START, _LENGTH) * choices[values[labels.index(_TYPE)]].has_own_times

    return Form(fields, propose, idle)


def skill_form(
    instance: Instance, shifts: Sequence[Shift], proposing: Callable[[str], Proposal | None]
) -> Form:
    skills = skills_of(instance, shifts)
    field = Field(_SKILL, skills.index(shifts[-1].skill), [own or "None" for own in skills])
    return Form([field], lambda values: proposing(skills[values[0]]))


def skills_of(instance: Instance, shifts: Sequence[Shift]) -> list[str]:
    return list(dict.fromkeys((*instance.skills, *(shift.skill for shift in shifts))))


def _choices(instance: Instance) -> list[_Choice]:
    choices = [_Choice("Whichever fits")]
    for number, rule in enumerate(instance.rules):
        if rule.is_fixed:
            times = times_text(*usual_times(instance, number, 0))
            choices.append(_Choice(f"{rule.name}, {times}", number, True))
        if rule.by_hand or not rule.is_fixed:
            choices.append(_Choice(rule.name + ", at other times" * rule.is_fixed, number))
    return choices


def _starts_and_lengths(instance: Instance, shift: Shift) -> tuple[list[int], list[int]]:
    """Those on the slots, with the shift's own and the fixed types'."""
    rules, length = instance.rules, shift.end - shift.start
    step = _FINEST_STEP if any(rule.by_hand for rule in rules) else instance.grid.minutes
    longest = min(max(length, 12 * HOUR, instance.longest_shift), LONGEST_SHIFT)
    fixed = [rule for rule in rules if rule.is_fixed]
    return (
        sorted({*range(0, DAY, step), shift.start % DAY, *(r.starts.least for r in fixed)}),
        sorted({*range(step, longest + 1, step), length, *(r.lengths.least for r in fixed)}),
    )


def _skill_text(instance: Instance, skill: str, employee: int) -> str:
    own = instance.employees[employee].skills
    how = "preferred" if skill == own[0] else "trained" if skill in own else "not trained"
    return f"{skill} ({how})" if skill else "None"
