"""Rows and messages into the state of each order."""
