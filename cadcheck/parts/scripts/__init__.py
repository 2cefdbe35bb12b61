"""Runs a user's CadQuery script and takes the parts from its assembly."""
