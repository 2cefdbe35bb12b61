"""The types of the NumPy arrays in the analysis."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Places = NDArray[np.complex128]  # Points or offsets in a plane, each as x + iy.
