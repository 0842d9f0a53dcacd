"""How quickly the window answers with SOURCE open. Run it on a real or virtual display."""

import random
import resource
import time
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import click
from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication

from app import api
from app.board.axis import GUTTER
from solvers.core.budget import Budget
from solvers.core.clock import DAY
from storage.plans import IMPORTED
from tests.app.window.driver import LEFT, PLAIN
from tests.benchmarks.common import milliseconds, refereed_folder
from tests.benchmarks.session import session

DROPS = 30
chance = random.Random(0)


def timed(act):
    began = time.perf_counter()
    act()
    return time.perf_counter() - began


def painted(act):
    """The processor time of this thread until all that follows is painted, charts included."""
    began = time.thread_time()
    act()
    for _ in range(3):  # The charts follow a timer, and their paint follows them.
        QApplication.processEvents()
    return time.thread_time() - began


def start_solve(user, seconds, seed=0):
    data = user.document.data
    return user.workspace.solves.start(
        data, "auto", Budget(seconds, seed=seed), data.blank_roster()
    )


def wait_for_solve(user):
    user.wait(lambda: not user.workspace.solves.running)


def scroll_anywhere(board):
    bar = board.people.verticalScrollBar()
    working = sum(bool(row.load) for row in board.stage.presenter.rows) / len(board.people.lines)
    bar.setValue(int(chance.random() * working * bar.maximum()))
    board.axis.show(chance.uniform(*board.axis.limits))


def repaints(board):
    """The whole board, each time somewhere else and at another zoom."""
    first, period = board.axis.minutes, board.axis.span.end - board.axis.span.start
    for _ in range(300):
        board.axis.zoom_to(
            chance.choice([first, first / 3, period, max(period, 7 * DAY)])
            * chance.uniform(0.9, 1.1)
        )
        scroll_anywhere(board)
        yield timed(board.repaint)
        QApplication.processEvents()
    board.axis.zoom_to(first)


def scrolls(board):
    return [painted(lambda: scroll_anywhere(board)) for _ in range(200)]


def select_long_block(user, spot, days):
    """Book one block of this many days from a spot, and select it."""
    stage, point = user.board.stage, QPointF(spot[1])
    bar, row = user.board.people.bar_at(point), user.board.people.line_at(point).row
    form = stage.presenter.form(bar.keys, row, bar.start)
    who, what, first, _ = (field.value for field in form.fields)
    if proposal := form.propose([who, what, first, first + days - 1]):
        user.document.edit(proposal.title, proposal.patch())
    stage.select(
        [
            k
            for b in stage.presenter.content(row).bars
            for k in b.keys
            if first * DAY <= b.start < (first + days) * DAY
        ]
    )


def drags(user, days):
    """From a mouse move to the card's text, over a new row each time; to its frame; each drop."""
    view, previews, frames, drops = user.board.people, [], [], []
    last_step = user.document.history.undo_title

    def send(move):
        previews.append(timed(lambda: QApplication.sendEvent(view.viewport(), move)))

    while len(drops) < DROPS:
        scroll_anywhere(user.board)
        area = view.viewport().rect().adjusted(GUTTER + 20, 20, -20, -20).toRectF()
        centres = [rect.center() for _, rect in view.bars_in(area) if area.contains(rect.center())]
        if not centres:
            continue
        spot = view.viewport(), chance.choice(centres).toPoint()
        if days:
            select_long_block(user, spot, days)
        user.hold(spot, spot)
        for y in range(20, int(area.bottom()), min(60, view.lines.height(0))):
            point = QPointF(spot[1].x() + chance.randint(-60, 60), y)
            move = QMouseEvent(
                QEvent.Type.MouseMove,
                point,
                spot[0].mapToGlobal(point),
                Qt.MouseButton.NoButton,
                LEFT,
                PLAIN,
            )
            frames.append(painted(lambda move=move: send(move)))
        drops.append(timed(lambda spot=spot, point=point: user.release((spot[0], point.toPoint()))))
        while user.document.history.undo_title != last_step:
            user.document.undo()
    return previews, frames, drops


def frames_while_solving(user, seconds):
    """The time from one frame to the next while the board is scrolled without pause."""
    ticks, timer = [], QTimer(interval=16, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: (ticks.append(time.perf_counter()), scroll_anywhere(user.board)))
    timer.start()
    while not ticks or ticks[-1] - ticks[0] < 5:
        start_solve(user, min(seconds, 5), seed=len(ticks))
        wait_for_solve(user)
    return [after - before for before, after in pairwise(ticks)]


def stops(user, seconds):
    """From Stop, at some point of a solve, until its best is scored; and until it is on show."""
    for seed in range(10):
        job, after = start_solve(user, 60, seed), chance.uniform(0, min(seconds, 3))
        user.wait(lambda job=job, after=after: (job.seconds or 0) > after or job.outcome.done())
        if user.workspace.solves.running:
            began = time.perf_counter()
            user.press_button("stop")
            wait_for_solve(user)
            QApplication.processEvents()  # The result is painted.
            yield job.returned_at - began, time.perf_counter() - began


@click.command(help=__doc__)
@click.argument("source", type=Path)
@click.option("--referee", type=Path, help="An independent scorer to check the export with.")
@click.option("--seconds", default=10.0)
@click.option("--size", default=(1366, 768), type=(int, int))
@click.option("--block-days", default=0, help="Drag blocks this long, where the kind has them.")
@click.option("--only-board", is_flag=True, help="Leave out the figures on a running solve.")
@click.option("--plan", type=Path, help="A roster to show in place of the solve's.")
def main(source, referee, seconds, size, block_days, only_board, plan):
    with session(size) as user, TemporaryDirectory() as out:
        began = time.perf_counter()
        print(f"import and show: {timed(lambda: user.open(source)):.2f} s")
        start_solve(user, seconds)
        wait_for_solve(user)
        api.save_roster(user.shown.exported, out)
        print(f"import, solve and export: {time.perf_counter() - began:.2f} s")
        print(f"objective {user.shown.score.objective}: {user.document.view.verdict}")
        if referee:
            print("referee:", refereed_folder(referee, source, out))
        solved_in = user.document.view.plan.run.seconds
        if plan:  # Two versions can then be compared on the same drags.
            user.document.create("Import", IMPORTED, api.load_roster(user.document.data, plan))
        user.workspace.tabs.setCurrentWidget(user.board)
        print("repaint:", milliseconds(list(repaints(user.board))))
        print("scroll, to painted, in processor time:", milliseconds(scrolls(user.board)))
        previews, frames, drops = drags(user, block_days)
        print("drag preview:", milliseconds(previews))
        print("drag, to painted, in processor time:", milliseconds(frames))
        print("drop, saved and shown:", milliseconds(drops))
        if only_board:
            return
        print("frames during a solve:", milliseconds(frames_while_solving(user, seconds)))
        scored, shown = zip(*stops(user, solved_in), strict=True)
        print("stop, to a scored result:", milliseconds(scored))
        print("stop, to it saved and shown:", milliseconds(shown))
        print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main()
