"""The one name that each model has on every page."""

import re
from collections.abc import Iterable

from orasp.studies.measures import NAMES

MODEL_AIMS = {
    "sp-e": "Lowest average cost",
    "sp-cvar": "Fewer bad days",
    "dro-e": "Unsure of durations",
    "dro-cvar": "Most cautious",
}
BASELINE_AIMS = {
    "mean": "Planning on averages",
    "sequential": "Choosing rooms first",
    "ro": "Guarding against a few long cases (RO)",
    "ro-rath": "Guarding against long cases, ignoring waiting (RO, Rath)",
    "ldr-e": "Approximate worst average on ranges (LDR-E)",
    "ldr-cvar": "Approximate worst bad day on ranges (LDR-CVaR)",
}


def model_label(name: str) -> str:
    return BASELINE_AIMS.get(name) or f"{MODEL_AIMS[name]} ({NAMES[name]})"


def with_model_labels(text: str, models: Iterable[str] = MODEL_AIMS) -> str:
    """A study's sentence, with the pages' names in place of the paper's abbreviations.

    Ask for the simpler methods only in a text without a user's words: RO may be a specialty.
    """
    labels = {NAMES[name]: model_label(name) for name in models}
    longest_first = "|".join(map(re.escape, sorted(labels, key=len, reverse=True)))
    return re.sub(rf"(?<![\w-])(?:{longest_first})(?![\w-])", lambda name: labels[name[0]], text)


WHAT_IS_PROMISED = with_model_labels(
    "SP-E and DRO-E promise an average, which many single days pass. "
    "SP-CVaR and DRO-CVaR promise the cost of a bad day, which few should."
)
