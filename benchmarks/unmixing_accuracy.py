"""The figures of docs/unmixing.md: how often 95% intervals hold the truth, and how far areas lie from it."""

from __future__ import annotations

import numpy as np
from harness import minerals

from unmixkit.core.engine.scene import Scene
from unmixkit.core.simulation import Simulation
from unmixkit.core.unmixing.passes import unmix_blocks
from unmixkit.core.unmixing.solver import METHODS, Unmixer


def measure(count: int, concentration: float, snr: float, method: str) -> tuple[float, float]:
    """The coverage of true abundances from 0.05 to 0.95, and the largest relative error of a material's area."""
    endmembers = minerals(count, 188).values
    cube, truth = Simulation(endmembers, (100, 100), snr, concentration, seed=1).rows()
    parts = list(unmix_blocks(Scene.from_array(cube), Unmixer(endmembers, method), stderr=True))
    found, errors = (np.hstack([getattr(part, name) for part in parts]) for name in ("abundances", "stderr"))
    truth = truth.transpose(2, 0, 1)
    covered = (np.abs(found - truth) <= 1.96 * errors)[(truth > 0.05) & (truth < 0.95)]
    return covered.mean(), np.abs(found.sum(axis=(1, 2), dtype=np.float64) / truth.sum(axis=(1, 2)) - 1).max()


if __name__ == "__main__":
    print("Coverage of 95% intervals / largest error of an area")
    print("minerals  Dirichlet  dB" + "".join(f"{method:>16}" for method in METHODS))
    for count in (3, 5, 9, 18):
        for concentration in (1, 1 / count):
            for snr in (20, 30, 40):
                cells = ("{:9.1%} /{:5.1%}".format(*measure(count, concentration, snr, each)) for each in METHODS)
                print(f"{count:8} {concentration:10.2f} {snr:3}{''.join(cells)}", flush=True)
