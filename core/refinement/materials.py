"""Which materials a sample holds, and how many."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..reduction import affine_rank
from .cone import misfits, novelty, squared_lengths, unit_rows
from .linear import linear_vertices
from .purify import Purified, purify
from .space import Space

# Nearer to a mixture of the others than this, in radians, a spectrum is a variant, like a second tone of foliage.
DISTINCT_ANGLE = 0.075
_LEAST_CONTRAST = 0.05
_NOTABLE_GAIN = 0.4
_NOTABLE_MISFITS = 4.4
_MIN_PIXELS = 4
_MIN_SHARE = 1e-4
_MAX_DISTINCT = 12
_N_RATED = 2500
# FCA favours bright pixels, and in a real scene the very brightest are seldom the purest.
_BRIGHTEST = 0.98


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
        self.linear_vertices = linear_vertices(space)
        self._rows = space.sample.even_rows(_N_RATED)
        self._searched: dict[int, _Rated] = {}

    @cached_property
    def most(self) -> int:
        """How many distinct materials are worth looking for."""
        moments = self.space.moments
        return min(_MAX_DISTINCT, self.space.rank + 1, affine_rank(moments) + 1, len(moments.mean))

    @cached_property
    def count(self) -> int:
        """The most endmembers that are all distinct. One miss does not end the search: FCA is not nested."""
        if self.linear_vertices is not None:
            return len(self.linear_vertices)
        count = 1
        for trial in range(2, self.most + 1):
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
            best = self._rate(self.space.sample.spectra[self.space.vertices(count, brightest=_BRIGHTEST)])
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
        """A distinct endmember has pixels of its own, differs in shape from any mixture of the others, and matters.

        Its contrast is that angle or, if that is less, its distance from their
        simplex over the scene's brightness: the shapes of dark pixels differ for slight reasons. It matters if
        the fit is much worse without it or, being rare, if its contrast is several times the scene's misfit.
        """
        purified = purify(self.space, start)
        corners, pixels = purified.corners, self.space.points(len(start))[self._rows]
        energy = squared_lengths(pixels).mean()

        def error(spectra: Array, endmembers: Array, *, sum_to_one: bool) -> float:
            return float(squared_lengths(misfits(spectra, endmembers, sum_to_one=sum_to_one)).mean() / energy)

        others = [np.delete(corners, slot, axis=0) for slot in range(len(start))]
        gaps = [error(corner[None], rest, sum_to_one=True) for corner, rest in zip(corners, others)]
        angles = novelty(corners)
        contrast = np.minimum(angles, np.sqrt(gaps))
        misfit = max(error(pixels, corners, sum_to_one=False), 1e-12)
        matters = contrast / (_NOTABLE_MISFITS * np.sqrt(misfit))
        for slot in np.flatnonzero(matters < 1):
            gain = max(error(pixels, others[slot], sum_to_one=False) / misfit - 1, 0)
            matters[slot] = max(matters[slot], np.sqrt(gain / _NOTABLE_GAIN))
        supported = purified.company >= max(_MIN_PIXELS, _MIN_SHARE * self.space.sample.weights.sum())
        return _Rated(
            start,
            purified,
            supported * np.min([angles / DISTINCT_ANGLE, contrast / _LEAST_CONTRAST, matters], axis=0),
        )

    def _worst_fitted(self, corners: Array) -> Array:
        """The mean spectrum of the few pixels that these endmembers miss the most, and all in the same way."""
        points = self.space.points(len(corners) + 1)
        errors = misfits(points, corners, sum_to_one=False)
        rows = np.argsort(-squared_lengths(errors), kind="stable")[:300]
        agreement = unit_rows(errors[rows]) @ errors[rows].T
        groups = np.argsort(-agreement, axis=1, kind="stable")[:, :_MIN_PIXELS]
        leader = agreement[np.arange(len(rows)), groups[:, -1]].argmax()
        return self.space.sample.spectra[rows[groups[leader]]].mean(axis=0)
