"""Reads callouts from the text that people type."""
