"""Find the headings of a table among its title rows, and from them how its spectra lie.

Headings that say what they are decide. Bare numbers count as wavelengths only on good evidence, since IDs and
values can look like them, and a refusal is better than a misread.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from ...core.arrays import Array
from ...core.spectra import Spectra
from .by_column import axis_cell, read_columns
from .by_row import read_rows
from .cells import Row, column_numbers, is_number, is_numeric, text_of
from .endmember_table import own_band_columns
from .headings import BAND, NAMES, WAVELENGTH, BandColumns, band_columns, find, is_unit, runs_like_wavelengths
from .profiles import profile_columns, read_profiles
from .table import Table, under_headings, used_width

_MAX_TITLE_ROWS = 200
# So many rows are looked at to judge a heading.
_GLANCE = 30
_ID = "f?id|ogc fid|objectid"
_AXIS_CORNER = (WAVELENGTH, BAND, "x?", NAMES[0])


@dataclass(frozen=True, eq=False)
class _FirstColumn:
    """Numbers that run like wavelengths down the first column, from the row `start`."""

    start: int
    axis: Array


def read_layout(grid: Table) -> Spectra | None:
    """The spectra in rows of cells, none of them empty; None if no layout fits."""
    down = _first_column(grid)
    last = min(_MAX_TITLE_ROWS if down is None else down.start + 1, len(grid.rows) - 1)
    for at in range(last):
        spectra = _under_row(grid, at, down)
        if spectra is not None:
            return spectra
    return None if down is None else _along_first_column(grid, down.start)


def _under_row(grid: Table, at: int, down: _FirstColumn | None) -> Spectra | None:
    """The spectra, if this row holds their headings."""
    row, below = grid.rows[at], grid.rows[at + 1 : at + 1 + _GLANCE]
    row = ["", *row] if _lacks_row_numbers(row, below) else row
    headings = list(map(text_of, row))
    if own := own_band_columns(headings):
        return read_rows(under_headings(grid, at + 1, row), own)
    if any(isinstance(cell, (bytes, dict)) or text_of(cell)[:1] == "{" for other in below for cell in other[:100]):
        table = under_headings(grid, at + 1, row)
        if columns := profile_columns(table):
            return read_profiles(table, columns)
    if used_width(row) < 2:
        return None
    is_title = len(row) + 1 < np.median([used_width(other) for other in below])
    across = None if is_title else band_columns(headings, grid.source)
    if across and not _heads_bands(across, grid, at, headings, down):
        across = None
    for kind in (WAVELENGTH,) if across and across.bands.wavelengths is not None else (WAVELENGTH, BAND):
        if _heads_axis(find(headings, kind), kind, below[:2] if is_title else below, across):
            table = under_headings(grid, at + 1, row)
            return read_columns(table, find(table.headings, kind))
    return read_rows(under_headings(grid, at + 1, row), across) if across else None


def _lacks_row_numbers(headings: Row, below: Sequence[Row]) -> bool:
    """R numbers its rows, and writes no heading above the numbers."""
    counted = [text_of(row[0]) for row in below] == [str(number) for number in range(1, len(below) + 1)]
    return counted and all(used_width(row) == len(row) == len(headings) + 1 for row in below)


def _heads_axis(columns: list[int], kind: str, below: Sequence[Row], across: BandColumns | None) -> bool:
    """Whether bands run down from a heading that says so. It may also be a title, or label a row of them."""
    cells = [text_of(axis_cell(row[at])) for at in columns[:1] for row in below if at < len(row)]
    words = [cell for cell in takewhile(lambda cell: not is_number(cell), cells) if not is_unit(cell)]
    numbers = list(filter(is_number, cells))
    if find(words, kind) or len(set(numbers)) < 2:
        return False
    if across and across.bands.wavelengths is not None:
        return runs_like_wavelengths(column_numbers(numbers, ""))
    return True


def _heads_bands(across: BandColumns, grid: Table, at: int, headings: list[str], down: _FirstColumn | None) -> bool:
    """Whether numbered headings are bands, and not the IDs of spectra in columns or a first row of values."""
    below, wavelengths = grid.rows[at + 1 : at + 1 + _GLANCE], across.bands.wavelengths
    if not any(is_number(row[band]) for row in below for band in across.positions if band < len(row)):
        return across.named and all(used_width(row) <= across.positions[0] for row in below)
    if across.named:
        return wavelengths is not None or down is None or bool(headings[0])
    labelled = bool(find(headings[:100], *NAMES, _ID))
    if wavelengths is None:
        others = set(range(len(headings))) - set(across.positions)
        described = any(not is_numeric([row[other] for row in below if other < len(row)]) for other in others)
        return down is None and (labelled or described or grid.points is not None)
    if labelled or find(headings[:1], WAVELENGTH):
        return labelled or down is None or len(down.axis) < len(wavelengths)
    follows_row = at > 0 and used_width(grid.rows[at - 1]) >= len(headings)
    if len(wavelengths) < 8 and (follows_row or len(wavelengths) < len(headings) / 2):
        return False
    axis = (
        column_numbers([headings[band] for band in across.positions], "")
        if is_number(headings[across.positions[0]])
        else wavelengths
    )
    in_doubt = axis.max() < 100 and bool(headings[0])
    return runs_like_wavelengths(axis, evenly=in_doubt) and (down is None or len(down.axis) < len(axis))


def _first_column(grid: Table) -> _FirstColumn | None:
    numbered = [at for at, row in enumerate(grid.rows) if is_number(axis_cell(row[0])) and used_width(row) > 1]
    if len(numbered) < 2 or numbered[0] > _MAX_TITLE_ROWS:
        return None
    corner = [text_of(grid.rows[numbered[0] - 1][0])] if numbered[0] else [""]
    if find(corner, _ID):
        return None
    axis = column_numbers([axis_cell(grid.rows[at][0]) for at in numbered], grid.source)
    in_doubt = axis.max() < 100 and not find(corner, *_AXIS_CORNER)
    return _FirstColumn(numbered[0], axis) if runs_like_wavelengths(axis, evenly=in_doubt) else None


def _along_first_column(grid: Table, start: int) -> Spectra:
    width = max(map(used_width, grid.rows[start:]))
    top = start
    while top and width - 1 <= len(grid.rows[top - 1]) and 1 < used_width(grid.rows[top - 1]) <= width:
        top -= 1
    if top == start:
        stem = grid.source.rpartition(".")[0] or grid.source
        names = [stem] if width == 2 else [f"{stem} {number}" for number in range(1, width)]
        return read_columns(under_headings(grid, start, ["", *names]), [0])
    labels = [text_of(row[0]) for row in grid.rows[top:start]]
    named = next(iter(find(labels, *NAMES)), len(labels) - 1)
    if not find([labels[named]], *_AXIS_CORNER):
        grid.monitor.warn(
            f"{grid.source}: the first column, “{labels[named]}”, is read as wavelengths. Call it “wavelength” "
            "if that is right, and add such a column if not."
        )
    return read_columns(under_headings(grid, top + named + 1, grid.rows[top + named]), [0])
