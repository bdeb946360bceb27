"""What a department's one figure, its urgent cases on a usual day, stands for."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from statistics import median_low

from orasp.model.records import Room, Urgent

URGENCIES = {60: 0.3, 360: 0.7}  # the share of urgent cases that are due within so many minutes


def usual_urgent(per_day: float, rooms: Sequence[Room]) -> tuple[Urgent, ...]:
    """Cases of any specialty, which are called during the hours of a typical room."""
    if not (per_day and rooms):
        return ()
    since, until = (median_low(getattr(r, edge) for r in rooms) for edge in ("opens", "closes"))
    return tuple(
        Urgent(per_day=per_day * share, within_min=within, since=since, until=until)
        for within, share in URGENCIES.items()
    )


def still_to_come(urgent: Iterable[Urgent], now: int) -> tuple[Urgent, ...]:
    """Those that are called from now on. Earlier ones are in the day as added cases."""

    def rest(kind: Urgent) -> Urgent:
        if now >= kind.until:
            return replace(kind, per_day=0)
        share = (kind.until - now) / (kind.until - kind.since)
        return replace(kind, per_day=kind.per_day * share, since=now)

    return tuple(kind if now <= kind.since else rest(kind) for kind in urgent)


def mean_length(kinds: Sequence[Urgent]) -> float:
    """The minutes of an average urgent case. Some of the kinds must come at all."""
    return sum(k.per_day * k.mean_min for k in kinds) / sum(k.per_day for k in kinds)
