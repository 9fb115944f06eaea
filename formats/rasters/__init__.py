"""Rasters through GDAL.

dataset         opens a file, or says why it is no cube
grid            size and georeference
band_metadata   wavelengths, bad bands, scale and nodata, wherever a file keeps them
mask            which pixels of a grid lie inside a raster or polygon mask
regions         which pixels lie under points, lines and polygons that may overlap
ground          how large pixels are on the ground, and where polygons lie on them
envi_raw        reads plain ENVI files without GDAL
pixels          reads a window's stored values by the fastest route
cube            the engine's source for a file
writer          writes a raster a window at a time
"""
