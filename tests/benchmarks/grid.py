"""Typing and painting in the grid of a ward that set-up made, at each size PEOPLExDAYS.

A keystroke is timed until its change in score is on the panel, and Enter until the plan is saved
and scored anew. A repaint follows each of those, and a jump to any other row. A frame also has the
panels that changed, and goes to the display.
"""

import random
import time
from datetime import date, timedelta
from pathlib import Path

import click
import numpy as np
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

from app import api
from app.rota.grid.painting import Painting
from app.rota.grid.state import Selection
from app.rota.setup.answers import USUAL_TYPES, Answers
from app.window import preferences
from storage.project import Project
from tests.benchmarks.session import session

REPAINTS = []


def ward(people, days):
    answers, first = Answers.blank(), date(2027, 3, 1)
    answers.set_period(first, first + timedelta(days - 1))
    groups = ("Senior", "Nurse", "Nurse")
    answers.set_people({n: (f"Person {n + 1}", groups[n % 3], "37.5") for n in range(people)})
    answers.set_types(dict(enumerate(USUAL_TYPES["Early, late and night"])))
    answers.set_needs([[need] * 7 for need in answers.usual_needs()])
    return answers.dataset()


def timed(act):
    began = time.perf_counter()
    act()
    return 1000 * (time.perf_counter() - began)


def press(key, text=""):
    """With no turn of the event loop, so that painting is timed apart."""
    event = QKeyEvent(QEvent.Type.KeyPress, key, Qt.KeyboardModifier.NoModifier, text)
    QApplication.sendEvent(QApplication.focusWidget(), event)


def measure(user, path: Path, times):
    opening = timed(lambda: user.open(path))
    grid, chance = user.workspace.rota.grid, random.Random(0)
    user.wait(lambda: user.window.compiler.prepare(user.document.data.method("auto")).done())
    user.window.activateWindow()
    user.wait(user.window.isActiveWindow)
    keys, enters, frames = [], [], []
    REPAINTS.clear()
    for _ in range(times):
        place = chance.randrange(len(grid.shape.people)), chance.randrange(grid.month.instance.days)
        grid.select(Selection(place, place))
        frames.append(timed(grid.viewport().repaint))
        QApplication.processEvents()
        keys.append(timed(lambda: press(Qt.Key.Key_unknown, chance.choice("eln"))))
        assert grid.state.preview.change
        frames.append(timed(grid.viewport().repaint))
        QApplication.processEvents()
        enters.append(timed(lambda: press(Qt.Key.Key_Return)))
        frames.append(timed(grid.viewport().repaint))
        QApplication.processEvents()
    figures = (
        f"{np.median(own):.1f}, {np.percentile(own, 95):.1f} ms"
        for own in (keys, REPAINTS, frames, enters)
    )
    return *figures, f"{opening / 1000:.1f} s"


@click.command(help=__doc__)
@click.argument("sizes", nargs=-1)
@click.option("--times", default=60)
@click.option("--seconds", default=10.0, help="To solve each ward first.")
def main(sizes, times, seconds):
    print("| people, days | keystroke | repaint | frame | Enter | open |")
    paint = Painting.paint
    Painting.paint = lambda *own: REPAINTS.append(timed(lambda: paint(*own)))
    with session((1366, 740)) as user:
        for size in sizes:
            data, path = ward(*map(int, size.split("x"))), preferences.new_project_path(size)
            Project.create(path, data, api.solve(data, seconds=seconds).roster)
            print("|", " | ".join((size, *measure(user, path, times))), "|", flush=True)


if __name__ == "__main__":
    main()
