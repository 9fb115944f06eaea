"""Whether endmembers can be trusted.

features        continuum removal and spectral feature fitting
matching        the nearest classes in a library, and whether a match is meaningful
reference       endmembers and abundances against known ones
reconstruction  what endmembers and abundances leave unexplained
comparison      several extractors on one scene
recommendation  which of them suits it, and why
regions         mean spectra of labelled pixels
"""
