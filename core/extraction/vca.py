"""VCA, vertex component analysis: Nascimento and Bioucas-Dias, IEEE TGRS 43(4), 2005."""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from ..arrays import Array, squared_lengths
from ..engine.cloud import Cloud
from ..engine.moments import Moments
from ..engine.scene import Scene
from ..reduction import eigenpairs, linear_rank, pca
from .result import Extraction, check_count
from .simplex import Simplex, largest, seeds

# A pixel is dark when its brightness is under this many noise lengths, within these shares of the mean's.
_DARK_NOISE_LENGTHS = 10
_DARK_SHARES = (1e-6, 0.05)
_MOST_DARK_PIXELS = 0.01


def vca(
    scene: Scene, n_endmembers: int, *, snr: float | None = None, seed: int = 0, restarts: int = 1
) -> Extraction:
    """p times, the pixel that is most extreme along a random direction orthogonal to the vertices so far.

    At or above 15 + 10·log10(p) dB, pixels are projected on p eigenvectors of R and divided by their
    brightness; below, on p − 1 principal components and a constant.

    Parameters
    ----------
    snr : in dB, in place of the estimate.
    seed, restarts : of the directions; the largest of the simplices found is kept.
    """
    check_count(scene, n_endmembers)
    attempts = seeds(seed, restarts)
    snr = estimate_snr(scene.moments, n_endmembers) if snr is None else snr
    high = snr >= 15 + 10 * math.log10(n_endmembers)
    cloud = _without_brightness(scene, n_endmembers) if high else None
    scene.monitor.info(
        f"At an SNR of {snr:.1f} dB, VCA works on "
        + ("centred principal components." if cloud is None else "pixels divided by their brightness.")
    )
    if cloud is None:
        cloud = scene.project(pca(scene.moments, n_endmembers - 1))
    found = largest(vertex_components(cloud, n_endmembers, attempt) for attempt in attempts)
    return Extraction.of_pixels(scene, found.pixels)


def estimate_snr(moments: Moments, n_endmembers: int) -> float:
    """The paper's estimate in dB, from the power beyond p principal components; infinite if there is none."""
    power = float(np.trace(moments.second_moment))
    noise = float(moments.principal[0][::-1][n_endmembers:].sum())
    if noise <= moments.roundoff:
        return math.inf
    signal = power - noise - power * n_endmembers / len(moments.mean)
    return 10 * math.log10(signal / noise) if signal > 0 else -math.inf


def vertex_components(cloud: Cloud, n_vertices: int, seed: int) -> Simplex:
    """VCA's search. A cloud of only p − 1 dimensions gets the length of its longest point as the last one."""
    constant = [math.sqrt(cloud.argmax(squared_lengths).score)] if cloud.n_dims < n_vertices else []
    random = np.random.default_rng(seed)
    picks = []
    known = np.eye(n_vertices)[-1:]
    for _ in range(n_vertices):
        basis = np.linalg.qr(known.T)[0]
        direction = random.standard_normal(n_vertices)
        direction -= basis @ (direction @ basis)
        picks.append(
            cloud.argmax(
                partial(_magnitude, direction[: cloud.n_dims], float(direction[cloud.n_dims :] @ constant))
            )
        )
        known = np.array([np.append(pick.point, constant) for pick in picks])
    return Simplex(np.array([pick.pixel for pick in picks]), np.array([pick.point for pick in picks]))


def _magnitude(direction: Array, offset: float, points: Array) -> Array:
    return np.abs(points @ direction + offset)


def _without_brightness(scene: Scene, n_endmembers: int) -> Cloud | None:
    """The projective projection, or None where it would lose an endmember.

    Dividing would blow up the noise of dark pixels, so they are set to zero and never win. If they are
    many, or the pixels span too few directions, then darkness is itself an endmember.
    """
    moments = scene.moments
    if linear_rank(moments) < n_endmembers:
        return None
    values, vectors = eigenpairs(moments.second_moment)
    axes = np.ascontiguousarray(vectors[:, :n_endmembers])
    mean = moments.mean @ axes
    noise_power = max(values[n_endmembers:].sum(), 0) / max(len(values) - n_endmembers, 1) * n_endmembers
    lowest, highest = (share * (mean @ mean) for share in _DARK_SHARES)
    dark = np.clip(_DARK_NOISE_LENGTHS * math.sqrt(noise_power * (mean @ mean)), lowest, highest)
    cloud = scene.project(partial(_divided_by_brightness, axes, mean, dark))
    n_dark = sum(cloud.map(lambda index, points: np.count_nonzero(points @ mean == 0)))
    return cloud if n_dark <= min(_MOST_DARK_PIXELS * cloud.n_points, cloud.n_points - n_endmembers) else None


def _divided_by_brightness(axes: Array, mean: Array, dark: float, pixels: Array) -> Array:
    points = pixels @ axes
    brightness = points @ mean
    points /= np.where(brightness > dark, brightness, np.inf)[:, None]
    return points
