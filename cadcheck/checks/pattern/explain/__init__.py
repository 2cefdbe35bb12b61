"""The sentences about a pattern: its summary and advice, its notes and its working."""
