"""A table under its headings, and the columns that describe its spectra."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...core.arrays import Array
from ...core.engine.monitor import Monitor
from .cells import Row, is_blank, is_numeric, text_of, typed
from .headings import NAMES, find

STANDARD_COLUMNS = ("method", "row", "col")


@dataclass(frozen=True, eq=False)
class Table:
    """Rows that have a cell for each heading.

    Attributes
    ----------
    source : what messages call it.
    points, crs : the place of each row, as in `Spectra`.
    """

    headings: list[str]
    rows: Sequence[Row]
    source: str
    monitor: Monitor
    points: Array | None = None
    crs: str = ""

    def column(self, position: int) -> list[Any]:
        return [row[position] for row in self.rows]

    def take(self, rows: list[int]) -> Table:
        points = None if self.points is None else self.points[rows]
        return replace(self, rows=[self.rows[row] for row in rows], points=points)

    def name_column(self, among: Sequence[int]) -> int | None:
        """The column that names the spectra: by its heading, else the first of text, else an ID."""
        headings = [self.headings[position] for position in among]
        for position in (among[at] for at in find(headings, *NAMES)):
            if not all(map(is_blank, self.column(position))):
                return position
        text = (at for at in among if self.headings[at] not in STANDARD_COLUMNS and not is_numeric(self.column(at)))
        return next(text, next((among[at] for at in find(headings, "id")), None))

    def describe(self, among: Sequence[int]) -> tuple[list[str], dict[str, list[Any]]]:
        """The name of each row, empty if it has none, and the attributes in these columns."""
        named_by = self.name_column(among)
        names = [""] * len(self.rows) if named_by is None else list(map(text_of, self.column(named_by)))
        columns = [(self.headings[position], self._attribute(position)) for position in among]
        # “fid” belongs to the file that the table came from, and would clash with that of the next.
        kept = [
            (heading.lower() if heading.lower() in STANDARD_COLUMNS else heading, column)
            for heading, column in columns
            if heading.lower() not in ("", "name", "fid")
            and (heading.lower() not in STANDARD_COLUMNS or any(cell is not None for cell in column))
        ]
        return names, dict(zip(distinct(heading for heading, _ in kept), (column for _, column in kept)))

    def _attribute(self, position: int) -> list[Any]:
        cells = self.column(position)
        if self.headings[position].lower() in ("row", "col"):
            # These are whole numbers, however a spreadsheet has formatted them.
            cells = [re.sub(r"(?<=\d)([.,]0{1,2}$|[.,' ](?=\d{3}$))", "", text_of(cell)) for cell in cells]
        return typed(cells)


def distinct(headings: Iterable[str], taken: Iterable[str] = ()) -> list[str]:
    """The headings, numbered where they repeat. GeoPackage does not tell “Class” from “class”."""
    seen, found = {heading.casefold() for heading in taken}, []
    for heading in headings:
        unique, number = heading, 1
        while unique.casefold() in seen:
            number += 1
            unique = f"{heading}_{number}"
        seen.add(unique.casefold())
        found.append(unique)
    return found
