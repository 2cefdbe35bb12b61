"""A user's equation, parsed and evaluated without being run as code."""
