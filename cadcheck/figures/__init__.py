"""The SVG figures, tables and headings from which each kind of entry builds its part of a report."""
