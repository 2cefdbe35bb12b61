"""The numerical tolerances that several packages share. None of them is a manufacturing tolerance."""

# Geometry and analysis agree when they differ by no more than this.
AGREEMENT_MM = 1e-6
# The kernel takes points this close as one (its Precision::Confusion).
KERNEL_MM = 1e-7
# Unit vectors whose cross product is shorter than this are parallel.
PARALLEL = 1e-9
# Measured lengths are given to this many decimals, which removes the noise of binary arithmetic.
MEASURED_DECIMALS = 9
