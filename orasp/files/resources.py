"""Where the dashboard's scripts and the example days are: in a wheel or in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent


def app_path() -> Path:
    return _ROOT / "app.py"


def data_path() -> Path:
    return _ROOT / "data"
