"""Parametric CadQuery parts, and the parts that users build. All geometry is in millimetres."""

from cadcheck.kernel import load_kernel

load_kernel()
