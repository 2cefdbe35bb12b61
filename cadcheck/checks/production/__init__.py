"""Whether a process can hold each tolerance, and what measured samples predict."""
