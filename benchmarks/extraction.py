"""Extractors against PySptools and Spectral Python, in memory, at the size of the FCA paper's Cuprite scene.

Our times include everything from the array on: finding the valid pixels, the statistics and the reduction.
"""

import numpy as np
import spectral
from harness import best_time, mixed_scene, report

from unmixkit.core.engine.scene import Scene
from unmixkit.core.extraction.fca import fca
from unmixkit.core.extraction.osp import osp
from unmixkit.core.extraction.ppi import ppi

SHAPE, N_BANDS, COUNT, DIRECTIONS = (250, 191), 188, 18, 10_000


def main() -> None:
    # PySptools still uses this alias, which NumPy has removed.
    vars(np)["int"] = int
    from pysptools.eea import eea, nfindr

    cube, _ = mixed_scene(SHAPE, COUNT, N_BANDS)
    pixels = cube.reshape(-1, N_BANDS)
    size = f"{SHAPE[0]}×{SHAPE[1]}×{N_BANDS}, p = {COUNT}"

    ours = best_time(lambda: fca(Scene.from_array(cube), COUNT))
    theirs = best_time(lambda: nfindr.NFINDR(pixels, COUNT))
    report(f"FCA with PCA, {size}", ours, "PySptools N-FINDR", theirs, 150)

    ours = best_time(lambda: osp(Scene.from_array(cube), COUNT))
    theirs = best_time(lambda: eea.ATGP(pixels, COUNT))
    report(f"OSP, {size}", ours, "PySptools ATGP", theirs, 30)

    # Spectral Python is handed the components ready-made, which is the harder comparison for us.
    components = spectral.principal_components(cube).reduce(num=COUNT - 1).transform(cube).real
    ours = best_time(lambda: ppi(Scene.from_array(cube), COUNT, n_directions=DIRECTIONS))
    theirs = best_time(lambda: spectral.ppi(components, DIRECTIONS))
    report(f"PPI with PCA, {DIRECTIONS:,} directions, {size}", ours, "Spectral Python PPI", theirs, 3)


if __name__ == "__main__":
    main()
