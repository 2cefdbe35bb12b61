"""The sections and the 3D view of built solids. Importing these modules loads the kernel."""
