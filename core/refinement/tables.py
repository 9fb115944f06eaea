"""Make a given set of endmembers fit to refine: it may hold defects, and may lack some of the scene's materials."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, BoolArray
from .cone import angles_off, shares, unit_rows
from .materials import Materials
from .purify import MAX_REACH, Purified

_OTHER_ANGLE = 0.1
_FOREIGN_ANGLE = 0.03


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

    The defects also bent the components in which the others were chosen, so those start anew as well, each from
    the freshly found material that it mainly is, unless it does not come from this scene.
    """
    fresh = materials.find(max(2, len(endmembers)))[0]
    purity = shares(unit_rows(endmembers), unit_rows(fresh), sum_to_one=True)
    purity[lost] = -1
    native = materials.space.foreign_share(endmembers) < _FOREIGN_ANGLE**2
    start, free = endmembers.copy(), list(range(len(fresh)))
    for _ in range(np.count_nonzero(~lost)):
        slot, partner = divmod(int(purity.argmax()), len(fresh))
        if native[slot]:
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
    lacking = angles_off(purified.corners, given) > _OTHER_ANGLE
    lacking[likeness.argmax(axis=1)[likeness.max(axis=1) > np.cos(MAX_REACH)]] = False
    return start[lacking]


def settled(materials: Materials, purified: Purified) -> Array:
    """The members of each endmember, or those of the search from scratch where that ends at the same material.

    Where a refinement ends depends a little on where it starts. This makes the result the same
    for the tables of all extractors, with or without an outlier among them.
    """
    count, members = len(purified.corners), purified.members.copy()
    vertices = materials.linear_vertices
    if (2 <= count <= materials.most) if vertices is None else (count == len(vertices)):
        # Where the spectra are fixed a material has no variants, so a farther endmember is a mixture of it.
        least = np.cos(_OTHER_ANGLE if vertices is None else MAX_REACH)
        fresh = materials.find(count)[1]
        likeness = unit_rows(purified.corners) @ unit_rows(fresh.corners).T
        for slot, partner in enumerate(likeness.argmax(axis=1)):
            mutual = likeness[:, partner].argmax() == slot and likeness[slot, partner] > least
            if mutual and members[slot].any() and fresh.members[partner].any():
                members[slot] = fresh.members[partner]
    return members
