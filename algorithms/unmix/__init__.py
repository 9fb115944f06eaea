"""How much of each endmember is in every pixel."""
