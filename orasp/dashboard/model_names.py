"""The one name that each model has on every page."""

import re

from orasp.studies.measures import NAMES

MODEL_AIMS = {
    "sp-e": "Lowest average cost",
    "sp-cvar": "Fewer bad days",
    "dro-e": "Unsure of durations",
    "dro-cvar": "Most cautious",
}
BASELINE_AIMS = {
    "mean": "Plan on average durations",
    "sequential": "Choose rooms first, staff after",
    "ro": "Guard against a few long cases (RO)",
    "ro-rath": "Guard against long cases, ignoring waiting (RO, Rath)",
    "ldr-e": "Approximate worst average on ranges (LDR-E)",
    "ldr-cvar": "Approximate worst bad day on ranges (LDR-CVaR)",
}


def model_label(name: str) -> str:
    return BASELINE_AIMS.get(name) or f"{MODEL_AIMS[name]} ({NAMES[name]})"


def with_model_labels(text: str) -> str:
    """A study's sentence, with the pages' names in place of the paper's abbreviations."""
    return _ABBREVIATION.sub(lambda found: _LABELS[found[0]], text)


_LABELS = {NAMES[name]: model_label(name) for name in MODEL_AIMS}
_ABBREVIATION = re.compile(rf"(?<![\w-])(?:{'|'.join(_LABELS)})(?![\w-])")
WHAT_IS_PROMISED = with_model_labels(
    "SP-E and DRO-E promise an average, which many single days pass. "
    "SP-CVaR and DRO-CVaR promise the cost of a bad day, which few should."
)
