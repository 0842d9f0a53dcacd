"""Running one method on several threads. Kernels release the GIL, so threads suffice."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import partial

from solvers.core.budget import Run

Work = Callable[[], object]
Together = Callable[[Sequence[Work]], None]
_SIGNAL_CHECK_SECONDS = 0.05


@contextmanager
def threads_for(run: Run) -> Iterator[Together]:
    """A function that does some works side by side. If one fails, it ends the run and raises."""
    with ThreadPoolExecutor(run.budget.workers, thread_name_prefix="solver") as pool:

        def together(works: Sequence[Work]) -> None:
            if len(works) == 1:
                works[0]()
                return
            running = {pool.submit(work) for work in works}
            try:
                while running:
                    # Waking now and then lets Ctrl-C through on Windows.
                    done, running = wait(running, _SIGNAL_CHECK_SECONDS, FIRST_EXCEPTION)
                    for future in done:
                        future.result()
            except BaseException:
                run.end()
                raise

        yield together


def on_each_thread(run: Run, work: Callable[[int], object]) -> None:
    """Call `work` with each thread's number."""
    with threads_for(run) as together:
        together([partial(work, number) for number in range(run.budget.workers)])
