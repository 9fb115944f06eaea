"""Whole processes on a cube of 1000 × 1000 × 224 Int16 (9 minerals, 30 dB), against Orfeo ToolBox and ourselves.

It needs about 8 GB in the temporary folder. Arguments choose among: peers, storage, extractors, scale, floor.
"""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from harness import best_time, minerals, report
from osgeo import gdal
from stages import print_stages

from unmixkit.core.extraction.catalogue import EXTRACTORS
from unmixkit.formats import write_library

COUNT = 9
QGIS_PROCESS = shutil.which("qgis_process.bin") or "qgis_process"
STORAGE = {
    "BSQ": ("cube.bsq", "-of ENVI -co SUFFIX=ADD -co INTERLEAVE=BSQ", 1 / 1.3),
    "BIL": ("cube.bil", "-of ENVI -co SUFFIX=ADD -co INTERLEAVE=BIL", 1 / 1.3),
    "BIP": ("cube.bip", "-of ENVI -co SUFFIX=ADD -co INTERLEAVE=BIP", None),
    "band-interleaved GeoTIFF": ("band.tif", "-co INTERLEAVE=BAND", 1 / 1.3),
    "tiled, DEFLATE GeoTIFF": ("deflate.tif", "-co TILED=YES -co COMPRESS=DEFLATE", None),
}


class Usage(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def summary(runs: Sequence[Usage]) -> Usage:
    """The shortest wall time, and the highest peak of memory."""
    return min(runs)._replace(megabytes=max(run.megabytes for run in runs))


def measure(*command: object, repeats: int = 1) -> Usage:
    runs = []
    for _ in range(repeats):
        timed = ["/usr/bin/time", "--format=\n%e %M", *map(str, command)]
        done = subprocess.run(timed, capture_output=True, text=True)
        if done.returncode:
            raise SystemExit(f"{command[0]} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
        seconds, kilobytes = done.stderr.split()[-2:]
        runs.append(Usage(float(seconds), int(kilobytes) * 1024 / 1e6, done.stdout))
    return summary(runs)


def ours(algorithm: str, repeats: int = 3, **parameters: object) -> Usage:
    pairs = [f"{name}={value}" for name, value in parameters.items()]
    return measure(QGIS_PROCESS, "run", f"unmixkit:{algorithm}", "--json", "--", *pairs, repeats=repeats)


def simulate(path: str, height: int) -> None:
    ours("simulatescene", 1, ENDMEMBERS="minerals.csv", WIDTH=1000, HEIGHT=height, DATA_TYPE="int16", OUTPUT=path)
    os.sync()


def unmix_scene(path: str, repeats: int = 3) -> Usage:
    """With every output that the dialog writes by default."""
    outputs = {"OUTPUT_ENDMEMBERS": "e.gpkg", "OUTPUT_RMSE": "r.tif", "OUTPUT_CLASSES": "c.tif", "REPORT": "r.html"}
    return ours("unmixscene", repeats, INPUT=path, OUTPUT="a.tif", **outputs)


def peers() -> None:
    job, vca = unmix_scene("cube.tif"), ours("vca", INPUT="cube.tif", COUNT=COUNT, OUTPUT="vca.gpkg")
    steps = [
        measure("otbcli_EndmemberNumberEstimation", "-in", "cube.tif", "-algo", "vd"),
        measure("otbcli_VertexComponentAnalysis", "-in", "cube.tif", "-ne", COUNT, "-outendm", "otb.tif", "double"),
        measure(
            "otbcli_HyperspectralUnmixing", "-in", "cube.tif", "-ie", "otb.tif", "-ua", "ucls", "-out", "o.tif"
        ),
    ]
    report("unmixscene", job.seconds, "OTB count + VCA + UCLS", sum(step.seconds for step in steps), 7)
    report("vca", vca.seconds, "OTB VCA", steps[1].seconds, 7)
    print(f"unmixscene found {json.loads(job.output)['results']['COUNT']} of {COUNT} minerals")
    print(f"peak memory: {job.megabytes:.0f} MB (limit 600), OTB {max(step.megabytes for step in steps):.0f} MB")


def storage() -> None:
    for name, (path, options, target) in STORAGE.items():
        gdal.Translate(path, "cube.tif", options=options).FlushCache()
        os.sync()
        # In turns, so that a machine that changes its pace treats both alike.
        plain, job = map(summary, zip(*((unmix_scene("cube.tif", 1), unmix_scene(path, 1)) for _ in range(3))))
        report(
            f"unmixscene on {name}, {job.megabytes:.0f} MB", job.seconds, "pixel-interleaved", plain.seconds, target
        )
        os.remove(path)


def extractors() -> None:
    fca = ours("fca", INPUT="cube.tif", COUNT=COUNT, OUTPUT="e.gpkg")
    for name in EXTRACTORS:
        job = fca if name == "fca" else ours(name, 1, INPUT="cube.tif", COUNT=COUNT, OUTPUT="e.gpkg")
        report(
            f"{name}, {job.megabytes:.0f} MB", job.seconds, "fca", fca.seconds, None if name == "nfindr" else 1 / 15
        )


def scale() -> None:
    simulate("tenfold.tif", 10_000)
    small, large = unmix_scene("cube.tif"), unmix_scene("tenfold.tif", 2)
    report(f"ten times the pixels, {large.megabytes:.0f} MB", large.seconds, "the cube", small.seconds, 1 / 11)
    os.remove("tenfold.tif")


def floor() -> None:
    bare = best_time(lambda: measure(QGIS_PROCESS, "help", "native:buffer"), 3)
    print(f"qgis_process starts, with the plugin, in {bare:.2f} s")
    print_stages(Path("cube.tif"))


PARTS: dict[str, Callable[[], None]] = {part.__name__: part for part in (peers, storage, extractors, scale, floor)}

if __name__ == "__main__":
    gdal.UseExceptions()
    with tempfile.TemporaryDirectory(prefix="unmixkit-benchmark-") as folder:
        os.chdir(folder)
        os.environ["QGIS_CUSTOM_CONFIG_PATH"] = folder
        measure(QGIS_PROCESS, "plugins", "enable", "unmixkit")
        write_library(minerals(COUNT), "minerals.csv")
        simulate("cube.tif", 1000)
        for part in sys.argv[1:] or PARTS:
            PARTS[part]()
