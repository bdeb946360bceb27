"""Counts and lists as a sentence has them."""

from collections.abc import Sequence

MOST_NAMED = 8
NO_SURGEON = "No surgeon named"


def counted(number: float, noun: str) -> str:
    return f"{number:,.0f} {noun}{'' if round(number) == 1 else 's'}"


def listed(items: Sequence[str]) -> str:
    """One item, or "a and b", or "a, b and c"."""
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def first_few(items: Sequence[str]) -> str:
    """As `listed`, but a long list ends in "and 3 more"."""
    rest = [f"{len(items) - MOST_NAMED} more"] if len(items) > MOST_NAMED else []
    return listed([*items[:MOST_NAMED], *rest])


def surgeon_named(name: str) -> str:
    """A bare number would be read as a count."""
    return f"surgeon {name}" if name.isdecimal() else name


def money(cost: float, sign: str = "") -> str:
    """A whole amount after its currency's sign or name, as in $1,200 and EUR 1,200."""
    return f"{'-' * (round(cost) < 0)}{sign}{' ' * sign[-1:].isalpha()}{abs(cost):,.0f}"


def shown_excess(cost: float, other: float) -> float:
    """One amount less another, as a reader would work it out from the whole amounts on show."""
    return round(cost, 0) - round(other, 0)


def percent(chance: float) -> str:
    """Never 0% or 100% for what is not certain."""
    if 0 < chance < 0.01:
        return "under 1%"
    return "over 99%" if 0.99 < chance < 1 else f"{chance:.0%}"


def number_text(value: float) -> str:
    return repr(float(value)).removesuffix(".0")


def quoted(names: Sequence[str], limit: int = 5) -> str:
    """The first few names, for a message."""
    rest = f" and {len(names) - limit} more" if len(names) > limit else ""
    return ", ".join(f"'{name}'" for name in names[:limit]) + rest
