"""Sheets as files: filing, decisions and remembered sentences."""
