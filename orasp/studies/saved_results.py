"""A study's result as bytes, so that it can be stored with its day. It is compressed JSON."""

import datetime
import json
import zlib
from dataclasses import fields
from typing import Any

import numpy as np
import pandas as pd

from orasp.model.result import Result
from orasp.record.saved_parts import schema
from orasp.studies.booked_review import Review
from orasp.studies.finding import Finding
from orasp.studies.past_days import Backtest
from orasp.studies.solved import Solved
from orasp.studies.worth import Worth

_CLASSES = {kind.__name__: kind for kind in (Finding, Backtest, Worth, Review, Solved)}


def result_bytes(value: Any) -> bytes:
    return zlib.compress(json.dumps(_plain(value)).encode())


def open_result(data: bytes) -> Any:
    """None if it cannot be read, as a study can always be run again."""
    try:
        return _restored(json.loads(zlib.decompress(data)))
    except (ValueError, KeyError, TypeError, zlib.error):
        return None


def _plain(value: Any) -> Any:
    """A number, a text or None as it is, and anything else as a pair of its kind and content."""
    match value:
        case None | str() | int() | float():
            return value
        case np.generic():
            return value.item()
        case datetime.date():
            return "date", value.isoformat()[:10]
        case tuple() | list():
            return "tuple", list(map(_plain, value))
        case dict():
            return "dict", {key: _plain(item) for key, item in value.items()}
        case pd.DataFrame():
            return "table", _plain((value.to_dict("list"), value.attrs))
        case Result():
            return "result", schema(Result).dump_python(value, mode="json", warnings=False)
    return type(value).__name__, _plain({f.name: getattr(value, f.name) for f in fields(value)})


def _restored(value: Any) -> Any:
    match value:
        case ["date", text]:
            return datetime.date.fromisoformat(text)
        case ["tuple", items]:
            return tuple(map(_restored, items))
        case ["dict", items]:
            return {key: _restored(item) for key, item in items.items()}
        case ["table", content]:
            columns, attributes = _restored(content)
            table = pd.DataFrame(columns)
            table.attrs = attributes
            return table
        case ["result", content]:
            return schema(Result).validate_python(content)
        case [name, content]:
            return _CLASSES[name](**_restored(content))
    return value
