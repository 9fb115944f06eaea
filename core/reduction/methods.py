"""A reduction by its name."""

from __future__ import annotations

from ..engine.scene import Scene
from ..errors import UnmixError
from .independent import ica
from .linear import Reduction, affine_rank, pca
from .noise_fraction import mnf, neighbour_noise, regression_noise

REDUCTIONS = ("pca", "mnf", "ica")
NOISE_ESTIMATES = ("regression", "neighbours")


def fit_reduction(
    scene: Scene, method: str, n_components: int, *, noise: str = "regression", seed: int = 0
) -> Reduction:
    """The reduction of this name, one of `REDUCTIONS`.

    Parameters
    ----------
    noise : for MNF, one of `NOISE_ESTIMATES`.
    seed : for ICA.
    """
    if method not in REDUCTIONS:
        raise UnmixError(f"“{method}” is no reduction. Choose one of: {', '.join(REDUCTIONS)}.")
    if noise not in NOISE_ESTIMATES:
        raise UnmixError(f"“{noise}” is no noise estimate. Choose one of: {', '.join(NOISE_ESTIMATES)}.")
    if not 1 <= n_components <= len(scene.bands):
        raise UnmixError(
            f"{len(scene.bands)} usable bands give from 1 to {len(scene.bands)} components, not {n_components}."
        )
    rank = affine_rank(scene.moments)
    if rank == 0:
        raise UnmixError("All valid pixels have the same spectrum, so there are no components to find.")
    if method == "pca":
        return pca(scene.moments, n_components)
    if method == "mnf":
        covariance = regression_noise(scene.moments) if noise == "regression" else neighbour_noise(scene)
        return mnf(scene.moments, covariance, n_components)
    if n_components > rank:
        raise UnmixError(
            f"The valid pixels vary in only {rank} dimensions, so they have no {n_components} independent "
            f"components. Ask for {rank} or fewer."
        )
    return ica(scene, n_components, seed)
