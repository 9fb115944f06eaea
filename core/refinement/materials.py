"""Which materials a sample holds, and how many."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Array, IntArray
from ..reduction import affine_rank
from .cone import misfits, novelty, shares, unit_rows
from .floor import floor_under
from .purify import Purified, purify
from .space import Space

# Below this contrast, in radians, a spectrum is a variant of the others, such as a second tone of foliage.
DISTINCT_ANGLE = 0.065
_NOTABLE_GAIN = 0.3
_NOTABLE_MISFITS = 4.0
_MIN_PIXELS = 4
_MIN_SHARE = 1e-4
_MAX_DISTINCT = 12
_MAX_LINEAR = 30
_N_RATED = 2500


class _Rated(NamedTuple):
    """Endmembers as they were started and as they ended, and how distinct each is: 1 is just enough."""

    start: Array
    purified: Purified
    scores: Array

    @property
    def merit(self) -> float:
        return float(np.minimum(self.scores, 1).sum())


class Materials:
    """Counts and finds the materials of a space. Each search is made once."""

    def __init__(self, space: Space) -> None:
        self.space = space
        self._rows = space.sample.even_rows(_N_RATED)
        self._searched: dict[int, _Rated] = {}

    @cached_property
    def linear_vertices(self) -> IntArray | None:
        """The purest rows, if the scene is a mixture of fixed spectra plus noise; else None.

        Then every component above the noise floor is a material, however like the others. In a real scene
        most of them are variability, and a simplex with that many vertices misses its pixels.
        """
        space, flattening = self.space, self.space.flattening
        if flattening is None or not 0 < space.rank < _MAX_LINEAR:
            return None
        vertices = space.vertices(space.rank + 1)
        pixels, corners = (space.sample.spectra[rows] @ flattening for rows in (self._rows, vertices))
        signal = np.linalg.eigh(flattening.T @ space.moments.second_moment @ flattening)[1][:, -len(vertices) :]
        pixels, corners = pixels @ signal, corners @ signal
        abundances = shares(pixels, corners, sum_to_one=True)
        misfit = np.sum((pixels - abundances @ corners) ** 2, axis=1).mean()

        if space.rank > 1 and floor_under(flattening, space.moments, centred=False).rank <= space.rank:
            # One component may be illumination. Then one vertex is a darker copy, and a cone fits far better.
            lit = np.delete(np.arange(len(vertices)), novelty(corners).argmin())
            in_cone = shares(pixels, corners[lit], sum_to_one=False)
            cone_misfit = np.sum((pixels - in_cone @ corners[lit]) ** 2, axis=1).mean()
            if cone_misfit < misfit / 2:
                vertices, abundances, misfit = vertices[lit], in_cone, cone_misfit

        # Without pure pixels the simplex is too small, but most abundances still fall inside it.
        noise = floor_under(flattening, space.moments).variance
        return vertices if misfit <= 1.25 * len(vertices) * noise or np.mean(abundances > 0) > 0.6 else None

    @cached_property
    def count(self) -> int:
        """The most endmembers that are all distinct. One miss does not end the search: FCA is not nested."""
        if self.linear_vertices is not None:
            return len(self.linear_vertices)
        most = min(
            _MAX_DISTINCT, self.space.rank + 1, affine_rank(self.space.moments) + 1, len(self.space.moments.mean)
        )
        count = 1
        for trial in range(2, most + 1):
            if trial > max(count, 2) + 2:
                break
            if self._search(trial).scores.min() >= 1:
                count = trial
        return count

    def find(self, count: int) -> tuple[Array, Purified]:
        """The spectra that the search started from, and where they ended."""
        vertices = self.linear_vertices
        if vertices is None:
            return self._search(count)[:2]
        start = self.space.sample.spectra[vertices if len(vertices) == count else self.space.vertices(count)]
        return start, purify(self.space, start)

    def _search(self, count: int) -> _Rated:
        """FCA, refined. It favours bright pixels, so a variant gives way to a material that it overlooked."""
        if count not in self._searched:
            best = self._rate(self.space.sample.spectra[self.space.vertices(count)])
            for _ in range(count):
                weakest = int(best.scores.argmin())
                if best.scores[weakest] >= 1:
                    break
                start = best.start.copy()
                start[weakest] = self._worst_fitted(np.delete(best.purified.corners, weakest, axis=0))
                trial = self._rate(start)
                if trial.scores[weakest] < 1 or trial.merit <= best.merit + 0.01:
                    break
                best = trial
            self._searched[count] = best
        return self._searched[count]

    def _rate(self, start: Array) -> _Rated:
        """A distinct endmember has pixels of its own, has contrast, and matters.

        Its contrast is its angle to any mixture of the others, or, if that is less, its distance from their
        simplex over the scene's brightness: the shapes of dark pixels differ for slight reasons. It matters if
        the fit is much worse without it or, being rare, if its contrast is several times the scene's misfit.
        """
        purified = purify(self.space, start)
        corners, pixels = purified.corners, self.space.points(len(start))[self._rows]
        energy = np.sum(pixels**2, axis=1).mean()

        def error(spectra: Array, endmembers: Array, *, sum_to_one: bool) -> float:
            return float(np.sum(misfits(spectra, endmembers, sum_to_one=sum_to_one) ** 2, axis=1).mean() / energy)

        others = [np.delete(corners, slot, axis=0) for slot in range(len(start))]
        gaps = [error(corner[None], rest, sum_to_one=True) for corner, rest in zip(corners, others)]
        contrast = np.minimum(novelty(corners), np.sqrt(gaps))
        misfit = max(error(pixels, corners, sum_to_one=False), 1e-12)
        matters = contrast / (_NOTABLE_MISFITS * np.sqrt(misfit))
        for slot in np.flatnonzero(matters < 1):
            gain = max(error(pixels, others[slot], sum_to_one=False) / misfit - 1, 0)
            matters[slot] = max(matters[slot], np.sqrt(gain / _NOTABLE_GAIN))
        supported = purified.company >= max(_MIN_PIXELS, _MIN_SHARE * self.space.sample.weights.sum())
        return _Rated(start, purified, supported * np.minimum(contrast / DISTINCT_ANGLE, matters))

    def _worst_fitted(self, corners: Array) -> Array:
        """The mean spectrum of the few pixels that these endmembers miss the most, and all in the same way."""
        points = self.space.points(len(corners) + 1)
        errors = misfits(points, corners, sum_to_one=False)
        rows = np.argsort(-np.sum(errors**2, axis=1), kind="stable")[:300]
        agreement = unit_rows(errors[rows]) @ errors[rows].T
        groups = np.argsort(-agreement, axis=1, kind="stable")[:, :_MIN_PIXELS]
        leader = agreement[np.arange(len(rows)), groups[:, -1]].argmax()
        return self.space.sample.spectra[rows[groups[leader]]].mean(axis=0)
