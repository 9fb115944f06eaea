"""A small simulated scene with known truth."""

import numpy as np

from unmixkit.core.simulation import Simulation, synthetic_spectra


class Truth:
    """A cube, (height, width, n_bands), with one planted pure pixel of each endmember."""

    def __init__(self, shape=(40, 50), count=4, n_bands=30, snr=None, **options):
        library = synthetic_spectra(count, n_bands)
        simulation = Simulation(library.values, shape, snr=snr, **options)
        self.endmembers, self.wavelengths = library.values, library.bands.wavelengths
        self.cube, self.abundances = simulation.rows()
        self.planted = [divmod(int(pixel), shape[1]) for pixel in simulation.planted[:, :1].ravel()]

    @property
    def integers(self):
        return np.rint(self.cube * 10000).astype(np.int16)

    def free_pixels(self, count):
        """Places that hold no pure pixel."""
        places = ((row, col) for row in range(3, self.cube.shape[0]) for col in range(2, self.cube.shape[1], 7))
        return [place for place in places if place not in self.planted][:count]


def places(rows):
    """The sorted (row, col) of an endmember table's rows."""
    return sorted((int(row["row"]), int(row["col"])) for row in rows)
