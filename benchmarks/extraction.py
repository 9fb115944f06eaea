"""Extractors against PySptools and Spectral Python, in memory, at the size of the FCA paper's Cuprite scene.

Our times include everything from the array on: finding the valid pixels, the statistics and the reduction.
"""

import math
import random
import statistics

import numpy as np
import spectral
from harness import best_time, mixed_scene, report

from unmixkit.core import Scene, find_endmembers

SHAPE, N_BANDS, COUNT, DIRECTIONS = (250, 191), 188, 18, 10_000


def main() -> None:
    # PySptools still uses this alias, which NumPy has removed.
    vars(np)["int"] = int
    from pysptools.eea import eea, nfindr

    # The paper's Dirichlet scene. Planted pure pixels would shorten every search, ours and the peers'.
    cube, _ = mixed_scene(SHAPE, COUNT, N_BANDS, pure_pixels=0)
    pixels = cube.reshape(-1, N_BANDS)
    size = f"{SHAPE[0]}×{SHAPE[1]}×{N_BANDS}, p = {COUNT}"

    # The peer's number of sweeps depends on its random start, so the median of three is taken. Our runs are
    # spread between them: a second in which the machine is slow would otherwise decide the ratio.
    ours, times = math.inf, []
    for seed in range(3):
        ours = min(ours, best_time(lambda: find_endmembers(Scene.from_array(cube), COUNT, method="fca")))
        random.seed(seed)
        times.append(best_time(lambda: nfindr.NFINDR(pixels, COUNT), repeats=1))
    theirs = statistics.median(times)
    report(f"FCA with PCA, {size}", ours, "PySptools N-FINDR", theirs, 150)

    ours = best_time(lambda: find_endmembers(Scene.from_array(cube), COUNT, method="osp"))
    theirs = best_time(lambda: eea.ATGP(pixels, COUNT))
    report(f"OSP, {size}", ours, "PySptools ATGP", theirs, 30)

    # Spectral Python is handed the components ready-made, which is the harder comparison for us.
    components = spectral.principal_components(cube).reduce(num=COUNT - 1).transform(cube).real
    ours = best_time(lambda: find_endmembers(Scene.from_array(cube), COUNT, method="ppi"))
    theirs = best_time(lambda: spectral.ppi(components, DIRECTIONS))
    report(f"PPI with PCA, {DIRECTIONS:,} directions, {size}", ours, "Spectral Python PPI", theirs, 3)


if __name__ == "__main__":
    main()
