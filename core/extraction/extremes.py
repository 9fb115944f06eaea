"""The extreme pixel along each of many directions, and endmembers from them: what the PPI family shares."""

from __future__ import annotations

from typing import Callable

import numpy as np

from ..arrays import Array, IntArray
from ..engine.cloud import TIE, Cloud
from ..engine.monitor import checkpoint
from ..engine.scene import Scene
from ..errors import UnmixError
from ..reduction import fit_reduction, whitened
from .fca import maximise_volume
from .result import Purity, check_count
from .simplex import Simplex, grow, independent, squared_lengths

MAX_DIRECTIONS = 1_000_000
_FIRST_SHELL = 64
_WIDEST_SHELL = 512
_TILE_VALUES = 2**16


def purity_cloud(scene: Scene, n_endmembers: int, n_directions: int, reduction: str, whiten: bool) -> Cloud:
    """The pixels in p − 1 components, for a method that casts `n_directions` votes."""
    if not 1 <= n_directions <= MAX_DIRECTIONS:
        raise UnmixError(f"The number of directions must be from 1 to {MAX_DIRECTIONS:,}, not {n_directions:,}.")
    check_count(scene, n_endmembers)
    components = fit_reduction(scene, reduction, n_endmembers - 1)
    return scene.project(whitened(components, scene.moments) if whiten else components)


def extremes(cloud: Cloud, directions: Array, lift: Callable[[Array], Array] = np.asarray) -> IntArray:
    """For each row d of `directions`, the pixel of the highest ``lift(point) @ d``; among equals, the first."""
    leaders = _Leaders(len(directions))
    for part in cloud.map(lambda index, points: _extremes_of_chunk(directions, index, lift(points))):
        leaders.challenge(np.arange(len(directions)), part.pixels, part.scores)
    return leaders.pixels


def tally(votes: IntArray) -> Purity:
    return Purity(*np.unique(votes, return_counts=True))


def choose_by_volume(cloud: Cloud, purity: Purity, n_endmembers: int) -> Simplex:
    """The candidates that span the largest simplex. The highest counts would crowd at one vertex."""
    points = cloud.take(purity.pixels)
    candidates = Cloud.of(points[:, : n_endmembers - 1], purity.pixels, cloud.engine)
    simplex = independent(grow(candidates, n_endmembers))
    if len(simplex.pixels) == n_endmembers:
        return maximise_volume(candidates, simplex)
    cloud.engine.monitor.warn(
        f"The extreme pixels give only {len(simplex.pixels)} of {n_endmembers} endmembers. The others are the "
        "pixels farthest from those. Use more directions, or ask for fewer endmembers."
    )
    return grow(cloud, n_endmembers, Simplex(simplex.pixels, cloud.take(simplex.pixels)))


class _Leaders:
    """The best pixel so far for each direction."""

    def __init__(self, n_directions: int) -> None:
        self.pixels = np.zeros(n_directions, dtype=np.int64)
        self.scores = np.full(n_directions, -np.inf)

    def challenge(self, rows: IntArray, pixels: IntArray, scores: Array) -> None:
        lead, margin = scores - self.scores[rows], TIE * np.abs(scores)
        wins = (lead > margin) | ((lead >= -margin) & (pixels < self.pixels[rows]))
        self.pixels[rows[wins]] = pixels[wins]
        self.scores[rows] = np.maximum(scores, self.scores[rows])


def _extremes_of_chunk(directions: Array, index: IntArray, points: Array) -> _Leaders:
    """Work inwards, shell by shell, and drop each direction once no inner point can beat its leader.

    A point at Mahalanobis distance r lies at most r standard deviations from the mean along any direction.
    """
    mean = points.mean(axis=0)
    centred = points - mean
    variances, axes = np.linalg.eigh(centred.T @ centred / len(points))
    deviations = np.sqrt(np.maximum(variances, max(1e-12 * variances[-1], np.finfo(float).tiny)))
    radii = np.sqrt(squared_lengths(centred @ (axes / deviations)))
    middle, spread = directions @ mean, np.sqrt(squared_lengths(directions @ (axes * deviations)))
    inwards = np.argsort(-radii)

    leaders = _Leaders(len(directions))
    undecided = np.arange(len(directions))
    done = 0
    while done < len(points) and len(undecided):
        shell = inwards[done : done + min(max(done, _FIRST_SHELL), _WIDEST_SHELL)]
        done += len(shell)
        reach = middle[undecided] + radii[shell[0]] * spread[undecided]
        undecided = undecided[reach + 2 * TIE * np.abs(reach) >= leaders.scores[undecided]]
        shell = shell[np.argsort(index[shell])]
        _contest(leaders, directions, undecided, index[shell], points[shell])
    return leaders


def _contest(leaders: _Leaders, directions: Array, rows: IntArray, index: IntArray, points: Array) -> None:
    """Try points, in raster order, on these rows of `directions`, in tiles that stay in the processor's cache."""
    step = _TILE_VALUES // len(points)
    for first in range(0, len(rows), step):
        checkpoint()
        tile = rows[first : first + step]
        scores = directions[tile] @ points.T
        top = scores.max(axis=1)
        margin = TIE * np.abs(top)
        close = np.flatnonzero(top + margin >= leaders.scores[tile])
        if len(close):
            winners = (scores[close] >= (top - margin)[close, None]).argmax(axis=1)
            leaders.challenge(tile[close], index[winners], top[close])
