"""Decorators for numba kernels, with a cache that is safe to keep."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba

from orasp.runtime.kernel_cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# What loops need to vectorise. Infinities stay meaningful.
_FAST = {"nnan", "nsz", "reassoc", "contract", "arcp"}


def _compile(function: Function, **flags: bool) -> Function:
    # Kernels allocate nothing, so reference counting (_nrt), which is slow, can be left out.
    return numba.njit(function, fastmath=_FAST, error_model="numpy", _nrt=False, **flags)


def inner(function: Function) -> Function:
    """Compile a function that only other kernels call."""
    return _compile(function, no_cpython_wrapper=True, no_cfunc_wrapper=True)


def inlined(function: Function) -> Function:
    """Compile a function into each kernel that calls it: one that is short, or has one caller."""
    return _compile(function, no_cpython_wrapper=True, no_cfunc_wrapper=True, forceinline=True)


def kernel(function: Function) -> Function:
    """Compile and cache a function that Python calls. It releases the interpreter lock."""
    folder = cache_folder()
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
    try:
        return _compile(function, nogil=True, no_cfunc_wrapper=True, cache=folder is not None)
    finally:
        numba.config.CACHE_DIR = previous
