"""Make a given set of endmembers fit to refine: it may hold defects, and may lack some of the scene's materials."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, BoolArray
from .cone import angles_off, shares, unit_rows
from .materials import Materials
from .purify import MAX_REACH

_MISSING_ANGLE = 0.1


def captured(endmembers: Array, clean: Array, defects: Array) -> BoolArray:
    """Which endmembers are clearly nearer to a defective pixel than to any other."""
    if not len(defects):
        return np.zeros(len(endmembers), dtype=bool)

    def nearest(pixels: Array) -> Array:
        gaps = np.einsum("ij,ij->i", pixels, pixels) - 2 * endmembers @ pixels.T
        return np.linalg.norm(endmembers - pixels[gaps.argmin(axis=1)], axis=1)

    return nearest(defects) < 0.7 * nearest(clean)


def restarted(materials: Materials, endmembers: Array, lost: BoolArray) -> Array:
    """With the lost endmembers replaced by the materials that the others do not stand for.

    The defects also bent the components in which the others were chosen, so each of those that is mainly one
    freshly found material starts from that.
    """
    fresh = materials.find(max(2, len(endmembers)))[0]
    purity = shares(unit_rows(endmembers), unit_rows(fresh), sum_to_one=True)
    purity[lost] = -1
    start, free = endmembers.copy(), list(range(len(fresh)))
    for _ in range(np.count_nonzero(~lost)):
        slot, partner = divmod(int(purity.argmax()), len(fresh))
        if purity[slot, partner] > 0.5 and angles_off(endmembers[[slot]], fresh[[partner]])[0] < MAX_REACH:
            start[slot] = fresh[partner]
        purity[slot], purity[:, partner] = -1, -1
        free.remove(partner)
    start[lost] = fresh[free[: np.count_nonzero(lost)]]
    return start


def missing(materials: Materials, endmembers: Array) -> Array:
    """The scene's materials that the endmembers lack. Without them, their pixels would pass for pure ones."""
    if materials.count < 2:
        return endmembers[:0]
    start, purified = materials.find(materials.count)
    given = endmembers @ materials.space.basis(materials.count)
    likeness = unit_rows(given) @ unit_rows(purified.corners).T
    lacking = angles_off(purified.corners, given) > _MISSING_ANGLE
    lacking[likeness.argmax(axis=1)[likeness.max(axis=1) > np.cos(MAX_REACH)]] = False
    return start[lacking]
