"""ICA by symmetric FastICA with the log-cosh contrast: Hyvärinen, IEEE Trans. Neural Networks 10(3), 1999."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..engine.blas import single_threaded_blas
from ..engine.scene import Scene
from ..errors import UnmixError
from .linear import Reduction, pca, whitened, with_fixed_signs

SAMPLE_PIXELS = 50_000
_MAX_STEPS = 300
_TOLERANCE = 1e-9
# The mean of ln cosh over a standard normal variable.
_GAUSSIAN_CONTRAST = 0.3745672075


def ica(scene: Scene, n_components: int, seed: int = 0) -> Reduction:
    """The leading principal components, whitened and rotated until each is as far from Gaussian as it can be.

    The least Gaussian comes first. The eigenvalues are those of the principal components. The rotation is
    fitted to at most `SAMPLE_PIXELS` random pixels.
    """
    if seed < 0:
        raise UnmixError(f"The seed must be 0 or more, not {seed}.")
    white = whitened(pca(scene.moments, n_components), scene.moments)
    points = scene.project(white).draw(SAMPLE_PIXELS, seed)[1]
    if len(points) < scene.moments.count:
        scene.monitor.info(f"ICA fits its rotation to {len(points):,} random pixels.")

    rotation = _orthogonal(np.random.default_rng(seed).standard_normal((n_components, n_components)))
    with single_threaded_blas():
        contrast = _contrasts(points @ rotation)
        step = 1.0
        for _ in range(_MAX_STEPS):
            scene.engine.check()
            target = _fixed_point(points, rotation)
            # Full steps wander among nearly Gaussian components, and rounding then decides the result.
            # Halving a step until the contrast grows prevents that.
            step = min(1.0, 2 * step)
            while True:
                scene.engine.check()
                trial = _orthogonal(rotation + step * (target - rotation))
                trial_contrast = _contrasts(points @ trial)
                gain = np.abs(trial_contrast).sum() - np.abs(contrast).sum()
                if gain > -_TOLERANCE:
                    break
                step /= 2
            rotation, contrast = trial, trial_contrast
            if gain < _TOLERANCE:
                break
        else:
            scene.monitor.warn(
                f"ICA had not settled after {_MAX_STEPS} steps. Some components are probably Gaussian noise, "
                "which has no preferred rotation: ask for fewer."
            )
    order = np.argsort(-np.abs(contrast))
    return Reduction(white.centre, with_fixed_signs(white.axes @ rotation[:, order]), white.eigenvalues)


def _fixed_point(points: Array, rotation: Array) -> Array:
    """FastICA's update w ← E[x·g(wᵀx)] − E[g′(wᵀx)]·w with g = tanh, without its changes of sign."""
    slopes = np.tanh(points @ rotation)
    update = points.T @ slopes / len(points) - (1 - np.einsum("ij,ij->j", slopes, slopes) / len(points)) * rotation
    return _orthogonal(update * np.sign(np.sum(update * rotation, axis=0)))


def _contrasts(sources: Array) -> Array:
    """Each column's mean ln cosh, less a Gaussian's."""
    size = np.abs(sources)
    return np.mean(size + np.log1p(np.exp(-2 * size)), axis=0) - np.log(2) - _GAUSSIAN_CONTRAST


def _orthogonal(matrix: Array) -> Array:
    """The nearest orthogonal matrix."""
    left, _, right = np.linalg.svd(matrix)
    return left @ right
