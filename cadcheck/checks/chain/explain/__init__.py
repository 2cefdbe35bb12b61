"""The sentences about a chain: its summary, the method to use, a remedy and the working."""
