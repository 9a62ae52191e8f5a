"""Cells into exact times, prices and quantities."""
