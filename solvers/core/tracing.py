"""Keeping a method's own figures over a run of any length, in bounded room."""

from collections.abc import Iterable, Mapping, Sequence

from solvers.core.method import Trace

MOST_POINTS = 200


class Tracer:
    """Each title has the names of its lines. The notes that are kept thin out as they grow."""

    def __init__(self, names: Mapping[str, Sequence[str]]) -> None:
        self._names, self._notes, self._every = names, 0, 1
        self._kept: dict[int, list[float]] = {}
        self._last: dict[int, list[float]] = {}

    def note(self, iterations: int, values: Iterable[float]) -> None:
        self._last = {iterations: [round(float(value), 3) for value in values]}
        if self._notes % self._every == 0:
            self._kept |= self._last
        self._notes += 1
        if len(self._kept) > MOST_POINTS:
            self._kept, self._every = dict([*self._kept.items()][::2]), 2 * self._every

    def traces(self) -> tuple[Trace, ...]:
        points = self._kept | self._last
        lines = map(list, zip(*points.values(), strict=True))
        return tuple(
            Trace(title, [*points], {name: next(lines) for name in names})
            for title, names in self._names.items()
        )
