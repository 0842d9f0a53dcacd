"""Running one method on several threads. Kernels release the GIL, so threads suffice."""

from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

from solvers.core.budget import Run

_SIGNAL_CHECK_SECONDS = 0.05


def on_each_thread(run: Run, work: Callable[[int], None]) -> None:
    """Call `work` with each thread's number. If one fails, end the run and raise its error."""
    workers = run.budget.workers
    if workers == 1:
        work(0)
        return
    with ThreadPoolExecutor(workers, thread_name_prefix="solver") as pool:
        running = {pool.submit(work, number) for number in range(workers)}
        try:
            while running:
                # Waking now and then lets Ctrl-C through on Windows.
                done, running = wait(running, _SIGNAL_CHECK_SECONDS, FIRST_EXCEPTION)
                for future in done:
                    future.result()
        except BaseException:
            run.end()
            raise
