"""Results, judged claims and suggested fits, printed for the terminal."""
