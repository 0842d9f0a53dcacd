"""The five terms, and the paper's six settings of their weights."""

from solvers.core.kind import Preset
from solvers.core.score import Term

TERMS = (
    Term(
        "priority",
        "Priority",
        "The priorities of all covered tasks.",
        True,
        "w_priority",
        in_window=("Priority covered", "The priorities of all covered tasks, added up."),
    ),
    Term(
        "penalty",
        "Penalty",
        "Levels by which operators fall short of tasks.",
        False,
        "w_penalty",
        in_window=("Skill levels short", "By how many levels operators fall short of their tasks."),
    ),
    Term(
        "groups", "Groups a shift", "Different groups in a shift, on average.", False, "w_groups", 3
    ),
    Term(
        "consecutive",
        "Consecutive",
        "Tasks in the same shift as the task that they follow.",
        True,
        "w_consecutive",
        in_window=("Follow-on tasks", "Tasks in the same shift as the task that they follow."),
    ),
    Term(
        "workload",
        "Workload",
        "The share of shift time that has a task.",
        True,
        "w_workload",
        4,
        in_window=(
            "Share of time busy",
            "The share of shift time that has a task; 1 is all of it.",
        ),
    ),
)


def _preset(name: str, help: str, *weights: int) -> Preset:
    named = zip(TERMS, weights, strict=True)
    return Preset(name, help, {f"w_{term.name}": str(weight) for term, weight in named})


PRESETS = (
    _preset("control", "Priority less penalty.", 1, 1, 0, 0, 0),
    _preset("priority", "Priority alone, whatever the skill levels.", 1, 0, 0, 0, 0),
    _preset("penalty", "Hardly any task above its operator's level.", 1, 100, 0, 0, 0),
    _preset("task-groups", "Fewer different groups in a shift.", 1, 1, 10, 0, 0),
    _preset("workload", "Little idle time in shifts.", 1, 1, 0, 0, 10_000),
    _preset("all-objectives", "Some of each.", 1, 1, 1, 1, 1000),
)
