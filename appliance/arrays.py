"""Names for arrays. Docstrings give shapes with these dimensions:

n_samples, n_channels, n_bins, n_features, n_flashes, n_cells, n_trials. Time comes first.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Vector: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]
