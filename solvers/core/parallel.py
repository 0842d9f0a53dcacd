"""Running one method on several threads. Kernels release the GIL, so threads suffice."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import partial

from solvers.core.budget import Run

Work = Callable[[], object]
Together = Callable[[Sequence[Work]], None]
_SIGNAL_CHECK_SECONDS = 0.05


def in_turn(works: Sequence[Work]) -> None:
    for work in works:
        work()


@contextmanager
def threads_for(run: Run) -> Iterator[Together]:
    """A function that does some works side by side. If one fails, it ends the run and raises."""
    with ThreadPoolExecutor(max(1, run.budget.workers - 1), thread_name_prefix="solver") as pool:

        def end_on_failure(future: Future[object]) -> None:
            if future.exception():
                run.end()

        def together(works: Sequence[Work]) -> None:
            # This thread takes one itself. Waking it afterwards would cost much of a short slice.
            others = [pool.submit(work) for work in works[1:]]
            try:
                for future in others:
                    future.add_done_callback(end_on_failure)
                in_turn(works[:1])
                for future in others:
                    while not wait([future], _SIGNAL_CHECK_SECONDS).done:
                        pass  # Waking now and then lets Ctrl-C through on Windows.
                    future.result()
            except BaseException:
                run.end()
                raise

        yield together


def on_each_thread(run: Run, work: Callable[[int], object]) -> None:
    """Call `work` with each thread's number."""
    with threads_for(run) as together:
        together([partial(work, number) for number in range(run.budget.workers)])
