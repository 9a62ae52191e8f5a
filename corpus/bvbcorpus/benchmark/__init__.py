"""Whole processes timed side by side, on data made for the run."""
