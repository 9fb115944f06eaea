"""Make a given set of endmembers fit to refine: it may hold defects, and may lack some of the scene's materials."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, BoolArray, squared_lengths
from ..engine.moments import Moments
from ..reduction import denoise
from .cone import angles_off, shares, unit_rows
from .materials import Materials
from .purify import MAX_REACH, Purified

_OTHER_ANGLE = 0.1


def provenance(endmembers: Array, clean: Array, defects: Array, moments: Moments) -> tuple[BoolArray, BoolArray]:
    """Which endmembers were extracted from this scene, as pixels or denoised; and which are lost to a defect.

    A library's spectrum of a rare material may well be nearest to a lone pixel, so it is lost only if it all
    but is that pixel.
    """

    def nearest(pixels: Array) -> Array:
        gaps = squared_lengths(pixels) - 2 * endmembers @ pixels.T
        return np.linalg.norm(endmembers - pixels[gaps.argmin(axis=1)], axis=1)

    count = len(endmembers)
    denoised = denoise(np.vstack([endmembers, defects]), moments, count - 1)
    to_denoised = np.linalg.norm(endmembers - denoised[:count], axis=1)
    to_clean = nearest(clean)
    to_defect = nearest(np.vstack([defects, denoised[count:]])) if len(defects) else np.full(count, np.inf)
    extracted = np.min([to_clean, to_defect, to_denoised], axis=0) < 1e-4 * np.linalg.norm(endmembers, axis=1)
    return extracted, to_defect < np.where(extracted, 0.7, 0.2) * to_clean


def restarted(materials: Materials, endmembers: Array, extracted: BoolArray, lost: BoolArray) -> Array:
    """With the lost endmembers replaced by the materials that the others do not stand for.

    The defects also bent the components in which the others were extracted, so those start anew as well, each
    from the freshly found material that it mainly is. In a table that holds variants, only a near one will do.
    """
    fresh = materials.find(max(2, len(endmembers)))[0]
    shapes, fresh_shapes = unit_rows(endmembers), unit_rows(fresh)
    purity = shares(shapes, fresh_shapes, sum_to_one=True)
    purity[lost] = -1
    near = (shapes @ fresh_shapes.T > np.cos(MAX_REACH)) | (len(endmembers) <= materials.count)
    start, free = endmembers.copy(), list(range(len(fresh)))
    for _ in range(np.count_nonzero(~lost)):
        slot, partner = divmod(int(purity.argmax()), len(fresh))
        if extracted[slot] and near[slot, partner]:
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
