"""Blocks of cells under our names for them."""
