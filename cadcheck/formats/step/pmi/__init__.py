"""Semantic PMI in AP242 files, read from and written as the file's own entities."""
