"""Merged cells. One stands for every cell that it covers, unless it is a title or a heading."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from storage.importers import limits
from storage.importers.grid import Content, HeaderCount, Merge

Rows = Sequence[Sequence[str]]


class Merged:
    """A grid's rows with their merges spread out. Rows and columns count from 0."""

    def __init__(self, content: Content, source: str) -> None:
        self._written = rows = content.rows
        width = len(rows[0]) if rows else 0
        inside = (
            Merge(own.rows[: len(rows) - own.rows.start], own.columns[: width - own.columns.start])
            for own in content.merges
            if own.rows.start < len(rows) and own.columns.start < width
        )
        self._merges = [own for own in inside if self._text(own).strip()]
        area = sum(len(own.rows) * len(own.columns) for own in self._merges)
        limits.require(source, "A table", area, limits.MOST_CELLS, "merged cells")
        self.down: Rows = self._spread(across=False)  # A title across still looks like one cell.
        self.whole: Rows = self._spread(across=True)

    def header(self, top: int, headers_in: HeaderCount) -> tuple[list[str], range]:
        """The header that has this row, and its rows. Merges down may tie several together."""
        tall = [own.rows for own in self._merges if top in own.rows]
        first = min((rows.start for rows in tall), default=top)
        last = top
        while any(last + 1 in rows for rows in tall) and self._has_only_subheaders(last + 1):
            last += 1
        above = self.whole[max(0, last - 1)]
        wide = {c for own in self._merges if last - 1 in own.rows for c in own.columns}
        columns = zip(*self.whole[first : last + 1], strict=True)
        titles = [next(filter(str.strip, reversed(cells)), "") for cells in columns]
        counts = Counter(titles)
        for place in wide:  # `Start` over `Date` and `Time`.
            title, both = titles[place], f"{above[place]} {titles[place]}"
            is_vague = counts[title] > 1 and self._written[last][place].strip()
            gain = headers_in([both]) - headers_in([title])
            if title not in ("", above[place]) and gain >= (0 if is_vague else 1):
                titles[place] = both
        return titles, range(first, last + 1)

    def twins(self, titles: Sequence[str], rows: range) -> Iterator[list[int]]:
        """The columns under each header that is merged across."""
        for merge in self._merges:
            if merge.rows[-1] in rows and len(merge.columns) > 1:
                for _, places in groupby(merge.columns, titles.__getitem__):
                    if len(same := [*places]) > 1:
                        yield same

    def headings(self, places: Sequence[int]) -> set[int]:
        """The rows that are one cell across all these columns, as `Night staff` might be."""
        return {
            merge.rows.start
            for merge in self._merges
            if len(places) > 1 and places[0] in merge.columns and places[-1] in merge.columns
        }

    def shared(self, rows: set[int], places: Sequence[int]) -> list[str]:
        """The names of the merges that fill several cells of these rows and columns."""
        columns = {*places}
        return [
            merge.name
            for merge in sorted(self._merges, key=lambda own: (own.rows.start, own.columns.start))
            if len(rows.intersection(merge.rows)) * len(columns.intersection(merge.columns)) > 1
        ]

    def inherited(self) -> dict[int, set[int]]:
        """For each row that a merge reaches from above, the columns in which it does."""
        found = defaultdict[int, set[int]](set)
        for merge in self._merges:
            for row in merge.rows[1:]:
                found[row].update(merge.columns)
        return found

    def _text(self, merge: Merge) -> str:
        return self._written[merge.rows.start][merge.columns.start]

    def _spread(self, across: bool) -> Rows:
        """What a merge covers cannot be seen, so it does not count."""
        rows = [list(row) for row in self._written]
        for merge in self._merges:
            text = self._text(merge)
            cells = [text, *[text if across else ""] * (len(merge.columns) - 1)]
            for row in merge.rows:
                rows[row][merge.columns.start : merge.columns.stop] = cells
        return rows

    def _has_only_subheaders(self, row: int) -> bool:
        """Whether each of its own cells is under a merge or a blank, and so is no header's data."""
        under = {c for own in self._merges if row - 1 in own.rows for c in own.columns}
        return all(
            place in under or not self._written[row - 1][place].strip()
            for place, cell in enumerate(self._written[row])
            if cell.strip()
        )
