"""A small mixed raster with its library, for the algorithms that judge endmembers."""

import csv
from types import SimpleNamespace

import numpy as np

from support.rasters import write_raster
from unmixkit.core.simulation import Simulation, synthetic_spectra

LIBRARY = synthetic_spectra(4, 40).values
WAVELENGTHS = synthetic_spectra(4, 40).bands.wavelengths
NAMES = ["reed", "sea", "柽柳", "cloud"]


def write_library(path, values, names=NAMES, wavelengths=WAVELENGTHS):
    """A CSV file with a column for each spectrum."""
    with path.open("w", newline="", encoding="utf-8") as file:
        header = ["wavelength_nm", *names[: len(values)]]
        csv.writer(file).writerows([header, *np.column_stack([wavelengths, values.T]).tolist()])
    return path


def mixed_raster(folder):
    """The library's first three spectra, mixed at 40 dB."""
    cube, abundances = Simulation(LIBRARY[:3], (24, 30), snr=40, concentration=0.3).rows()
    return SimpleNamespace(
        raster=write_raster(folder / "cube.tif", cube.astype(np.float32), wavelengths=WAVELENGTHS),
        abundances=abundances,
        library=write_library(folder / "library.csv", LIBRARY),
    )
