"""FCA paper, experiment 2: time against the number of endmembers and of pixels, at 20 dB."""

from __future__ import annotations

from functools import partial

from unmixkit.core.simulation import Simulation

from .page import markdown, plot, publish
from .trials import FCA_PAPER_METHODS, cpu_time, extract, on_all_cores, paper_minerals, simulated

COUNTS = range(2, 11)
SIDES = range(100, 701, 100)


def trial(count: int, side: int) -> dict[str, float]:
    scene = simulated(Simulation(paper_minerals(count), (side, side), snr=20, pure_pixels=0))
    shared = cpu_time(lambda: scene.moments)[0]
    times = {
        title: cpu_time(partial(extract, method, scene, count, 0))[0] for title, method in FCA_PAPER_METHODS.items()
    }
    return {**times, "Covariance": shared}


def run() -> None:
    by_count, by_side = [(count, 500) for count in COUNTS], [(8, side) for side in SIDES]
    cases = sorted({*by_count, *by_side}, reverse=True)
    times = dict(zip(cases, on_all_cores(trial, cases)))
    for name, chosen, x, header, label in (
        ("time-by-count", by_count, COUNTS, ["p", *COUNTS], "Endmembers"),
        (
            "time-by-size",
            by_side,
            [side**2 / 1000 for side in SIDES],
            ["N", *(f"{side}²" for side in SIDES)],
            "Pixels, in thousands",
        ),
    ):
        curves = {title: [times[case][title] for case in chosen] for title in times[cases[0]]}
        rows = [[title, *(f"{seconds:.3f}" for seconds in curve)] for title, curve in curves.items()]
        rows.append(["N-FINDR / FCA", *(f"{times[case]['N-FINDR'] / times[case]['FCA']:.0f}×" for case in chosen)])
        publish(name, markdown(header, rows))
        plot(name, x, {title: curves[title] for title in FCA_PAPER_METHODS}, (label, "CPU time (s)"))
