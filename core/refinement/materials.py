"""Which materials a sample holds, and how many."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Array, squared_lengths
from ..reduction import affine_rank
from .cone import misfits, novelty, unit_rows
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
_N_CANDIDATES = 300
# FCA favours bright pixels, and in a real scene the very brightest are seldom the purest.
_BRIGHTEST = 0.98


class _Rated(NamedTuple):
    """Endmembers as they were started and as they ended, and how distinct each is: 1 is just enough."""

    start: Array
    purified: Purified
    scores: Array

    @property
    def n_distinct(self) -> int:
        return int(np.count_nonzero(self.scores >= 1))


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
        """FCA, refined. If that spends endmembers on variants, the search is resumed from one endmember less.

        FCA favours bright and rare pixels, and so can overlook a dark or a small material, or one that lies close
        to the others.
        """
        if count not in self._searched:
            best = self._rate(self.space.sample.spectra[self.space.vertices(count, brightest=_BRIGHTEST)])
            if best.scores.min() < 1 and count <= self.most:
                for smaller in self._smaller_sets(best):
                    trials = [self._rate(np.vstack([smaller[0], new])) for new in self._overlooked(smaller[1])]
                    best = max([best, *trials], key=lambda rated: rated.n_distinct)
                    if best.scores.min() >= 1:
                        break
            self._searched[count] = best
        return self._searched[count]

    def _smaller_sets(self, rated: _Rated) -> Iterator[tuple[Array, Array]]:
        """Starts and corners of one endmember less: these without their weakest, then the best such set."""
        count, weakest = len(rated.start), rated.scores.argmin()
        if rated.n_distinct == count - 1:
            yield np.delete(rated.start, weakest, axis=0), np.delete(rated.purified.corners, weakest, axis=0)
        if count > 2 and (fewer := self._search(count - 1)).n_distinct == count - 1:
            yield fewer.start, fewer.purified.corners

    def _rate(self, start: Array) -> _Rated:
        """A distinct endmember has pixels of its own, differs in shape from any mixture of the others, and matters.

        Its contrast is its distance from the others' simplex, over the scene's brightness. That must not be
        slight, since the shapes of dark pixels differ for slight reasons. It matters if the fit is much worse
        without it or, being rare, if its contrast is several times the scene's misfit.
        """
        purified = purify(self.space, start)
        corners, pixels = purified.corners, self.space.points(len(start))[self._rows]
        energy = squared_lengths(pixels).mean()

        def error(spectra: Array, endmembers: Array, *, sum_to_one: bool) -> float:
            return float(squared_lengths(misfits(spectra, endmembers, sum_to_one=sum_to_one)).mean() / energy)

        others = [np.delete(corners, slot, axis=0) for slot in range(len(start))]
        gaps = [error(corner[None], rest, sum_to_one=True) for corner, rest in zip(corners, others)]
        angles = novelty(corners)
        contrast = np.sqrt(gaps)
        misfit = max(
            error(pixels, corners, sum_to_one=False), self.space.unseen_variance(len(start)) / energy, 1e-12
        )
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

    def _overlooked(self, corners: Array) -> list[Array]:
        """Spectra that these endmembers miss: the one they miss by most, and the one most pixels would gain by."""
        points = self.space.points(len(corners))
        errors = misfits(points, corners, sum_to_one=False)
        rows = np.argsort(-squared_lengths(errors), kind="stable")[:_N_CANDIDATES]
        directions = unit_rows(errors[rows])
        agreement = directions @ errors[rows].T
        # A few pixels that are missed in the same way make a safer start than one.
        groups = np.argsort(-agreement, axis=1, kind="stable")[:, :_MIN_PIXELS]
        depth = agreement[np.arange(len(rows)), groups[:, -1]]
        gain = squared_lengths(np.maximum(directions @ errors[self._rows].T, 0))
        leaders = np.unique([depth.argmax(), gain.argmax()])
        return [self.space.sample.spectra[rows[groups[leader]]].mean(axis=0) for leader in leaders]
