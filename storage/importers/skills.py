"""People's lists of skills, from a matrix of people by skills."""

from collections.abc import Iterable

from solvers.core.cells import LIST, TEXT
from solvers.core.errors import Fault
from solvers.core.schema import SKILL_ALIASES, Column, Matrix, Table
from solvers.core.words import quoted
from storage.importers.broken import is_broken
from storage.importers.layout import Raw
from storage.importers.matrices import EMPTY, is_flag
from storage.importers.spelling import folded


def skills_table(people: Table) -> Table | None:
    """A sheet that gives people's lists of skills, if they have such lists."""
    if people.column("skills").type is not LIST:
        return None
    columns = (
        people.columns[0],
        Column("skill", TEXT, "", aliases=SKILL_ALIASES),
        Column("rank", TEXT, "", True, aliases=("level",)),
    )
    return Table(
        "skills",
        "",
        columns,
        optional=True,
        aliases=("skill_matrix", "skills_matrix"),
        matrix=Matrix("skill", ("rank",)),
    )


def add_skills(people: Raw, skills: Raw, faults: list[Fault]) -> None:
    """Numbers in the cells rank someone's skills, the lowest first."""
    name = people.table.columns[0].name
    listed = people.columns.setdefault("skills", [""] * len(people.numbers))
    if name not in people.columns:
        return  # That is the fault to report, and it comes later.
    held: dict[str, list[tuple[float, str]]] = {folded(own): [] for own in people.columns[name]}
    ranks = skills.columns.get("rank", ["x"] * len(skills.numbers))
    for number, who, skill, rank in zip(
        skills.numbers, skills.columns[name], skills.columns["skill"], ranks, strict=True
    ):
        if folded(who) not in held:
            faults.append(
                Fault(f"{quoted(who)} is not in {people.table.name}.", skills.source, number, name)
            )
        elif rank.isdecimal() or not rank or is_flag(rank, True):
            held[folded(who)] += [(float(rank) if rank.isdecimal() else 1.0, skill)] * (rank != "0")
        elif not is_flag(rank, False):
            faults.append(
                Fault(
                    f"Found {quoted(rank)}; expected `x`, a rank or a blank.",
                    skills.source,
                    number,
                    "skill",
                )
            )
    people.columns["skills"] = [
        ";".join(
            [own, *(skill for _, skill in sorted(held[folded(who)], key=lambda pair: pair[0]))]
        )
        for who, own in zip(people.columns[name], listed, strict=True)
    ]


def split_off_skills(people: Raw, wanted: Iterable[str], table: Table) -> Raw | None:
    """People may have a column of marks for each skill, if the work names any of them."""
    name, known = people.table.columns[0].name, {*map(folded, wanted)}
    marks = [
        header
        for header in people.extras
        if all(
            cell.strip() in (*EMPTY, *"0123456789") or is_flag(cell, None) or is_broken(cell)
            for cell in {*people.columns[header]}
        )
    ]
    if (
        "skills" in people.columns
        or name not in people.columns
        or known.isdisjoint(map(folded, marks))
    ):
        return None
    columns = {
        name: people.columns[name],
        **{header: people.columns.pop(header) for header in marks},
    }
    return Raw(table, people.source, people.numbers, columns, people.header_row, people.titles)
