"""Keep a spreadsheet from running the text of a CSV cell as a formula."""

import re

_RISKY = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")


def shield(text: str) -> str:
    """Put an apostrophe before text that would be taken for a formula."""
    return f"'{text}" if _RISKY.match(text) else text


def unshield(text: str) -> str:
    """Undo `shield`."""
    return text[1:] if text.startswith("'") and _RISKY.match(text) else text
