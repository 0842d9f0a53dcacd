"""The files of the Second International Nurse Rostering Competition, all weeks known at once.

An instance is a scenario (`Sc-`), a history (`H0-`) and a file for each week (`WD-`). The costs
are the competition's, so the objective equals its validator's.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from solvers.core.cells import MOMENT, TIME, WEEKDAY_NAMES
from solvers.core.clock import DAY, HOUR, WEEK, to_date, to_moment
from solvers.core.dataset import Dataset
from solvers.core.errors import Fault, InputError
from solvers.core.words import counted, listed, quoted
from storage.files import exists, explained, file_error
from storage.importers.benchmark_rows import Made, dataset_of
from storage.importers.encoding import read_text

_FILE = re.compile(r"(?P<part>Sc|H0|WD)-(?P<scenario>\w+?)(?:-(?P<number>\d+))?\.txt")
_NAME = re.compile(r"(?P<scenario>\w+?)_(?P<history>\d+)_(?P<weeks>\d+(?:-\d+)*)")
_STARTS = {"Early": 6 * HOUR, "Late": 14 * HOUR, "Night": 22 * HOUR}  # The files have no times.
_OTHER_START, _LENGTH = 9 * HOUR, 8 * HOUR
_N = r"(\d{1,4})"
_PAIR = rf"\( ?{_N} ?, ?{_N} ?\)"
_LINES = {  # What a line under each heading looks like, and an example.
    "SKILLS": (r"(\S+)", "Nurse"),
    "SHIFT_TYPES": (rf"(\S+) {_PAIR}", "Early (2,5)"),
    "FORBIDDEN_SHIFT_TYPES_SUCCESSIONS": (r"(\S+) \d+ ?(.*)", "Late 2 Early Day"),
    "CONTRACTS": (rf"(\S+) {_PAIR} {_PAIR} {_PAIR} {_N} ([01])", "Full (15,22) (3,5) (2,3) 2 1"),
    "NURSES": (r"(\S+) (\S+) \d+ (.+)", "Ada Full 1 Nurse"),
    "HISTORY": (r"0 (\S+)", "0 n030w4"),
    "NURSE_HISTORY": (rf"(\S+) 0 0 (\S+) {_N} {_N} {_N}", "Ada 0 0 Night 2 5 0"),
    "WEEK_DATA": (r"(\S+)", "n030w4"),
    "REQUIREMENTS": (rf"(\S+) (\S+){f' {_PAIR}' * 7}", f"Early Nurse{' (1,2)' * 7}"),
    "SHIFT_OFF_REQUESTS": (rf"(\S+) (\S+) ({'|'.join(WEEKDAY_NAMES)})", "Ada Any Wed"),
}


class _Line(NamedTuple):
    file: str
    number: int
    cells: tuple[str, ...]

    def row(self, table: str, **texts: object) -> Made:
        return Made(table, self.file, self.number, {key: str(own) for key, own in texts.items()})


_Sections = dict[str, list[_Line]]


def is_instance(path: Path) -> bool:
    """One of the files, a folder of them, or the competition's name for an instance beside them."""
    if not exists(path):
        named = _NAME.fullmatch(path.name)
        return bool(named and _folder_of(path, named["scenario"]))
    if path.is_file():
        return bool(_FILE.fullmatch(path.name))
    with explained(path, "read"):
        return any(path.glob("Sc-*.txt")) and not any(path.glob("*.[ct]sv"))


def read_dataset(path: Path) -> Dataset:
    notes: list[str] = []
    files = _files(path, notes)
    scenario = _sections(files[0], notes, "WEEKS", "SHIFT_TYPES", "CONTRACTS", "NURSES")
    wanted = int(scenario["WEEKS"][0].cells[0])
    if wanted != len(files) - 2:
        cause = f"The scenario has {counted(wanted, 'week')}, and this gives {len(files) - 2}."
        raise file_error(path, f"{cause} {_advice(files[0], wanted)}")
    history = _sections(files[1], notes, "NURSE_HISTORY")
    weeks = [_sections(file, notes, "REQUIREMENTS") for file in files[2:]]
    rows = (*_scenario(scenario), *_history(history, scenario), *_weeks(weeks))
    return dataset_of(rows, [], notes)


def _folder_of(path: Path, scenario: str) -> Path | None:
    folders = (path.parent, path.parent / scenario)
    return next((own for own in folders if exists(own / f"Sc-{scenario}.txt")), None)


def _files(path: Path, notes: list[str]) -> list[Path]:
    """The scenario, the history, and the weeks in order."""
    if not exists(path) and (named := _NAME.fullmatch(path.name)):
        name = named["scenario"]
        weeks = (f"WD-{name}-{week}" for week in named["weeks"].split("-"))
        stems = (f"Sc-{name}", f"H0-{name}-{named['history']}", *weeks)
        files = [(_folder_of(path, name) or path.parent) / f"{stem}.txt" for stem in stems]
        if missing := [quoted(file.name) for file in dict.fromkeys(files) if not exists(file)]:
            raise file_error(path, f"This instance needs {listed(missing)} beside its scenario.")
        return files
    folder, given = (path, None) if path.is_dir() else (path.parent, _FILE.fullmatch(path.name))
    with explained(folder, "read"):
        found = [*filter(None, (_FILE.fullmatch(file.name) for file in folder.iterdir()))]
    found = [own for own in found if not given or own["scenario"] == given["scenario"]]
    found.sort(key=lambda own: int(own["number"] or 0))
    scenarios, histories, weekly = (
        [folder / own[0] for own in found if own["part"] == part] for part in ("Sc", "H0", "WD")
    )
    if len(scenarios) != 1:
        raise file_error(path, "An INRC-II instance needs just one `Sc-` file beside the others.")
    if len(histories) != 1:
        cause = f"An instance has one history, and here are {len(histories)}."
        raise file_error(path, f"{cause} {_advice(scenarios[0], 4)}")
    notes.append(f"The weeks were taken in this order: {listed((w.name for w in weekly), most=8)}.")
    return [*scenarios, *histories, *weekly]


def _advice(scenario: Path, weeks: int) -> str:
    name = f"{scenario.stem.removeprefix('Sc-')}_0_{'-'.join(map(str, range(min(weeks, 8))))}"
    return (
        "Name the instance as the competition does, by the numbers of its history and its weeks, "
        f"such as {scenario.with_name(name)}, or give a folder with only its files."
    )


def _sections(path: Path, notes: list[str], *needed: str) -> _Sections:
    sections: _Sections = {name: [] for name in (*_LINES, "WEEKS")}
    heading = ""
    for number, written in enumerate(read_text(path, notes).splitlines(), 1):
        line = " ".join(written.split())
        if not line or line.startswith("SCENARIO ="):
            continue
        if found := re.fullmatch(r"WEEKS ?= ?(\d{1,3})", line):
            sections["WEEKS"].append(_Line(path.name, number, found.groups()))
        elif (word := line.partition("=")[0].strip()) in _LINES:
            heading = word
        elif heading and (found := re.fullmatch(_LINES[heading][0], line)):
            sections[heading].append(_Line(path.name, number, found.groups()))
        else:
            expected = f"a line such as `{_LINES[heading][1]}`" if heading else "an INRC-II heading"
            raise InputError(
                Fault(f"Found {quoted(line)}; expected {expected}.", path.name, number)
            )
    if missing := [
        Fault(f"`{n}` is missing, or empty.", path.name) for n in needed if not sections[n]
    ]:
        raise InputError(*missing)
    return sections


def _scenario(sections: _Sections) -> Iterator[Made]:
    weeks = sections["WEEKS"][0]
    settings = {"first_day": to_date(0), "weeks": weeks.cells[0]}
    for key, value in (settings | {"w_split_rest": 0, "w_second_skill": 0}).items():
        yield weeks.row("settings", key=key, value=value)
    for line in sections["SHIFT_TYPES"]:
        name, least, most = line.cells
        start = _STARTS.get(name, _OTHER_START)
        end = (start + _LENGTH) % DAY
        yield line.row("shift_rules", rule=name, start=TIME.format(start), end=TIME.format(end))
        yield line.row("streaks", shifts=name, min=least, max=most, cost=15)
    for line in sections["FORBIDDEN_SHIFT_TYPES_SUCCESSIONS"]:
        if later := line.cells[1].split():
            yield line.row("sequences", sequence=f"{line.cells[0]} > {';'.join(later)}")
    contracts = {line.cells[0]: line for line in sections["CONTRACTS"]}
    for line in sections["NURSES"]:
        name, contract, skills = line.cells
        if contract not in contracts:
            raise InputError(Fault(f"{quoted(contract)} is no contract.", line.file, line.number))
        own = {"groups": contract, "skills": ";".join(skills.split())}
        yield line.row("employees", employee=name, **own, max_week_minutes=WEEK, min_rest_minutes=0)
    held = {line.cells[1] for line in sections["NURSES"]}
    for line in (line for name, line in contracts.items() if name in held):
        who, least, most, *streaks, weekends, whole_weekends = line.cells
        yield line.row("totals", who=who, count="days", per="period", min=least, max=most, cost=20)
        yield line.row("totals", who=who, count="weekends", per="period", max=weekends, cost=30)
        for shifts, (least, most) in (("any", streaks[:2]), ("off", streaks[2:])):
            yield line.row("streaks", who=who, shifts=shifts, min=least, max=most, cost=30)
        for half in ("any > off", "off > any") * int(whole_weekends):
            yield line.row("sequences", who=who, sequence=half, on="Sat", cost=30)


def _history(sections: _Sections, scenario: _Sections) -> Iterator[Made]:
    """The file gives only the streaks that each nurse ends on, so shifts are made up to match."""
    lines, types = sections["NURSE_HISTORY"], [line.cells[0] for line in scenario["SHIFT_TYPES"]]

    def worked(line: _Line, rule: str, days_before: int) -> Made:
        start = _STARTS.get(rule, _OTHER_START) - days_before * DAY
        start_text, end_text = (MOMENT.format(to_moment(own)) for own in (start, start + _LENGTH))
        return line.row(
            "history", employee=line.cells[0], rule=rule, start=start_text, end=end_text
        )

    # One shift before all the streaks makes the days on which they begin known.
    yield worked(lines[0], types[0], 2 + max(int(n) for line in lines for n in line.cells[2:]))
    for line in lines:
        last, (same, working, off) = line.cells[1], map(int, line.cells[2:])
        other = next((name for name in types if name != last), last)
        for day in range(1, working + 1):
            yield worked(line, last if day <= same else other, day)
        if off:
            yield worked(line, types[0], off + 1)


def _weeks(weeks: Sequence[_Sections]) -> Iterator[Made]:
    for week, sections in enumerate(weeks):
        for line in sections["REQUIREMENTS"]:
            shift, skill, *numbers = line.cells
            for day in range(7):
                least, best = map(int, numbers[2 * day : 2 * day + 2])
                where = {"shifts": shift, "on": to_date(7 * week + day), "skill": skill}
                if least:
                    yield line.row("staffing", **where, min=least)
                if best > least:
                    yield line.row("staffing", **where, min=best, cost=30)
        for line in sections["SHIFT_OFF_REQUESTS"]:
            name, shift, weekday = line.cells
            wish = {"rule": "" if shift == "Any" else shift, "wanted": "no", "weight": 10}
            when = to_date(7 * week + WEEKDAY_NAMES.index(weekday))
            yield line.row("requests", employee=name, day=when, **wish)
