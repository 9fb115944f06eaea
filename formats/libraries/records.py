"""Find the headings of a table among its title rows, and from them how its spectra lie."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.engine.monitor import Monitor
from ...core.errors import UnmixError
from ...core.limits import MAX_LIBRARY_VALUES
from ...core.spectra import Spectra
from .assembly import NoSpectra, check_size, finished, listed
from .by_column import axis_cell, read_columns
from .by_row import read_rows
from .cells import Row, column_numbers, is_blank, is_number, text_of
from .endmember_table import own_band_columns
from .headings import BAND, NAMES, WAVELENGTH, BandColumns, band_columns, find, runs_like_wavelengths
from .profiles import profile_columns, read_profiles
from .table import Table

_MAX_TITLE_ROWS = 200
# As many rows as are looked at to judge a column, or to find the first number under a heading.
_GLANCE = 30


def from_records(
    columns: Sequence[str],
    rows: Sequence[Sequence[Any]],
    source: str,
    monitor: Monitor | None = None,
    *,
    points: Array | None = None,
    crs: str = "",
) -> Spectra:
    """The spectra in an attribute table of plain Python values, in any layout.

    Parameters
    ----------
    source : what messages call the table.
    points, crs : the place of each row, kept where a row is a spectrum.
    """
    # GDAL makes up “Field1” where it sees no headings, as when they are wavelengths.
    headings = ["" if re.fullmatch(r"field_?\d+", column, re.IGNORECASE) else column for column in columns]
    places = None if points is None else np.vstack([[np.nan, np.nan], points])
    return _read(Table([], [headings, *rows], source, monitor or Monitor(), places, crs))


def from_grid(rows: Sequence[Row], source: str, monitor: Monitor) -> Spectra:
    """The spectra in the cells of a text file or a sheet."""
    return _read(Table([], rows, source, monitor))


def under_headings(grid: Table, start: int, headings: Row) -> Table:
    """The rows from `start` on, each with one cell per heading, less any that repeat the headings."""
    titles = [text_of(cell).lstrip("# ") if at == 0 else text_of(cell) for at, cell in enumerate(headings)]
    repeated = (at for at, row in enumerate(grid.rows) if at >= start and row[:1] == headings[:1])
    skipped = {at for at in repeated if list(grid.rows[at]) == list(headings)}
    table = grid.take([at for at in range(start, len(grid.rows)) if at not in skipped])
    widths = [_width(row) for row in table.rows]
    # A heading can be blank, but not above just one row's last cell: that row has slipped.
    n_titled = _width(titles)
    width = len(titles) if 2 * sum(used > n_titled for used in widths) > len(widths) else n_titled
    if width * len(widths) > MAX_LIBRARY_VALUES:
        check_size(len(widths), width, grid.source)
    for row, used in zip(table.rows, widths):
        if used > width and any(map(is_number, row[width:])):
            raise UnmixError(
                f"{grid.source}: the row that begins “{text_of(row[0])[:40]}” has {used} cells under {width} "
                "headings. Look for a missing heading, or a comma in a name or number that is not in quotes."
            )
    if (
        len(widths) > 1
        and len(table.rows[-1]) < width <= len(table.rows[-2])
        and any(map(is_number, table.rows[-1]))
    ):
        grid.monitor.warn(f"The last row of {grid.source} ends early. The file may be cut short.")
    rows = [row if len(row) == width else [*row[:width], *[None] * (width - len(row))] for row in table.rows]
    return replace(table, headings=titles[:width], rows=rows)


def _read(grid: Table) -> Spectra:
    grid = grid.take([at for at, row in enumerate(grid.rows) if _width(row)])
    margin = min((next(at for at, cell in enumerate(row) if not is_blank(cell)) for row in grid.rows), default=0)
    if margin:
        grid = replace(grid, rows=[row[margin:] for row in grid.rows])
    spectra = _by_headings(grid) or _by_first_column(grid)
    if spectra is None:
        if len(grid.rows) == 1:
            raise NoSpectra(f"{grid.source} holds no spectra: it has no row below its first.")
        first = [text for text in map(text_of, grid.rows[0]) if text] if grid.rows else []
        raise NoSpectra(
            f"{grid.source} holds no spectra{f': its first row has {listed(first)}' if first else ''}. A table "
            "needs a column “wavelength” or “band” beside the values, or a row per spectrum under headings "
            "that are wavelengths (450, 460) or bands (b001, b002)."
        )
    return finished(spectra, grid.source, grid.monitor)


def _by_headings(grid: Table) -> Spectra | None:
    down = _first_column(grid)
    for at, row in enumerate(grid.rows[: min(_MAX_TITLE_ROWS, len(grid.rows) - 1)]):
        below = grid.rows[at + 1 : at + 1 + _GLANCE]
        row = ["", *row] if _lacks_row_numbers(row, below) else row
        headings = list(map(text_of, row))
        if own_band_columns(headings):
            table = under_headings(grid, at + 1, row)
            return read_rows(table, own_band_columns(table.headings) or _no_bands(grid))
        if any(
            isinstance(cell, (bytes, dict)) or text_of(cell)[:1] == "{" for other in below for cell in other[:100]
        ):
            table = under_headings(grid, at + 1, row)
            if columns := profile_columns(table):
                return read_profiles(table, columns)
        if len(row) + 1 < np.median([_width(other) for other in below]) or _width(row) < 2:
            continue
        across = band_columns(headings, grid.source)
        follows_row = at > 0 and _width(grid.rows[at - 1]) >= _width(row)
        across = across if across and _heads_spectra(across, headings, below, down, follows_row) else None
        for kind in (WAVELENGTH,) if across else (WAVELENGTH, BAND):
            if _heads_axis(find(headings, kind), kind, below, across):
                table = under_headings(grid, at + 1, row)
                return read_columns(table, find(table.headings, kind))
        if across:
            table = under_headings(grid, at + 1, row)
            return read_rows(table, band_columns(table.headings, grid.source) or _no_bands(grid))
        if down and at >= down[0]:
            break
    return None


def _lacks_row_numbers(headings: Row, below: Sequence[Row]) -> bool:
    """R numbers its rows, and writes no heading above the numbers."""
    counted = [text_of(row[0]) for row in below] == [str(number) for number in range(1, len(below) + 1)]
    return counted and all(len(row) == len(headings) + 1 and _width(row) == len(row) for row in below)


def _no_bands(grid: Table) -> BandColumns:
    raise NoSpectra(f"{grid.source} has headings for bands, but no values under them.")


def _heads_axis(columns: list[int], kind: str, below: Sequence[Row], across: BandColumns | None) -> bool:
    """Whether wavelengths run down from a heading that says so, which may also just label a row of them."""
    if not columns:
        return False
    cells = [axis_cell(row[columns[0]]) for row in below if len(row) > columns[0]]
    numbers = [text_of(cell) for cell in cells if is_number(cell)]
    if find(
        [text_of(cell) for cell in takewhile(lambda cell: not is_number(cell), cells)],
        rf"(?!nm$|[uμ]m$|\w+met(er|re)s?$|microns?$)(?:{kind})",
    ):
        return False  # That was a title, and the heading follows.
    if across and across.bands.wavelengths is not None:
        return len(numbers) > 1 and runs_like_wavelengths(column_numbers(numbers, ""))
    return len(numbers) > 1


def _heads_spectra(
    across: BandColumns,
    headings: list[str],
    below: Sequence[Row],
    down: tuple[int, Array] | None,
    follows_row: bool,
) -> bool:
    """Whether numbered headings are bands, and not the IDs of spectra in columns or a first row of values."""
    if not any(is_number(row[at]) for row in below for at in across.positions if at < len(row)):
        return across.named and all(_width(row) <= across.positions[0] for row in below)
    if across.named:
        return True
    wavelengths = across.bands.wavelengths
    if wavelengths is None:
        return down is None
    if find(headings[:100], *NAMES, "f?id"):
        return True
    if len(wavelengths) < 8 and (follows_row or len(wavelengths) < len(headings) / 2):
        return False
    ordered = runs_like_wavelengths(wavelengths) or bool(find(headings[:1], WAVELENGTH))
    return ordered and (down is None or len(down[1]) < len(wavelengths))


def _first_column(grid: Table) -> tuple[int, Array] | None:
    """The first row and the numbers of a first column that runs like wavelengths, whatever its heading."""
    numbered = [at for at, row in enumerate(grid.rows) if is_number(axis_cell(row[0])) and _width(row) > 1]
    if len(numbered) < 2 or numbered[0] > _MAX_TITLE_ROWS:
        return None
    if numbered[0] and find([text_of(grid.rows[numbered[0] - 1][0])], "f?id|ogc fid|objectid"):
        return None
    axis = column_numbers([axis_cell(grid.rows[at][0]) for at in numbered], grid.source)
    return (numbered[0], axis) if runs_like_wavelengths(axis) else None


def _by_first_column(grid: Table) -> Spectra | None:
    down = _first_column(grid)
    if down is None:
        return None
    start = down[0]
    width = max(map(_width, grid.rows[start:]))
    top = start
    while top and width - 1 <= len(grid.rows[top - 1]) and 1 < _width(grid.rows[top - 1]) <= width:
        top -= 1
    above = list(range(top, start))
    if not above:
        stem = grid.source.rpartition(".")[0] or grid.source
        names = [stem] if width == 2 else [f"{stem} {number}" for number in range(1, width)]
        return read_columns(under_headings(grid, start, ["", *names]), [0])
    named = find([text_of(grid.rows[at][0]) for at in above], *NAMES)
    first = above[named[0]] if named else above[-1]
    grid.monitor.info(f"{grid.source}: the first column is read as wavelengths.")
    return read_columns(under_headings(grid, first + 1, grid.rows[first]), [0])


def _width(row: Row) -> int:
    """The length of a row without the blank cells at its end."""
    return next((len(row) - back for back, cell in enumerate(reversed(row)) if not is_blank(cell)), 0)
