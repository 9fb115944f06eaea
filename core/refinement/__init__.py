"""Endmembers that are real materials: the mean of each material's purest pixels, and how many there are."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np

from ..arrays import Array, IntArray
from ..engine.blocks import Block
from ..engine.cloud import Cloud
from ..engine.sampling import lottery
from ..engine.scene import Scene
from ..extraction.fca import maximise_volume
from ..extraction.result import check_count
from ..extraction.simplex import grow
from ..metrics import spectral_angle, unit_length
from ..reduction import affine_rank, pca
from ..unmixing.solver import constrained_least_squares


@dataclass(frozen=True, eq=False)
class Refinement:
    """Refined endmembers.

    Attributes
    ----------
    endmembers : (n_endmembers, n_bands)
    support : (n_endmembers,), how many pixels of the scene stand behind each.
    spread : (n_endmembers,), their mean angle to it in radians.
    pixels : (n_endmembers,), the flat index of a typical pixel of each.
    sample : (n_pixels, n_bands), a few thousand pixels of the scene.
    """

    endmembers: Array
    support: IntArray
    spread: Array
    pixels: IntArray
    sample: Array


def refine(scene: Scene, endmembers: Array) -> Refinement:
    """Move each endmember to the mean of its purest pixels."""
    return _refine(scene, *_sample(scene), endmembers)


def distinct_count(scene: Scene) -> int:
    """The number of spectrally distinct materials."""
    values = np.linalg.eigvalsh(scene.moments.covariance)[::-1]
    count = 1 + int(np.sum(values > max(2 * np.median(values), 1e-4 * values[0])))
    return max(2, min(count, 12, affine_rank(scene.moments) + 1))


def find_materials(scene: Scene, n_endmembers: int | None = None) -> Refinement:
    """Count the materials unless told, find them by FCA, and refine them."""
    if n_endmembers is None:
        n_endmembers = distinct_count(scene)
        scene.monitor.info(f"The scene holds {n_endmembers} spectrally distinct materials.")
    check_count(scene, n_endmembers)
    index, spectra = _sample(scene)
    cloud = Cloud.of(pca(scene.moments, n_endmembers - 1)(spectra))
    return _refine(scene, index, spectra, spectra[maximise_volume(cloud, grow(cloud, n_endmembers)).pixels])


def _sample(scene: Scene) -> tuple[IntArray, Array]:
    index, spectra = zip(*scene.map(partial(_draw, 10_000 / scene.moments.count), "Sampling the pixels"))
    return np.concatenate(index), np.concatenate(spectra)


def _draw(share: float, block: Block) -> tuple[IntArray, Array]:
    drawn = lottery(block.index) < share
    return block.index[drawn], block.take(drawn)


def _refine(scene: Scene, index: IntArray, spectra: Array, endmembers: Array) -> Refinement:
    shapes = unit_length(spectra)
    for _ in range(10):
        unit = unit_length(endmembers)
        shares = constrained_least_squares(unit @ unit.T, shapes @ unit.T, sum_to_one=True)
        members = (shares >= np.minimum(0.85, shares.max(axis=0))).T
        endmembers = members @ spectra / members.sum(axis=1, keepdims=True)
    angles = spectral_angle(endmembers, spectra)
    support = members.sum(axis=1) * scene.moments.count // len(index)
    spread = (angles * members).sum(axis=1) / members.sum(axis=1)
    return Refinement(endmembers, support, spread, index[angles.argmin(axis=1)], spectra[:: 1 + len(index) // 4000])
