"""The sentences about a fit: its summary and advice, its notes and its working."""
