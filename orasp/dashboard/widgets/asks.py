"""The reader's questions, and where their answers go among the choices."""

from collections.abc import Mapping
from dataclasses import replace
from hashlib import sha256

from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import Ask

DATE_ORDER_WORDS = {
    "day-first": "Day first: 03/04 is 3 April",
    "month-first": "Month first: 03/04 is March 4",
}


def ask_key(ask: Ask) -> str:
    return f"ask_{ask.choice}_{sha256((ask.key or ask.text).encode()).hexdigest()[:8]}"


def given(choices: ImportChoices, ask: Ask) -> str | None:
    value = getattr(choices, ask.choice)
    if ask.choice == "columns":
        return next((heading for heading, column in value.items() if column == ask.key), None)
    if isinstance(value, Mapping):
        return value.get(ask.key)
    return next(iter(value), None) if isinstance(value, tuple) else value


def answered(choices: ImportChoices, ask: Ask, answer: str) -> ImportChoices:
    """Raises `InputError` if a typed answer cannot be read."""
    value = getattr(choices, ask.choice)
    if ask.choice == "columns":
        value = {**value, answer: ask.key}
    elif isinstance(value, Mapping):
        value = {**value, ask.key: answer.strip()}
    else:
        value = (answer,) if isinstance(value, tuple) else answer
    return replace(choices, **{ask.choice: value})
