"""Each form of export, for a plan and for one with TIMES as many people, days or rows a day.

A cell gives processor seconds for both and their ratio. In line with size, that is at most TIMES.
"""

import gc
import time
from datetime import date, timedelta
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from app import api
from app.exports.forms import Options, export_plan
from app.view import View
from solvers.core.errors import InputError
from solvers.kinds import KINDS
from storage.exporters.targets import export_data
from tests.support import write_tables

FORMS = (
    "folder",
    "plan.csv",
    "grid.csv",
    "plan.xlsx",
    "plan.ics",
    "plan.pdf",
    "plan.png",
    "data.xlsx",
)
FIRST_DAY = date(2027, 3, 1)
# The small plan of each pair, as people, days and rows a day. It is long in what grows.
SIZES = {"people": (60, 4, 1), "days": (2, 270, 1), "rows": (2, 7, 10)}


def tables_of(kind, people, days, rows):
    """Everyone works on four days of each week, and is on leave for the fifth."""
    names, dates = [f"P{n}" for n in range(people)], [FIRST_DAY + timedelta(n) for n in range(days)]
    shifts = [(name, day) for name, day in product(names, dates) if day.weekday() < 4]
    leave = [f"{name},{day},{day}" for name, day in product(names, dates) if day.weekday() == 4]
    period = ["key,value", f"kind,{kind}", f"first_day,{dates[0]}", f"last_day,{dates[-1]}"]
    windows = [f"{name},{day} 08:00,{day} 16:00" for name, day in shifts]
    step = 5 * max(1, 48 // rows // 4)
    work = [
        (
            f"{name}-{day}-{turn}",
            name,
            f"{_time(day, turn * step)},{_time(day, turn * step + step)}",
        )
        for (name, day), turn in product(shifts, range(rows))
    ]
    if kind == "shifts":
        return {
            "settings": period,
            "employees": ["employee,skills", *(f"{name},care" for name in names)],
            "absences": ["employee,first_day,last_day,reason", *(f"{own},Leave" for own in leave)],
            "shift_rules": ["rule,start,end", "Day,08:00,16:00"],
        }, {"assignments": ["employee,start,end,rule,skill", *(f"{w},Day,care" for w in windows)]}
    if kind == "engagements":
        bookings = (f"{name},{day},Bank" for name, day in shifts)
        return {
            "settings": period,
            "employees": ["employee", *names],
            "skills": ["employee,skill,level", *(f"{name},Audit,1" for name in names)],
            "absences": ["employee,first_day,last_day", *leave],
            "engagements": ["engagement", "Bank"],
            "needs": ["engagement,week,skill,level,hours"]
            + [f"Bank,{day},Audit,1,{32 * people}" for day in dates[::7]],
        }, {"assignments": ["employee,date,engagement", *bookings]}
    done = [",".join(own) for own in work]
    if kind == "tasks":
        return {
            "employees": ["employee,skills", *(f"{name},care" for name in names)],
            "availability": ["employee,start,end", *windows],
            "tasks": ["task,start,end", *(f"{task},{times}" for task, _, times in work)],
        }, {"assignments": ["task,employee,start,end", *done]}
    columns = ",".join(column.name for column in KINDS[kind].people.columns[:9])
    return {
        "operators": [columns, *(f"{name},120,480,480,30,15,60,300,600" for name in names)],
        "skills": ["operator,group,level,parallel", *(f"{name},golf,50,2" for name in names)],
        "availability": ["operator,start,end", *windows],
        "tasks": ["task,start,end,group,priority", *(f"{t},{at},golf,5" for t, _, at in work)],
    }, {
        "assignments": ["task,operator,start,end", *done],
        "shifts": ["operator,start,end", *windows],
    }


def _time(day, minutes):
    return f"{day} {8 + minutes // 60:02}:{minutes % 60:02}"


def plan_of_size(kind, size, folder):
    data, roster = (
        write_tables(folder / name, {table: "\n".join(rows) for table, rows in tables.items()})
        for name, tables in zip(("data", "roster"), tables_of(kind, *size), strict=True)
    )
    data = api.load(data)
    return data.assess(data.checked_roster(api.load_roster(data, roster)))


def export(plan, path):
    if path.stem == "data":
        export_data(plan.data, path)
    else:
        export_plan(View.unstored(plan), path, Options(grid=path.stem == "grid"))


def seconds(kind, size, forms):
    """The better of two tries. None stands for an export that is refused as too large."""
    with TemporaryDirectory() as name:
        plan = plan_of_size(kind, size, Path(name))
        for form in forms:
            took = []
            try:
                for _ in range(2):
                    gc.collect()
                    began = time.process_time()
                    export(plan, Path(name) / form)
                    took.append(time.process_time() - began)
            except InputError:
                pass
            yield min(took, default=None)


@click.command(help=__doc__)
@click.argument("kinds", nargs=-1)
@click.option("--times", default=4)
@click.option("--form", "forms", multiple=True, default=FORMS)
def main(kinds, times, forms):
    print("| kind | more |", " | ".join(forms), "|")
    for kind, (place, (what, size)) in product(kinds or KINDS, enumerate(SIZES.items())):
        if what == "rows" and kind in ("shifts", "engagements"):  # These have one a day.
            continue
        larger = [count * (times if at == place else 1) for at, count in enumerate(size)]
        pairs = zip([*seconds(kind, size, forms)], seconds(kind, larger, forms), strict=True)
        cells = (f"{a:.2f}, {b:.2f} (x{b / a:.1f})" if a and b else "too large" for a, b in pairs)
        print(f"| {kind} | {what} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
