"""Which spectra the endmembers have."""
