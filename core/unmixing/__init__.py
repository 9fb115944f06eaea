"""Abundances of known spectra in every pixel.

solver        the five methods
passes        a scene unmixed block by block
mesma         a few spectra of a library for each pixel
diagnosis     duplicate, dependent and black endmembers
uncertainty   standard errors
nonnegative   exact NNLS and FCLS: guess each pixel's support, solve, check, correct
supports      least squares on given supports
active_set    the slower route for ill-conditioned libraries
"""
