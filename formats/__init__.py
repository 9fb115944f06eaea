"""Rasters and spectral libraries on disk, through GDAL."""
