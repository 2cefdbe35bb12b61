"""Reads and writes users' files: text, spreadsheets, STEP and meshes."""
