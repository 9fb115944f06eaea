"""Whole jobs in one step."""
