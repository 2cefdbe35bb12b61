"""Giving each student a different variant of a task."""
