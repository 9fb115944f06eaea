"""A scene unmixed block by block."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ..engine.blocks import Block, Window
from ..engine.scene import Scene
from .solver import Unmixer

Planes = NDArray[np.float32]


@dataclass(frozen=True, eq=False)
class UnmixedBlock:
    """The maps of one window as (n_planes, height, width), NaN where a pixel is invalid."""

    window: Window
    abundances: Planes
    rmse: Planes
    n_pixels: int
    rmse_total: float


def unmix_blocks(scene: Scene, unmixer: Unmixer) -> Iterator[UnmixedBlock]:
    """One pass that unmixes every valid pixel."""
    for warning in unmixer.warnings:
        scene.monitor.warn(warning)
    n_pixels = 0
    for part in scene.map(partial(_unmix, unmixer), "Unmixing"):
        n_pixels += part.n_pixels
        yield part
    scene.require_pixels(n_pixels)


def _unmix(unmixer: Unmixer, block: Block) -> UnmixedBlock:
    fit = unmixer.fit(block)
    return UnmixedBlock(
        block.window, block.planes(fit.abundances), block.planes(fit.rmse), len(block), float(fit.rmse.sum())
    )
