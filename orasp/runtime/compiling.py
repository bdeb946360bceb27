"""Decorators for numba kernels, with a cache that is safe to keep.

numba's own cache misses changes to a kernel's other files, and fails on a read-only install.
This one lives in the user's cache folder, under a digest of every kernel's source.
"""

import hashlib
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])

# What loops need to vectorise. Infinities stay meaningful.
_FAST = {"nnan", "nsz", "reassoc", "contract", "arcp"}
_SOURCES = (
    "runtime/compiling.py",
    "model/validation.py",
    "solving/search/kernel/*.py",
    "evaluation/network.py",
)


@cache
def cache_folder() -> Path | None:
    """A writable folder for this version of the kernels, if there is one."""
    package = Path(__file__).parents[1]
    digest = hashlib.sha256(numba.__version__.encode())
    for pattern in _SOURCES:
        for source in sorted(package.glob(pattern)):
            digest.update(source.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("orasp")
    folder = Path(root) / f"kernels-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK) else None


def _compile(function: Function, **flags: bool) -> Function:
    # Kernels allocate nothing, so reference counting (_nrt), which is slow, can be left out.
    return numba.njit(function, fastmath=_FAST, error_model="numpy", _nrt=False, **flags)


def inner(function: Function) -> Function:
    """Compile a function that only other kernels call."""
    return _compile(function, no_cpython_wrapper=True, no_cfunc_wrapper=True)


def kernel(function: Function) -> Function:
    """Compile and cache a function that Python calls. It releases the interpreter lock."""
    folder = cache_folder()
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
    try:
        return _compile(function, nogil=True, no_cfunc_wrapper=True, cache=folder is not None)
    finally:
        numba.config.CACHE_DIR = previous
