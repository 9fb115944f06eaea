"""What the algorithms share.

algorithm       the base class
job             one run: its parameter values, progress, engine and staged files
checks          whether a parameter's value will do
destinations    where outputs go
protection      no output replaces an input
loading         how results appear in the project
progress        the engine's progress and messages in Processing's log
blas_binding    keeps NumPy on its fast BLAS inside QGIS
parameters      declares parameters and outputs
settings        threads, memory and cluster, as the user set them
cube_input      a raster parameter as a scene, with its mask and excluded bands
spectra_input   a layer or a library file as spectra
vector_input    features in a raster's CRS
raster_output   a styled raster, written a window at a time
table_output    tables and endmember tables
styles, palette how results look
extractor       the base class of the extraction methods; extractor_options holds what several take
abundances      a scene unmixed into its output rasters
abundance_input an abundance raster, with the endmember of each band
matching        the library that names endmembers
reports         self-contained HTML pages
"""
