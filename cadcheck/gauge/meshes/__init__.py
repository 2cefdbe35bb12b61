"""Triangle meshes, which have no true surfaces for the contact engine to solve on."""
