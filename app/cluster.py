"""Runs on the workers of a Dask scheduler. Nothing else in Shiftwright uses the network.

Tables go out and a roster's tables come back, to be judged here by the plain scorer.
"""

import logging
import math
import threading
import time
import uuid
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec
from typing import Any, cast

from solvers.core import solving
from solvers.core.budget import Budget, Progress
from solvers.core.dataset import Dataset
from solvers.core.errors import Fault, InputError
from solvers.core.runs import Solve, Workers
from solvers.core.schema import SETTINGS, Table
from solvers.core.sheet import Sheet, Tables
from solvers.core.solving import Result
from solvers.kinds import KINDS

SECONDS_TO_ANSWER = 10
SECONDS_WITHOUT_WORKERS = 20  # Time for Dask to restart one that has crashed.
_SECONDS_BETWEEN_COUNTS = 1
_POLL_SECONDS = 0.1

Packed = dict[str, tuple[Any, ...]]


def is_installed() -> bool:
    return find_spec("distributed") is not None


@contextmanager
def workers_at(address: str) -> Iterator[Workers]:
    if not address.strip():  # Dask would start a cluster of its own.
        raise _refusal("The scheduler's address is blank.")
    if not is_installed():
        raise _refusal("This needs Dask. Install Shiftwright with its extra `cluster`.")
    from distributed import Client

    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # Its errors reach us as well.
    # Made in two steps, since one that fails to connect must also be closed.
    client = Client.__new__(Client)
    try:
        client.__init__(address, timeout=SECONDS_TO_ANSWER, set_as_default=False)
    except (OSError, ValueError) as error:
        client.close()
        client._loop_runner.stop()  # Dask leaves this thread running.
        raise _refusal(f"No Dask scheduler answers at {address}. ({error})") from error
    with closing(client):
        _check_workers(client, address)
        yield Workers(max(1, sum(client.nthreads().values())), _Remote(client, address))


def solving_at(address: str) -> Solve:
    """Each solve makes its own connection."""

    def solve(*order: Any) -> Result:
        with workers_at(address) as workers:
            return workers.solve(*order)

    return cast(Solve, solve)


def _our_version() -> str:
    return version("shiftwright")


def _check_workers(client: Any, address: str) -> None:
    with suppress(TimeoutError):
        client.wait_for_workers(1, SECONDS_TO_ANSWER)
    versions, ours = client.run(version, "shiftwright", on_error="return"), _our_version()
    if not versions:
        raise _refusal(f"The scheduler at {address} has no workers.")
    for worker, theirs in versions.items():
        if theirs != ours:
            has = theirs if isinstance(theirs, str) else "none"
            raise _refusal(f"Each worker needs Shiftwright {ours}, and {worker} has {has}.")


class _Remote:
    """A `Solve` that shows no progress. Unless told otherwise, a run has one thread."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address

    def __call__(
        self,
        data: Dataset,
        method: str,
        budget: Budget,
        start: Tables | None = None,
        stop: threading.Event | None = None,
        on_progress: Callable[[Progress], None] | None = None,
    ) -> Result:
        from distributed import KilledWorker

        solving.method_for(data, method, budget)
        budget, name = replace(budget, threads=budget.threads or 1), f"solve-{uuid.uuid4().hex}"
        tables, roster = _packed(data.tables), _packed(start) if start else None
        # Bound beforehand, or Dask would look for tasks in the tuples.
        work = partial(_solve_on_worker, name, data.kind.name, tables, method, budget, roster)
        try:
            future = self._client.submit(work, key=name)
            roster, result = self._outcome(future, name, stop or threading.Event())
        except KilledWorker as error:
            raise _refusal("A run was lost with each worker that tried it.") from error
        except (OSError, CancelledError) as error:
            raise _refusal(f"The cluster at {self._address} no longer answers.") from error
        return replace(result, assessment=data.assess(_unpacked(roster, data.kind.roster_tables)))

    def _outcome(self, future: Any, name: str, stop: threading.Event) -> tuple[Packed, Result]:
        deadline, staffed = math.inf, time.monotonic()
        while not future.done():
            if time.monotonic() > deadline:
                future.cancel()
                raise TimeoutError
            if stop.is_set() and deadline == math.inf:
                deadline = time.monotonic() + SECONDS_TO_ANSWER
                self._ask("event_set", name=name)
            if time.monotonic() > staffed + _SECONDS_BETWEEN_COUNTS and self._ask("ncores"):
                staffed = time.monotonic()
            elif time.monotonic() > staffed + SECONDS_WITHOUT_WORKERS:
                future.cancel()  # Dask would keep it until a worker joins, however long that is.
                raise _refusal(f"The cluster at {self._address} has lost all its workers.")
            time.sleep(_POLL_SECONDS)
        outcome: tuple[Packed, Result] = future.result()
        return outcome

    def _ask(self, handler: str, **arguments: str) -> Any:
        """The client's own methods would wait without end for a scheduler that has gone silent."""
        if not (scheduler := self._client.scheduler):
            raise ConnectionError
        call = getattr(scheduler, handler)
        return self._client.sync(call, callback_timeout=SECONDS_WITHOUT_WORKERS, **arguments)


def _solve_on_worker(
    name: str, kind: str, tables: Packed, method: str, budget: Budget, start: Packed | None
) -> tuple[Packed, Result]:
    from distributed import Event, get_client

    own, stop, stop_wanted = KINDS[kind], threading.Event(), Event(name, get_client())
    data = Dataset(own, _unpacked(tables, (SETTINGS, *own.tables)))
    roster = None if start is None else _unpacked(start, own.roster_tables)
    with ThreadPoolExecutor(1, thread_name_prefix="solve") as pool:
        running = pool.submit(solving.solve, data, method, budget, roster, stop)
        try:
            while wait([running], _POLL_SECONDS).not_done and not stop_wanted.is_set():
                pass
        finally:
            stop.set()
    result = running.result()
    return _packed(result.assessment.tables), replace(result, assessment=None)  # type: ignore[arg-type]


def _packed(tables: Tables) -> Packed:
    """Without their declarations, which each machine has."""
    return {name: (dict(own.columns), own.numbers, own.source) for name, own in tables.items()}


def _unpacked(packed: Packed, declared: Iterable[Table]) -> Tables:
    return {table.name: Sheet(table, *packed[table.name]) for table in declared}


def _refusal(cause: str) -> InputError:
    return InputError(Fault(cause))
