"""Lawson and Hanson's active-set method, for many pixels at once.

It moves one endmember at a time and never leaves the feasible set. That is slower than pivoting, but it
copes with any library, since it does not take in an endmember that depends on those it has.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from ..arrays import Array, BoolArray
from .supports import Elimination

_ROUNDING = 4e-15
# Keeps every system solvable. The corrections remove its effect wherever the spectra decide the result.
_RIDGE = 1e-14
_CORRECTIONS = 2


def active_set(endmembers: Array, pixels: Array, *, sum_to_one: bool) -> Array:
    """Minimise ‖y − aE‖ over a ≥ 0 for each row y of `pixels`. No endmember is longer than 1."""
    count = len(endmembers)
    gram = endmembers @ endmembers.T + sum_to_one / count + _RIDGE * np.eye(count)
    solve = partial(_solve_corrected, Elimination(gram, sum_to_one), endmembers)
    rows = np.arange(len(pixels))
    abundances = np.zeros((len(pixels), count))
    if sum_to_one:
        abundances[rows, (pixels @ endmembers.T - (endmembers**2).sum(axis=1) / 2).argmax(axis=1)] = 1
    support = abundances > 0
    gradient = np.where(support, 0, solve(pixels, support))
    exact = _ROUNDING * (np.linalg.norm(pixels, axis=1) + sum_to_one)

    # Each round lowers the misfit, so only rounding among equally good solutions can use up the rounds.
    for _ in range(100 + 10 * count):
        misfit = np.linalg.norm(pixels[rows] - abundances[rows] @ endmembers, axis=1)
        rows = rows[(gradient[rows].min(axis=1) < -_ROUNDING * misfit) & (misfit > exact[rows])]
        if not len(rows):
            break
        entering = gradient[rows].argmin(axis=1)
        support[rows, entering] = True
        values = solve(pixels[rows], support[rows])

        # An endmember that enters must come out positive. If not, its gradient was rounding error.
        refused = values[np.arange(len(rows)), entering] <= 0
        support[rows[refused], entering[refused]] = False
        gradient[rows[refused], entering[refused]] = 0

        moving, values = rows[~refused], values[~refused]
        while len(moving):
            old, new = abundances[moving], values * support[moving]
            gradient[moving] = values - new
            reach = np.divide(old, old - new, out=np.ones_like(old), where=new < 0)
            step = reach.min(axis=1, keepdims=True)
            blocked = (new < 0) & (reach == step)
            abundances[moving] = np.where(blocked, 0, np.maximum(old + step * (new - old), 0))
            support[moving] &= ~blocked
            moving = moving[blocked.any(axis=1)]
            values = solve(pixels[moving], support[moving])
    return abundances


def _solve_corrected(solve: Elimination, endmembers: Array, pixels: Array, support: BoolArray) -> Array:
    """The normal equations square the condition number. Solving again for the true residual undoes that."""
    values = solve(pixels @ endmembers.T, support)
    for _ in range(_CORRECTIONS):
        abundances = values * support
        values = abundances + solve((pixels - abundances @ endmembers) @ endmembers.T, support, total=0)
    return values
