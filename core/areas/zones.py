"""The exact share of each pixel that lies in a polygon.

Each piece of an edge adds its signed height to all pixels on its right, and to its own pixel the part of
that height that lies on its right. A running sum along each row then gives the covered area.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, IntArray
from ..engine.blocks import Window

# What the running sum leaves outside a polygon.
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Zone:
    """A polygon in pixel coordinates: the pixel in row r and column c spans x from c to c + 1, y from r to r + 1.

    Attributes
    ----------
    edges : (n_edges, 4) as x0, y0, x1, y1; outlines run one way round and holes the other.
    """

    edges: Array

    @classmethod
    def of(cls, polygons: Sequence[Sequence[Array]]) -> Zone:
        """From parts, each an outline and then its holes, as (n_points, 2) in either direction."""
        edges = [np.empty((0, 4))]
        for rings in polygons:
            for position, ring in enumerate(rings):
                following = np.roll(ring, -1, axis=0)
                turn = (ring[:, 0] + following[:, 0] - 2 * ring[0, 0]) @ (following[:, 1] - ring[:, 1])
                edges.append(np.hstack([ring, following] if (turn < 0) == (position == 0) else [following, ring]))
        return cls(np.concatenate(edges))

    @property
    def bounds(self) -> tuple[int, int, int, int]:
        """First row, first column, and the row and column after the last."""
        if not len(self.edges):
            return 0, 0, 0, 0
        (left, top), (right, bottom) = self.edges[:, :2].min(axis=0), self.edges[:, :2].max(axis=0)
        return math.floor(top), math.floor(left), math.ceil(bottom), math.ceil(right)

    def coverage(self, window: Window) -> Array:
        """(height, width), from 0 to 1."""
        x0, y0, x1, y1 = (self.edges - np.tile((window.col, window.row), 2)).T
        crossing = (y0 != y1) & (np.maximum(y0, y1) > 0) & (np.minimum(y0, y1) < window.height)
        x0, y0, x1, y1 = x0[crossing], y0[crossing], x1[crossing], y1[crossing]

        edge, row, top, bottom = _cut(y0.clip(0, window.height), y1.clip(0, window.height), window.height)
        slope, heights = ((x1 - x0) / (y1 - y0))[edge], (bottom - top) * np.sign(y1 - y0)[edge]
        x_top, x_bottom = (x0[edge] + slope * (y - y0[edge]) for y in (top, bottom))

        piece, col, left, right = _cut(x_top, x_bottom, window.width)
        run = np.abs(x_bottom - x_top)[piece]
        heights = heights[piece] * np.divide(right - left, run, out=np.ones_like(run), where=run > 0)
        beyond = np.where(col < 0, 1, ((left + right) / 2 - col).clip(0, 1))

        # A row and two columns more take what lies outside the window.
        shape = (window.height + 1, window.width + 3)
        places = row[piece] * shape[1] + col + 1
        steps = np.bincount(
            np.concatenate([places, places + 1]),
            np.concatenate([heights * (1 - beyond), heights * beyond]),
            shape[0] * shape[1],
        )
        shares = np.abs(steps.reshape(shape).cumsum(axis=1)[:-1, 1:-2])
        return np.where(shares > _ROUNDING, np.minimum(shares, 1), 0.0)


def _cut(starts: Array, ends: Array, n_cells: int) -> tuple[IntArray, IntArray, Array, Array]:
    """Intervals cut at 0, 1, … `n_cells`: for each piece its interval, its cell from −1 to `n_cells`, its ends."""
    low, high = np.minimum(starts, ends), np.maximum(starts, ends)
    first, last = (np.floor(end.clip(-1, n_cells)).astype(np.int64) for end in (low, high))
    counts = last - first + 1
    owner = np.repeat(np.arange(len(low)), counts)
    cell = np.arange(len(owner)) + (first + counts - counts.cumsum())[owner]
    return (
        owner,
        cell,
        np.where(cell == first[owner], low[owner], cell),
        np.where(cell == last[owner], high[owner], cell + 1),
    )
