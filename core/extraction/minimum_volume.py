"""The smallest simplex around the pixels, whose vertices need not be pixels: what SISAL and MVSA share.

Pixels well inside a facet add nothing to the objective. So each facet is fitted to the pixels nearest to
it, the fit is checked against all pixels, and those found outside join in, until there are none.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..arrays import Array, IntArray
from ..engine.blas import single_threaded_blas
from ..engine.cloud import TIE, Cloud
from ..engine.monitor import watching
from ..engine.scene import Scene
from ..errors import UnmixError
from ..reduction import pca, whitened
from .facet_admm import fit_facets
from .result import Extraction, check_count
from .vca import vertex_components

MAX_VERTICES = 100
_ROUNDS = 30
_SPARE_PIXELS_PER_VERTEX = 10
V=0

class SpheredScene:
    """A scene on its (p − 1)-dimensional affine set, with a variance of 1 in every direction."""

    def __init__(self, scene: Scene, n_endmembers: int) -> None:
        check_count(scene, n_endmembers)
        if n_endmembers > MAX_VERTICES:
            raise UnmixError(
                f"The minimum-volume methods fit at most {MAX_VERTICES} endmembers, not {n_endmembers}. "
                "Ask for fewer, or use a method that picks pixels."
            )
        self.scene = scene
        self.reduction = whitened(pca(scene.moments, n_endmembers - 1), scene.moments)
        self.cloud = scene.project(self.reduction)

    def start(self, seed: int) -> Array:
        """The facets Q of VCA's simplex."""
        vertices = vertex_components(self.cloud, self.cloud.n_dims + 1, seed).vertices
        return np.linalg.inv(_with_ones(vertices).T)

    def extraction(self, facets: Array) -> Extraction:
        """The spectra of the vertices, with a warning if any is negative."""
        axes = self.reduction.axes
        endmembers = self.reduction.centre + np.linalg.inv(facets)[:-1].T @ (axes / np.sum(axes**2, axis=0)).T
        negative = np.flatnonzero(endmembers.min(axis=1) < -1e-6 * np.abs(endmembers).max())
        if len(negative):
            self.scene.monitor.warn(
                f"Endmembers with negative values, which no material has: {', '.join(map(str, negative + 1))}. "
                "Noise, outliers or too high a count have pushed the simplex outwards. Ask for fewer endmembers, "
                "mask outliers, or use a method that picks pixels."
            )
        return Extraction(endmembers)


def enclose(cloud: Cloud, facets: Array, weight: float) -> tuple[Array, bool]:
    """Q at a minimum of −ln|det Q| + τ·Σ max(−Qy, 0) near `facets`, for τ = `weight`; and whether it was reached."""
    n_outside = int(min(cloud.n_dims / weight, cloud.n_points - 1))
    n_near = 2 * n_outside + _SPARE_PIXELS_PER_VERTEX * len(facets)
    near = _lowest(cloud, facets, n_near)
    facets = _moved(facets, np.array([(points @ facet)[n_outside] for facet, (_, points) in zip(facets, near)]))
    for _ in range(_ROUNDS):
        with watching(cloud.engine.monitor.cancelled), single_threaded_blas():
            facets, settled = fit_facets(facets, [points for _, points in near], weight)
        n_missed = 0
        for row, (index, points) in enumerate(_lowest(cloud, facets, n_near)):
            new = ~np.isin(index, near[row][0])
            n_missed += np.count_nonzero(points[new] @ facets[row] < -1e-6)
            near[row] = np.append(near[row][0], index[new]), np.vstack([near[row][1], points[new]])
        if V: print(settled,n_missed,max(len(i) for i,_ in near),-np.linalg.slogdet(facets)[1])
        if settled and not n_missed:
            return facets, True
    return facets, False


def touching(cloud: Cloud, facets: Array) -> Array:
    """Q with each facet moved, without turning, until it just touches the pixels."""
    return _moved(facets, np.min(list(cloud.map(lambda _, points: abundances(facets, points).min(axis=1))), axis=0))


def abundances(facets: Array, points: Array) -> Array:
    """Qy, as (n_facets, n_points)."""
    values = facets[:, :-1] @ points.T
    values += facets[:, -1:]
    return values


def _moved(facets: Array, levels: Array) -> Array:
    """Q with each facet moved to where its abundance was at this level."""
    moved = facets.copy()
    moved[:, -1] -= levels
    return moved / (1 - levels.sum())


def _with_ones(points: Array) -> Array:
    return np.column_stack([points, np.ones(len(points))])


def _lowest(cloud: Cloud, facets: Array, count: int) -> list[tuple[IntArray, Array]]:
    """For each facet, index and coordinates of the `count` pixels of the lowest abundance, lowest first."""

    def of_chunk(index: IntArray, points: Array) -> list[tuple[IntArray, Array]]:
        rows = [_lowest_rows(index, values, count) for values in abundances(facets, points)]
        return [(index[own], _with_ones(points[own])) for own in rows]

    parts = cloud.map(of_chunk)
    lowest = next(parts)
    for part in parts:
        for row, both in enumerate(zip(lowest, part)):
            index, points = map(np.concatenate, zip(*both))
            kept = _lowest_rows(index, points @ facets[row], count)
            lowest[row] = index[kept], points[kept]
    return lowest


def _lowest_rows(index: IntArray, values: Array, count: int) -> IntArray:
    last = min(count, len(values)) - 1
    rows = np.flatnonzero(values <= np.partition(values, last)[last] + TIE)
    return rows[np.lexsort((index[rows], np.round(values[rows] / TIE)))[:count]]
