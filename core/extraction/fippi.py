"""FIPPI, the fast iterative pixel purity index: Chang and Plaza, IEEE GRSL 3(1), 2006."""

from __future__ import annotations

import numpy as np

from ..engine.scene import Scene
from ..reduction import affine_rank, fit_reduction, linear_rank
from .extremes import choose_by_volume, extremes, tally
from .osp import orthogonal_targets
from .result import Extraction, Purity, check_count


def fippi(scene: Scene, n_endmembers: int, *, reduction: str = "mnf", keep_all: bool = False) -> Extraction:
    """PPI whose directions are pixels, in p components: first OSP's, then their extremes, until none is new.

    Parameters
    ----------
    keep_all : return every pixel that became a direction, purest first, not the p that span the largest simplex.
    """
    check_count(scene, n_endmembers)
    components = fit_reduction(scene, reduction, min(n_endmembers, affine_rank(scene.moments)))
    known = new = np.sort(orthogonal_targets(scene, min(n_endmembers, linear_rank(scene.moments))).pixels)
    cloud = scene.project(components)
    votes = []
    while len(new):
        directions = cloud.take(new)
        votes.append(extremes(cloud, np.vstack([directions, -directions])))
        new = np.setdiff1d(votes[-1], known)
        known = np.union1d(known, new)
    purity = Purity(known, tally(np.concatenate(votes)).at(known))
    if keep_all:
        return Extraction.of_pixels(scene, known[np.argsort(-purity.counts, kind="stable")], purity)
    return Extraction.of_pixels(scene, choose_by_volume(cloud, purity, n_endmembers).pixels, purity)
