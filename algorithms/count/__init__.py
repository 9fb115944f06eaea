"""How many endmembers there are."""
