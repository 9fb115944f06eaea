"""The main job as two functions, for scripts."""

from __future__ import annotations

from dataclasses import dataclass
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .alignment import align
from .engine.blas import single_threaded_blas
from .engine.scene import Scene
from .errors import UnmixError
from .extraction.catalogue import EXTRACTORS
from .material_count import estimate_count
from .spectra import Bands, Spectra
from .unmixing.passes import unmix_blocks
from .unmixing.solver import Unmixer
from .workflow import follow_route


@dataclass(frozen=True, eq=False)
class Unmixed:
    """Maps of a scene, NaN at invalid pixels.

    Attributes
    ----------
    abundances : (height, width, n_endmembers)
    rmse : (height, width)
    """

    abundances: NDArray[np.float32]
    rmse: NDArray[np.float32]


def find_endmembers(scene: Scene, n_endmembers: int | None = None, *, method: str = "refined") -> Spectra:
    """The scene's endmembers, on its usable bands. Their number is estimated unless given.

    `method` is ``refined``, the default route of Unmix scene, or an extractor's id, such as ``fca`` or ``vca``.
    """
    _require_scene(scene)
    if n_endmembers is not None and not isinstance(n_endmembers, Integral):
        raise UnmixError(f"The number of endmembers must be an integer, not {n_endmembers!r}.")
    if method != "refined" and method not in EXTRACTORS:
        raise UnmixError(f"“{method}” is no method. Choose one of: refined, {', '.join(EXTRACTORS)}.")
    with single_threaded_blas():
        if method == "refined":
            return follow_route(scene, n_endmembers, method).endmembers
        count = estimate_count(scene) if n_endmembers is None else n_endmembers
        return EXTRACTORS[method].function(scene, count).to_spectra(scene, method)


def unmix(
    scene: Scene, endmembers: Spectra | ArrayLike, *, method: str = "fcls", scale: float | None = None
) -> Unmixed:
    """Abundances and error of every pixel, in memory.

    Parameters
    ----------
    endmembers : spectra, which are resampled to the scene; or values on its bands, (n_endmembers, n_bands).
    method : ``fcls``, ``nnls``, ``scls``, ``ucls`` or ``scaled``.
    scale : multiplies the endmembers. By default it is 1, or the power of ten by which their units clearly differ.
    """
    scene, unmixer = prepare_unmixing(scene, endmembers, method, scale)
    abundances = np.empty((*scene.shape, len(unmixer.outputs)), np.float32)
    rmse = np.empty(scene.shape, np.float32)
    for part in unmix_blocks(scene, unmixer):
        abundances[part.window.slices] = part.abundances.transpose(1, 2, 0)
        rmse[part.window.slices] = part.rmse[0]
    return Unmixed(abundances, rmse)


def prepare_unmixing(
    scene: Scene, endmembers: Spectra | ArrayLike, method: str, scale: float | None
) -> tuple[Scene, Unmixer]:
    """The scene on the bands that the endmembers cover, and the unmixer for it."""
    _require_scene(scene)
    if not isinstance(endmembers, Spectra):
        values = np.asarray(endmembers, dtype=np.float64)
        if values.ndim != 2:
            raise UnmixError(f"Endmembers have the shape (n_endmembers, n_bands), not {values.shape}.")
        in_use = values.shape[1] == len(scene.bands)
        if not in_use and values.shape[1] == scene.bands.total:
            values, in_use = values[:, scene.bands.numbers - 1], True
        names = [f"Endmember {row + 1}" for row in range(len(values))]
        endmembers = Spectra(values, scene.bands if in_use else Bands.numbered(values.shape[1]), names)
    aligned, scene = align(endmembers, scene, scale=scale, any_scale=method == "scaled")
    return scene, Unmixer(aligned.values, method, aligned.names)


def _require_scene(scene: object) -> None:
    if not isinstance(scene, Scene):
        raise UnmixError(f"Expected a scene, not {type(scene).__name__}. See Scene.from_array and open_scene.")
