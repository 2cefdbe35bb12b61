"""Reads a stack from a spreadsheet."""
