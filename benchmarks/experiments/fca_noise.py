"""FCA paper, experiment 3: RMSE and SID of five methods on five minerals, at six levels of noise."""

from __future__ import annotations

from functools import partial

import numpy as np

from unmixkit.core.arrays import Array
from unmixkit.core.engine.blocks import Block
from unmixkit.core.evaluation.reference import pair_spectra
from unmixkit.core.simulation import Simulation
from unmixkit.core.unmixing.solver import Unmixer

from .page import markdown, plot, publish
from .trials import FCA_PAPER_METHODS, extract, on_all_cores, paper_minerals, simulated

SNRS = (40, 35, 25, 20, 15, 10)
TRIALS = 50
# Tables 1 and 2 of the paper, in units of 0.01 and 0.001.
PAPER_RMSE = {
    "FCA": (0.36, 0.63, 1.92, 3.19, 5.49, 9.57),
    "N-FINDR": (0.37, 0.64, 2.08, 3.30, 5.73, 10.16),
    "NVFS": (0.36, 0.63, 1.94, 3.32, 5.81, 10.19),
    "MVHT": (0.37, 0.63, 1.99, 3.34, 5.75, 9.73),
    "SGA": (2.94, 2.98, 3.63, 4.70, 7.52, 10.26),
}
PAPER_SID = {
    "FCA": (0.87, 2.94, 14.89, 30.68, 48.50, 102.31),
    "N-FINDR": (0.87, 2.94, 14.53, 30.68, 48.50, 119.14),
    "NVFS": (0.90, 3.18, 16.39, 32.51, 61.74, 133.57),
    "MVHT": (0.90, 3.18, 16.45, 31.85, 61.03, 111.28),
    "SGA": (5.92, 7.21, 28.81, 49.20, 82.88, 123.17),
}


def trial(truth: Array, snr: float, seed: int) -> list[tuple[float, float]]:
    """Each method's mean RMSE under FCLS and mean SID."""
    scene = simulated(Simulation(truth, (200, 200), snr=snr, pure_pixels=0, seed=seed))
    found = [extract(method, scene, len(truth), seed) for method in FCA_PAPER_METHODS.values()]
    distinct = {frozenset(each.pixels): each.endmembers for each in found}
    totals = {
        pixels: sum(scene.map(partial(_rmse_total, Unmixer(endmembers)), "Unmixing"))
        for pixels, endmembers in distinct.items()
    }
    return [
        (totals[frozenset(each.pixels)] / scene.moments.count, pair_spectra(each.endmembers, truth).sid.mean())
        for each in found
    ]


def run() -> None:
    truth = paper_minerals(5)
    results = on_all_cores(trial, [(truth, snr, seed) for snr in SNRS for seed in range(TRIALS)])
    rmse, sid = np.reshape(results, (len(SNRS), TRIALS, len(FCA_PAPER_METHODS), 2)).T
    for name, scores, theirs, label in (
        ("noise-rmse", 100 * rmse, PAPER_RMSE, "RMSE × 100"),
        ("noise-sid", 1000 * sid, PAPER_SID, "SID × 1000"),
    ):
        ours = dict(zip(FCA_PAPER_METHODS, scores.mean(axis=1)))
        rows = [[title, *(f"{a:.2f} ({b:.2f})" for a, b in zip(ours[title], theirs[title]))] for title in ours]
        errors = (scores.std(axis=1, ddof=1) / np.sqrt(TRIALS)).max(axis=0)
        rows.append(["Largest standard error", *(f"{error:.3f}" for error in errors)])
        publish(name, markdown([label, *(f"{snr} dB" for snr in SNRS)], rows))
        plot(name, SNRS, ours, ("SNR (dB)", f"{label}, UnmixKit"))
        plot(f"{name}-paper", SNRS, theirs, ("SNR (dB)", f"{label}, the paper's table"), dashed=True)


def _rmse_total(unmixer: Unmixer, block: Block) -> float:
    return float(unmixer.fit(block).rmse.sum())
