"""Several extractors on one scene, judged by the wetland paper's two tests: reconstruction error and meaning."""

from __future__ import annotations

import math
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ..arrays import Array
from ..engine.blocks import Block
from ..engine.monitor import Monitor
from ..engine.scene import Scene
from ..errors import Cancelled, UnmixError
from ..extraction.catalogue import Extractor
from ..extraction.result import check_count
from ..extraction.simplex import log_volume
from ..reduction import pca
from ..spectra import Spectra
from ..unmixing.solver import Unmixer
from .matching import Matcher, Matching, has_negative

# FCA and the wetland paper's six.
DEFAULT_METHODS = ("fca", "fippi", "nfindr", "vca", "osp", "iea", "sisal")


@dataclass
class Run:
    """One extraction and its scores.

    Attributes
    ----------
    seed : None for a method that is not random.
    seconds : without the scene's statistics, which all methods share.
    log_volume : of the simplex in the first p − 1 principal components.
    rmse_fcls, rmse_nnls : means over all valid pixels; NaN where the endmembers allow no such unmixing.
    """

    endmembers: Spectra
    seed: int | None
    seconds: float
    log_volume: float
    matching: Matching | None
    rmse_fcls: float = math.nan
    rmse_nnls: float = math.nan

    @property
    def table(self) -> Spectra:
        """The endmembers, named and scored if there is a library."""
        return self.endmembers if self.matching is None else self.matching.to_spectra()

    @property
    def negative_count(self) -> int:
        return int(has_negative(self.endmembers.values).sum())

    @property
    def are_pixels(self) -> bool:
        return self.endmembers.attributes["row"][0] is not None

    @property
    def impossible(self) -> bool:
        """Whether the method made up negative spectra. Negative values in a pixel are the image's own."""
        return self.negative_count > 0 and not self.are_pixels

    @property
    def valid_count(self) -> int:
        return 0 if self.matching is None else self.matching.valid_count

    @property
    def distinct_count(self) -> int:
        return 0 if self.matching is None else self.matching.distinct_count


@dataclass
class Outcome:
    """The runs of one method that succeeded, and why any other failed."""

    method: str
    title: str
    runs: list[Run] = field(default_factory=list)
    error: str = ""

    def scores(self, name: str) -> Array:
        """One attribute of `Run`, for each run."""
        return np.array([getattr(run, name) for run in self.runs], dtype=np.float64)

    def mean(self, name: str) -> float:
        return float(self.scores(name).mean()) if self.runs else math.nan

    def deviation(self, name: str) -> float:
        """The sample standard deviation over the runs; 0 for a single one."""
        return float(self.scores(name).std(ddof=min(1, len(self.runs) - 1))) if self.runs else math.nan

    @property
    def best_run(self) -> Run:
        return min(self.runs, key=lambda run: _rank(run.impossible, run.valid_count, run.rmse_fcls))


def compare_methods(
    scene: Scene,
    n_endmembers: int,
    extractors: Mapping[str, Extractor],
    *,
    repeats: int = 5,
    seed: int = 0,
    matcher: Matcher | None = None,
) -> list[Outcome]:
    """Run each extractor, the random ones `repeats` times, then score all runs in a single pass.

    A method that fails is reported in its outcome and does not stop the others.
    """
    if not extractors or repeats < 1:
        raise UnmixError("Choose at least one method, and at least one repeat.")
    check_count(scene, n_endmembers)
    components = pca(scene.moments, n_endmembers - 1)
    outcomes = [Outcome(method, extractor.title) for method, extractor in extractors.items()]
    # Methods and repeats often agree on their pixels, which are then unmixed only once.
    unmixers: dict[frozenset[bytes], dict[str, Unmixer]] = {}
    for outcome, extractor in zip(outcomes, extractors.values()):
        # A shallow copy shares the statistics.
        own_scene = copy(scene)
        own_scene.monitor = _Signed(scene.monitor, outcome.title)
        for run_seed in range(seed, seed + repeats) if extractor.random else [None]:
            try:
                started = time.perf_counter()
                found = extractor.function(
                    own_scene, n_endmembers, **({"seed": run_seed} if extractor.random else {})
                )
                seconds = time.perf_counter() - started
                endmembers = found.to_spectra(scene, outcome.method)
                unmixers.setdefault(_identity(endmembers), _unmixers(endmembers))
                matching = None if matcher is None else matcher.match(endmembers)
                volume = log_volume(components(found.endmembers))
                outcome.runs.append(Run(endmembers, run_seed, seconds, volume, matching))
            except Cancelled:
                raise
            except Exception as error:
                outcome.error = str(error) if isinstance(error, UnmixError) else repr(error)
                scene.monitor.warn(f"{outcome.title} failed: {outcome.error}")
    if not unmixers:
        raise UnmixError(f"Every method failed. {outcomes[0].title}: {outcomes[0].error}")

    listed = [(key, method, unmixer) for key, both in unmixers.items() for method, unmixer in both.items()]
    totals = np.sum(list(scene.map(partial(_rmse_totals, [each[2] for each in listed]), "Scoring the methods")), 0)
    rmse = {(key, method): float(total / scene.moments.count) for (key, method, _), total in zip(listed, totals)}
    for run in (run for outcome in outcomes for run in outcome.runs):
        key = _identity(run.endmembers)
        run.rmse_fcls, run.rmse_nnls = rmse[key, "fcls"], rmse.get((key, "nnls"), math.nan)
    return outcomes


def recommend(outcomes: Sequence[Outcome]) -> tuple[Outcome, str]:
    """The method that suits the scene, and why.

    Methods that make up negative spectra come last. Then the most meaningful classes win, and among equals
    the lowest error under FCLS. A random method counts with its mean over the repeats. Among methods that
    do equally well the first wins: time would make the answer vary from run to run.
    """
    ranked = sorted(
        (outcome for outcome in outcomes if outcome.runs),
        key=lambda each: _rank(each.mean("impossible") > 0, each.mean("valid_count"), each.mean("rmse_fcls")),
    )
    best, *others = ranked
    valid, error, run = best.mean("valid_count"), best.mean("rmse_fcls"), best.best_run
    if not others:
        return best, f"{best.title} is the only method that gave a result."
    closer = [each for each in others if _rounded(each.mean("rmse_fcls")) < _rounded(error)]
    impossible = [each for each in others if each.mean("impossible") > 0 and not best.mean("impossible")]
    rivals = [each for each in others if each not in impossible]
    equals = [each for each in rivals if each.mean("valid_count") == valid]

    reasons = []
    if valid:
        most = "as many as any other method" if equals else "more than any other method"
        reasons.append(
            f"{best.title} finds {valid:.3g} of the library's classes"
            + (" on average" if len(best.runs) > 1 else "")
            + (f", {most}" if rivals else "")
            + (" with physically possible spectra." if rivals and impossible else ".")
        )
        if equals:
            reasons.append(f"Of those, it reconstructs the image best (mean RMSE {error:.3g} under FCLS).")
    else:
        among = " of the methods whose spectra are physically possible" if impossible else ""
        reasons.append(f"{best.title} reconstructs the image best{among} (mean RMSE {error:.3g} under FCLS).")
    same = [each for each in equals if _rounded(each.mean("rmse_fcls")) == _rounded(error)]
    if same:
        reasons.append(f"Equally good: {_titles(same)}.")
    if impossible:
        reasons.append(f"Set aside for negative spectra, which no material has: {_titles(impossible)}.")
    if any(each in rivals for each in closer):
        reasons.append(f"A lower error, but fewer classes: {_titles([e for e in closer if e in rivals])}.")
    if best.mean("impossible"):
        reasons.append("Every method gave negative spectra. Try one that picks pixels, such as FCA.")
    if not valid:
        reasons.append(
            "A low error does not make endmembers real materials"
            + (": give a library to test that." if run.matching is None else ", and none matched the library.")
        )
    return best, " ".join(reasons)


class _Signed(Monitor):
    """Passes on what a method says under that method's name."""

    def __init__(self, outer: Monitor, title: str) -> None:
        self._outer, self._title = outer, title

    def info(self, message: str) -> None:
        self._outer.info(f"{self._title}: {message}")

    def warn(self, message: str) -> None:
        self._outer.warn(f"{self._title}: {message}")

    def begin_pass(self, label: str) -> None:
        self._outer.begin_pass(label)

    def progress(self, fraction: float) -> None:
        self._outer.progress(fraction)

    def cancelled(self) -> bool:
        return self._outer.cancelled()


def _rank(impossible: bool, valid_count: float, rmse: float) -> tuple[bool, float, float]:
    return impossible, -valid_count, _rounded(rmse)


def _rounded(rmse: float) -> float:
    """So that rounding, which varies with the blocks, picks no winner."""
    return float(f"{rmse:.6g}")


def _titles(outcomes: Sequence[Outcome]) -> str:
    return ", ".join(outcome.title for outcome in outcomes)


def _identity(endmembers: Spectra) -> frozenset[bytes]:
    return frozenset(spectrum.tobytes() for spectrum in endmembers.values)


def _unmixers(endmembers: Spectra) -> dict[str, Unmixer]:
    unmixers = {"fcls": Unmixer(endmembers.values, "fcls", endmembers.names)}
    # Without the sum to one, the bands separate one endmember less.
    with suppress(UnmixError):
        unmixers["nnls"] = Unmixer(endmembers.values, "nnls", endmembers.names)
    return unmixers


def _rmse_totals(unmixers: Sequence[Unmixer], block: Block) -> list[float]:
    return [float(unmixer.fit(block).rmse.sum()) for unmixer in unmixers]
