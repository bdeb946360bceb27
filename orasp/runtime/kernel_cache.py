"""Where compiled kernels are kept.

numba's own cache misses changes to a kernel's other files, and fails on a read-only install.
This one lives in the user's cache folder, under a digest of all that kernels are made from.
"""

import ast
import hashlib
import os
import re
import sys
from collections.abc import Iterator
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

_PACKAGE = Path(__file__).parents[1]
_USES_COMPILING = re.compile(rb"^ *(from|import) .*\bcompiling\b", re.MULTILINE)


@cache
def kernel_sources(package: Path = _PACKAGE) -> list[Path]:
    """The files that import `compiling`, and all that they import: numba freezes constants too."""
    found: set[Path] = set()
    new = {path for path in package.rglob("*.py") if _USES_COMPILING.search(path.read_bytes())}
    while new:
        found |= new
        new = {other for path in new for other in _imported(path, package)} - found
    return sorted(found)


@cache
def cache_folder() -> Path | None:
    """A writable folder for this version of the kernels, if there is one."""
    digest = hashlib.sha256(version("numba").encode())
    for source in kernel_sources():
        digest.update(source.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("orasp")
    folder = Path(root) / f"kernels-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK) else None


def ready_mark() -> Path | None:
    """The file whose presence says that the cache is filled.

    It is named for what numba keeps apart there: the Python, and each source's place and age.
    """
    stamps = [(str(source), source.stat().st_mtime) for source in kernel_sources()]
    digest = hashlib.sha256(repr((sys.version, stamps)).encode())
    folder = cache_folder()
    return folder and folder / f"ready-{digest.hexdigest()[:16]}"


def _imported(source: Path, package: Path) -> Iterator[Path]:
    """The package's files that a source imports at its top, where a kernel's globals come from."""
    for node in ast.parse(source.read_bytes()).body:
        if isinstance(node, ast.Import):
            root, names = package.parent, [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            root = source.parents[node.level - 1] if node.level else package.parent
            module = node.module or ""
            names = [module, *(f"{module}.{alias.name}" for alias in node.names)]
        else:
            continue
        for name in names:
            path = root.joinpath(*name.split(".")).with_suffix(".py")
            if path.is_relative_to(package) and path.is_file():
                yield path
