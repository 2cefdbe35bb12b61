"""The output of `cadcheck measure`, for the terminal and as a page."""
