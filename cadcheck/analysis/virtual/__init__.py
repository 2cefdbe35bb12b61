"""Virtual builds: random assemblies of fits and hole patterns."""
