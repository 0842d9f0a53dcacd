"""Reading an instance of `supervision` from its tables."""

from collections.abc import Mapping, Sequence

from solvers.core.arrays import indexes
from solvers.core.clock import EPOCH, to_minute
from solvers.core.grid import Grid
from solvers.core.kind import Settings
from solvers.core.score import signed_weights
from solvers.core.sheet import Tables
from solvers.supervision.fit import FAR, Limits
from solvers.supervision.model import Instance, Operator, Skill, Task
from solvers.supervision.tables import OPERATORS
from solvers.supervision.terms import TERMS


def build_instance(tables: Tables, settings: Settings) -> Instance:
    sheet, grid = tables["tasks"], grid_of(tables, settings)
    groups = list(dict.fromkeys((*sheet.columns["group"], *tables["skills"].columns["group"])))
    place = {name: place for place, name in enumerate(sheet.columns["task"])}
    starts, ends = sheet.columns["start"], sheet.columns["end"]
    tasks = map(
        Task,
        sheet.columns["task"],
        indexes(sheet.columns["group"], groups).tolist(),
        [grid.down(to_minute(moment)) for moment in starts],
        [grid.up(to_minute(moment)) for moment in ends],
        *map(sheet.values, ("priority", "level", "load", "mandatory")),
        [place.get(name, -1) for name in sheet.columns["follows"]],
        zip(starts, ends, strict=True),
    )
    return Instance(
        grid=grid,
        operators=_operators(tables, groups, grid, settings["preparation_minutes"]),
        groups=groups,
        tasks=list(tasks),
        most_groups=settings["max_parallel_groups"],
        weights=signed_weights(TERMS, settings),
        fairness=settings["w_fairness"],
    )


def grid_of(tables: Tables, settings: Settings) -> Grid:
    first = min(tables["availability"].columns["start"], default=EPOCH)
    return Grid.around(first, settings["slot_minutes"], settings["timezone"])


def _operators(
    tables: Tables, groups: Sequence[str], grid: Grid, preparation: int
) -> list[Operator]:
    names = tables["operators"].columns["operator"]
    place = {name: place for place, name in enumerate(groups)}
    skills: dict[str, dict[int, Skill]] = {name: {} for name in names}
    for _, name, group, *skill in tables["skills"].records(
        "operator", "group", "level", "parallel"
    ):
        skills[name][place[group]] = Skill(*skill)
    windows: dict[str, list[tuple[int, int]]] = {name: [] for name in names}
    for _, name, start, end in tables["availability"].records("operator", "start", "end"):
        windows[name].append((grid.up(to_minute(start)), grid.down(to_minute(end))))
    rules = [column.name for column in OPERATORS.columns[1:]]
    operators = []
    for _, name, *written in tables["operators"].records("operator", *rules):
        minutes = {r.removesuffix("_minutes"): m for r, m in zip(rules, written, strict=True)}
        limits = _limits(minutes, preparation, grid.minutes)
        operators.append(Operator(name, limits, minutes, skills[name], sorted(windows[name])))
    return operators


def _limits(minutes: Mapping[str, int], preparation: int, slot: int) -> Limits:
    """Every length in a roster is whole slots, so rounding each rule inward changes nothing."""

    def at_least(length: int) -> int:
        return -(-length // slot)

    return Limits(
        shortest=at_least(minutes["min_shift"]),
        longest=minutes["max_shift"] // slot,
        unbroken=minutes["max_without_break"] // slot if minutes["break"] else FAR,
        pause=at_least(minutes["break"]),
        part=max(1, at_least(minutes["min_break_part"])),
        earliest=at_least(minutes["break_earliest"]),
        latest=minutes["break_latest"] // slot,
        rest=at_least(minutes["rest"]),
        preparation=at_least(preparation),
    )
