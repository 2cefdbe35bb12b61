"""Reads study files and spreadsheets, and makes their entries."""
