"""STL, 3MF, OBJ and GLB files."""
