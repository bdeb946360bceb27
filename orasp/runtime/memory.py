"""Memory for the kernels' records, which are sized for the largest day and mostly go unused."""

import mmap

import numpy as np


def blank_record(dtype: np.dtype) -> np.ndarray:
    """An array of one record of zeros, whose pages are only made when they are touched.

    `np.zeros` asks Linux for huge pages, and clearing those takes longer than a short run.
    """
    return np.frombuffer(mmap.mmap(-1, dtype.itemsize, access=mmap.ACCESS_COPY), dtype)
