"""The half of the day that a list's cell names."""

import re

from orasp.files.meaning.headings.words import plain_words

_WORDS = {
    "am": "am morning morn vormittag vormittags matin manana",
    "pm": "pm afternoon nachmittag nachmittags apresmidi tarde",
    "": "allday fullday wholeday day ad ampm both ganztags journee",
}
_HALVES = {word: half for half, words in _WORDS.items() for word in words.split()}


def half_day_of(text: str) -> str | None:
    """`am` or `pm`, blank for the whole day, and None for anything else."""
    return _HALVES.get(re.sub(r"session|list|[\W_]", "", plain_words(text)))
