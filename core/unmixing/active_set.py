"""Lawson and Hanson's active-set method, for many pixels at once.

It moves one endmember at a time and never leaves the feasible set. That is slower than pivoting, but it
copes with any library, since it does not take in an endmember that depends on those it has.
"""

from __future__ import annotations

import numpy as np

from ..arrays import Array, BoolArray, IntArray
from .supports import Elimination, any_in_row

_ROUNDING = 4e-15
# Keeps every system solvable. The corrections remove its effect wherever the spectra decide the result.
_RIDGE = 1e-14
# Corrections of each solution, and the gradient that is ignored: most of the way is made by cheap steps.
_STAGES = ((0, 1e-10), (2, 0.0))


def active_set(endmembers: Array, pixels: Array, *, sum_to_one: bool) -> Array:
    """Minimise ‖y − aE‖ over a ≥ 0 for each row y of `pixels`. No endmember is longer than 1."""
    search = _Search(endmembers, pixels, sum_to_one)
    for corrections, tolerance in _STAGES:
        search.descend(corrections, tolerance)
    return search.abundances


class _Search:
    """Feasible abundances of all pixels, with their supports and the gradients outside those."""

    def __init__(self, endmembers: Array, pixels: Array, sum_to_one: bool) -> None:
        count = len(endmembers)
        gram = endmembers @ endmembers.T + sum_to_one / count + _RIDGE * np.eye(count)
        self._eliminate = Elimination(gram, sum_to_one)
        self._endmembers, self._pixels = endmembers, pixels
        self._products = pixels @ endmembers.T
        self._sizes = np.linalg.norm(pixels, axis=1) + sum_to_one
        self.abundances = np.zeros((len(pixels), count))
        if sum_to_one:
            self.abundances[np.arange(len(pixels)), (self._products - gram.diagonal() / 2).argmax(axis=1)] = 1
        self._support: BoolArray = self.abundances > 0
        self._gradient = np.zeros(self.abundances.shape)

    def descend(self, corrections: int, tolerance: float) -> None:
        """Take in the endmember of the steepest gradient until none is worth it."""
        rows = np.arange(len(self._pixels))
        self._move(rows, self._solve(rows, corrections), corrections)
        # Each round lowers the misfit, so only rounding among equally good solutions can use up the rounds.
        for _ in range(100 + 10 * len(self._endmembers)):
            entering = self._gradient[rows].argmin(axis=1)
            least = tolerance * self._sizes[rows]
            if not tolerance:
                misfit = np.linalg.norm(self._pixels[rows] - self.abundances[rows] @ self._endmembers, axis=1)
                least = np.where(misfit > _ROUNDING * self._sizes[rows], _ROUNDING * misfit, np.inf)
            worthwhile = self._gradient[rows, entering] < -least
            rows, entering = rows[worthwhile], entering[worthwhile]
            if not len(rows):
                return
            self._support[rows, entering] = True
            values = self._solve(rows, corrections)

            # An endmember that enters must come out positive. If not, its gradient was rounding error.
            refused = values[np.arange(len(rows)), entering] <= 0
            self._support[rows[refused], entering[refused]] = False
            self._gradient[rows[refused], entering[refused]] = 0
            self._move(rows[~refused], values[~refused], corrections)

    def _move(self, rows: IntArray, values: Array, corrections: int) -> None:
        """Go towards the solutions, and drop each endmember that reaches zero on the way."""
        while len(rows):
            target = values * self._support[rows]
            self._gradient[rows] = values - target
            blocked = any_in_row(target < 0)
            old, new = self.abundances[rows[blocked]], target[blocked]
            self.abundances[rows] = target
            rows = rows[blocked]
            reach = np.divide(old, old - new, out=np.ones_like(old), where=new < 0)
            step = reach.min(axis=1, keepdims=True)
            leaving = (new < 0) & (reach == step)
            self.abundances[rows] = np.where(leaving, 0, np.maximum(old + step * (new - old), 0))
            self._support[rows] &= ~leaving
            values = self._solve(rows, corrections)

    def _solve(self, rows: IntArray, corrections: int) -> Array:
        """The normal equations square the condition number. Solving again for the true residual undoes that."""
        support = self._support[rows]
        values = self._eliminate(self._products[rows], support)
        for _ in range(corrections):
            abundances = values * support
            residuals = self._pixels[rows] - abundances @ self._endmembers
            values = abundances + self._eliminate(residuals @ self._endmembers.T, support, total=0)
        return values
