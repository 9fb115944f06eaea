"""Sizes beyond which input is refused before anything is allocated. All lie far above real use."""

MAX_RASTER_BANDS = 4096
MAX_ENDMEMBERS = 256
MAX_LIBRARY_BANDS = 100_000
MAX_LIBRARY_SPECTRA = 1_000_000
MAX_LIBRARY_VALUES = 250_000_000
