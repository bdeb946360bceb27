"""The settings table as `Options`."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields, replace
from typing import Any

from orasp.files.meaning import values
from orasp.files.meaning.findings import Findings
from orasp.files.meaning.headings.vocabulary import key
from orasp.files.meaning.tables import Row
from orasp.model.errors import InputError, Origin, Problem
from orasp.model.options import COSTS, RANGES, WHOLE_NUMBERS, Options

SETTING_NAMES = {key(option.name): option.name for option in fields(Options)}


def build_options(
    rows: Iterable[Row], options: Options, overrides: Mapping[str, Any], findings: Findings
) -> Options:
    """These options, then the table, then the overrides. A faulty value is noted and skipped."""
    chosen = _settings(rows, findings)
    chosen |= {name: (Origin(), value) for name, value in overrides.items()}
    for name, (origin, value) in chosen.items():
        try:
            options = replace(options, **{name: value})
        except InputError as error:
            column = "value" if origin.file else ""
            findings.problems += [replace(p, origin=origin, column=column) for p in error.problems]
    return options


def _settings(rows: Iterable[Row], findings: Findings) -> dict[str, tuple[Origin, Any]]:
    chosen: dict[str, tuple[Origin, Any]] = {}
    for origin, cells in rows:
        name = SETTING_NAMES.get(key(cells["name"]))
        if name is None:
            message = f"There is no setting '{cells['name']}'."
            remedy = f"Use one of {', '.join(SETTING_NAMES.values())}."
            findings.problems.append(Problem(message, remedy, origin, "name"))
        elif name in chosen:
            findings.problems.append(Problem(f"{name} is set twice.", "Keep one.", origin, "name"))
        elif cells["value"]:
            value = findings.value(_parser(name), cells["value"], origin, "value")
            if value is not None:
                chosen[name] = origin, value
    return chosen


def _parser(name: str) -> Callable[[str], Any]:
    if name in COSTS:
        return values.money
    if name == "cancel_chance":
        return values.fraction
    if name in WHOLE_NUMBERS:
        return values.whole
    if name == "currency":
        return str
    return values.number if name in RANGES else str.lower
