"""Scenes that are mixtures of fixed spectra plus noise.

There every component above the noise floor is a material, however like the others. In a real scene most such
components are variability, and a simplex with that many vertices misses its pixels.
"""

from __future__ import annotations

import numpy as np

from ..arrays import Array, IntArray, squared_lengths
from .cone import misfits, shares
from .floor import floor_under
from .space import Space

_MAX_RANK = 30
_N_TESTED = 2500
_N_WORST = 200


def linear_vertices(space: Space) -> IntArray | None:
    """The rows of the purest pixels, if the scene is of this kind; else None."""
    flattening = space.flattening
    if flattening is None or not 0 < space.rank < _MAX_RANK:
        return None
    noise = floor_under(flattening, space.moments).variance
    power = flattening.T @ space.moments.second_moment @ flattening
    points = space.sample.spectra @ (flattening @ np.linalg.eigh(power)[1][:, -space.rank - 1 :])
    pixels = points[space.sample.even_rows(_N_TESTED)]

    def fit(vertices: IntArray, *, sum_to_one: bool) -> tuple[float, float]:
        abundances = shares(pixels, points[vertices], sum_to_one=sum_to_one)
        return squared_lengths(pixels - abundances @ points[vertices]).mean(), float(np.mean(abundances > 0))

    vertices = _enclosing(points, space.vertices(space.rank + 1))
    misfit, inside = fit(vertices, sum_to_one=True)
    if space.rank > 1 and floor_under(flattening, space.moments, centred=False).rank <= space.rank:
        # One component may be illumination. Then a cone with one vertex less fits far better.
        rays = space.vertices(space.rank, brightest=0)
        in_cone = fit(rays, sum_to_one=False)
        if in_cone[0] < misfit / 2:
            vertices, (misfit, inside) = rays, in_cone

    # Without pure pixels the simplex is too small to fit down to the noise, but most abundances still fall inside.
    return vertices if misfit <= 1.25 * len(vertices) * noise or inside > 0.6 else None


def _enclosing(points: Array, vertices: IntArray) -> IntArray:
    """The vertices, with the worst-fitted pixel swapped in for as long as that halves the worst misfit.

    Where a simplex is as thin as the noise, a noisy mixture can span more volume than the pure pixel.
    """

    def errors(rows: IntArray | slice, corners: IntArray) -> Array:
        return squared_lengths(misfits(points[rows], points[corners], sum_to_one=True))

    current = errors(slice(None), vertices)
    slots = np.arange(len(vertices))
    for _ in slots:
        worst = np.argsort(-current, kind="stable")[:_N_WORST]
        trials = [np.where(slots == slot, worst[0], vertices) for slot in slots]
        best = min(trials, key=lambda trial: errors(np.append(worst, vertices), trial).max())
        after = errors(slice(None), best)
        if after.max() >= current.max() / 4:
            break
        vertices, current = best, after
    return vertices
