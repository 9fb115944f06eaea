"""Endmembers that are real materials: the mean of each material's purest pixels, and how many there are.

sample      a lottery over the scene, plus its extreme pixels
defects     hot pixels, bad lines and glint among them
floor       where the eigenvalues sink into the noise
space       the sample's signal subspace
cone        angles to non-negative mixtures
purify      the refinement itself
linear      scenes that are mixtures of fixed spectra plus noise
materials   the count, and the search from scratch
tables      given endmembers that hold a defect or lack a material
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, IntArray
from ..engine.scene import Scene
from ..errors import UnmixError
from ..extraction.result import check_count
from ..limits import MAX_ENDMEMBERS
from .cone import unit_rows
from .defects import screen
from .materials import DISTINCT_ANGLE, Materials
from .purify import purify
from .sample import draw_sample
from .space import Space
from .tables import missing, provenance, restarted, settled

__all__ = ["Refinement", "distinct_count", "find_materials", "refine"]

_N_SHOWN = 4000


@dataclass(frozen=True, eq=False)
class Refinement:
    """Refined endmembers.

    Attributes
    ----------
    endmembers : (n_endmembers, n_bands)
    support : (n_endmembers,), how many pixels of the scene stand behind each; an estimate if it was sampled.
        With none, the endmember is as it was given.
    spread : (n_endmembers,), their mean angle to it in radians, noise included; NaN without support.
    pixels : (n_endmembers,), the flat index of a typical pixel of each; without support, of the most similar.
    sample : (n_pixels, n_bands), a few thousand pixels, drawn evenly from the scene.
    """

    endmembers: Array
    support: IntArray
    spread: Array
    pixels: IntArray
    sample: Array


def refine(scene: Scene, endmembers: Array) -> Refinement:
    """Move each endmember, (n_endmembers, n_bands), to the mean of its material's purest pixels.

    One that is a defective pixel is replaced by a material that the others lack.
    """
    endmembers = _checked(scene, endmembers)
    materials, defects = _survey(scene)
    # Copies of one spectrum would share its pixels, and then none would be pure.
    _, firsts, copies = np.unique(endmembers, axis=0, return_index=True, return_inverse=True)
    start = endmembers[firsts]
    extracted, lost = provenance(start, materials.space.sample.spectra, defects, scene.moments)
    if lost.any():
        check_count(scene, max(2, len(start)))
        start = restarted(materials, start, extracted, lost)
        rows = ", ".join(str(row + 1) for row in np.sort(firsts[lost]))
        scene.monitor.warn(
            f"These endmembers are lone outliers, hot pixels, bad lines or glint: {rows}. Each was replaced by a "
            "material that the others lacked, so check its name."
        )
    start = np.concatenate([start, missing(materials, start)])
    members = settled(materials, purify(materials.space, start))
    return _summary(materials.space, start, members, copies.ravel())


def distinct_count(scene: Scene) -> int:
    """The number of spectrally distinct materials."""
    return _counted(scene, _survey(scene)[0])


def find_materials(scene: Scene, n_endmembers: int | None = None) -> Refinement:
    """Count the materials unless told, find them by FCA, and refine them. All three share one sample."""
    check_count(scene, 2 if n_endmembers is None else n_endmembers)
    materials, _ = _survey(scene)
    if n_endmembers is None:
        n_endmembers = max(2, _counted(scene, materials))
        if materials.count < 2:
            scene.monitor.warn(
                "The scene seems to hold one material only. Unmixing needs two endmembers, so they are two "
                "variants of it. Use a larger area, or give the count."
            )
    start, purified = materials.find(n_endmembers)
    return _summary(materials.space, start, purified.members, np.arange(n_endmembers))


def _checked(scene: Scene, endmembers: Array) -> Array:
    endmembers = np.asarray(endmembers, dtype=np.float64)
    if endmembers.ndim != 2 or endmembers.shape[1] != len(scene.bands):
        raise UnmixError(
            f"Endmembers of shape {endmembers.shape} do not fit the scene's {len(scene.bands)} usable bands. "
            "Give one row per endmember and one column per band."
        )
    if not 1 <= len(endmembers) <= MAX_ENDMEMBERS:
        raise UnmixError(f"From 1 to {MAX_ENDMEMBERS} endmembers can be refined, not {len(endmembers)}.")
    if not np.isfinite(endmembers).all() or not endmembers.any():
        raise UnmixError("The endmembers have missing values or are all zero. Give a value for every band.")
    return endmembers


def _survey(scene: Scene) -> tuple[Materials, Array]:
    """The materials of the scene's sample, and the spectra of the defective pixels that were taken out of it."""
    sample = draw_sample(scene)
    if len(sample) < scene.moments.count:
        scene.monitor.info(
            f"Materials are sought in a sample of {len(sample):,} pixels that includes the extremes."
        )
    defective, rare = screen(sample, scene.shape[1])
    defects = sample.spectra[defective]
    if len(defects):
        scene.monitor.info(
            f"About {sample.weights[defective].sum():,.0f} pixels look like lone outliers, hot pixels, bad lines "
            "or glint. They take no part in the search for materials."
        )
        sample = sample.take(~defective)
    return Materials(Space(sample, rare[~defective])), defects


def _counted(scene: Scene, materials: Materials) -> int:
    if materials.linear_vertices is None:
        how = (
            f"Each has pixels of its own and lies at least {DISTINCT_ANGLE} rad from any mixture of the others. "
            "Closer spectra count as variants of one material."
        )
    else:
        how = "Mixtures of that many spectra explain the pixels down to their noise."
    scene.monitor.info(f"Spectrally distinct materials: {materials.count}. {how}")
    return materials.count


def _summary(space: Space, start: Array, members: Array, slots: IntArray) -> Refinement:
    """The refinement of the endmembers in these slots."""
    sample, pure = space.sample, members[slots] > 0
    endmembers = np.where(pure.any(axis=1, keepdims=True), space.average(members)[slots], start[slots])
    angles = np.arccos(np.clip(unit_rows(endmembers) @ unit_rows(sample.spectra).T, -1, 1))
    support = pure @ sample.weights
    spread = (angles * pure) @ sample.weights / np.where(support > 0, support, np.nan)
    # Rounded, so that the first of equal pixels wins on any machine.
    typical = np.round(angles + np.pi * ~pure, 6).argmin(axis=1)
    shown = sample.spectra[sample.even_rows(_N_SHOWN)]
    return Refinement(endmembers, support.round().astype(np.int64), spread, sample.index[typical], shown)
