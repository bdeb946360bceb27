"""How many cases of a specialty are worth booking."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import cache
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd

from orasp.model.arrays.instance import Instance
from orasp.model.day import Day
from orasp.model.errors import InputError, Problem
from orasp.model.options import MODELS
from orasp.model.records import Case
from orasp.model.result import Result
from orasp.model.words import counted, listed, money
from orasp.runtime.progress import OnProgress, ShouldStop
from orasp.solving.bounds.lanes import standing_cost
from orasp.solving.groups import part_of
from orasp.solving.models import model_of
from orasp.solving.reserves import needs_holds
from orasp.solving.solver import solve_unbounded
from orasp.studies.batch import Batch
from orasp.studies.finding import Finding
from orasp.studies.measures import (
    AVERAGE,
    NAMES,
    SEARCH_NOISE,
    measures,
    objective_name,
    unplanned_note,
)
from orasp.studies.offers import best_offer
from orasp.studies.sensitivity import MAX_POINTS

UNPINNED: dict[str, Any] = {"pin_room": "", "pin_anesthesiologist": "", "pin_supervisor": ""}
UNPLACED: dict[str, Any] = {
    **dict.fromkeys(("surgeon", "position", "room", "anesthesiologist", "supervisor"), ""),
    **UNPINNED,
    **dict.fromkeys(("start", "list_order", "room_order"), None),
}


def usual_counts(day: Day, specialty: str) -> range:
    """From a few fewer than are booked to a few more."""
    booked = sum(case.specialty == specialty for case in cases_to_come(day))
    return range(max(booked - 3, 1), booked + 5)


def cases_to_come(day: Day) -> list[Case]:
    """What has begun can be neither dropped nor copied, so the study counts only the rest."""
    return [case for case in day.cases if not case.is_fixed_in_the_past]


def case_volume(
    day: Day,
    specialty: str,
    margin: float,
    counts: Sequence[int] | None = None,
    models: Sequence[str] = MODELS,
    *,
    progress: OnProgress | None = None,
    stop: ShouldStop | None = None,
    executor: Executor | None = None,
) -> Finding:
    """The net gain of booking each number of cases of a specialty, at a margin on each case."""
    counts = counts or usual_counts(day, specialty)
    costs = volume_costs(
        day, specialty, counts, models, progress=progress, stop=stop, executor=executor
    )
    return net_gain(costs, specialty, margin, day.options.currency)


def volume_costs(
    day: Day,
    specialty: str,
    counts: Sequence[int],
    models: Sequence[str],
    *,
    progress: OnProgress | None = None,
    stop: ShouldStop | None = None,
    executor: Executor | None = None,
) -> pd.DataFrame:
    """Plan with each number of cases. `added_cost` is against booking none of the specialty.

    Only the part of the day that shares rooms, people or equipment with the specialty is planned,
    unless the day expects urgent cases or cancellations.
    """
    day = day.with_options(ambiguity=day.ambiguity)  # fewer cases might choose another
    counts, part = _checked(counts), _part(day, specialty)
    others = any(case.specialty != specialty or case.is_fixed_in_the_past for case in part.cases)
    points = [(model, count) for model in models for count in [0] * others + counts]
    days = [
        _with_count(part, specialty, count).with_options(model=model) for model, count in points
    ]
    empty, measured = standing_cost(Instance.of(part)), cache(measures)

    def sum_up(found: dict[int, Result]) -> pd.DataFrame:
        none = {points[k][0]: result.objective for k, result in found.items() if not points[k][1]}
        table = pd.DataFrame(
            {"model": model, "cases": count}
            | {"added_cost": round(result.objective - none.get(model, empty), 2)}
            | measured(result)
            for k, result in found.items()
            for model, count in [points[k]]
            if count and (model in none or not others)
        )
        table.attrs["complete"] = len(found) == len(points)
        table.attrs["note"] = unplanned_note(days)
        return table

    found = Batch(progress, stop, executor).run(solve_unbounded, days, sum_up)
    for k in reversed(found):  # a plan for more cases is also one for fewer
        if k + 1 in found and points[k + 1][0] == points[k][0]:
            found[k] = best_offer(found[k], [found[k + 1].plan])
    return sum_up(found)


def net_gain(costs: pd.DataFrame, specialty: str, margin: float, sign: str = "") -> Finding:
    """Add what each number of cases earns after costs. No new plans are needed for a new margin."""
    if costs.empty:
        return Finding(costs, "No plan is ready yet.", complete=False)
    table = costs.copy()
    table.insert(2, "net_gain", (margin * table["cases"] - table["added_cost"]).round(2))
    best = table.loc[table.groupby("model", sort=False)["net_gain"].idxmax()]
    first, *rest = best.to_dict("records")
    text = (
        f"At a margin of {money(margin, sign)} a case, {NAMES[first['model']]} gains most with "
        f"{counted(first['cases'], f'{specialty} case')}: {money(first['net_gain'], sign)}, with "
        f"{counted(first['waiting_min'], 'minute')} of waiting and "
        f"{first['room_overtime_min']:,.0f} "
        "of room overtime."
    )
    if (measure := objective_name(first["model"])) != AVERAGE:
        text += f" The gain is after {measure}."
    text += costs.attrs.get("note", "")
    own = table[table["model"] == first["model"]]
    is_close = own["net_gain"] >= first["net_gain"] - SEARCH_NOISE * first["objective"]
    if ties := [str(count) for count in own["cases"][is_close] if count != first["cases"]]:
        text += f" The gain is about the same with {listed(ties)}."
    if first["net_gain"] < 0:
        text += " Even that is a loss against booking none."
    elif first["cases"] == own["cases"].max():
        text += " That is the most that was tried, so more may gain more."
    elif first["cases"] == own["cases"].min() > 1:
        text += " That is the fewest that was tried, so fewer may gain more."
    if others := [f"{NAMES[row['model']]} would book {row['cases']}" for row in rest]:
        text += f" {'; '.join(others)}."
    return Finding(table, text, costs.attrs["complete"])


def _checked(counts: Sequence[int]) -> list[int]:
    if not 1 <= len(counts) <= MAX_POINTS or min(counts) < 1:
        remedy = f"Give 1 to {MAX_POINTS} numbers of cases, each at least 1."
        raise InputError([Problem(f"{len(counts):,} numbers of cases were asked for.", remedy)])
    return sorted(set(counts))


def _part(day: Day, specialty: str) -> Day:
    known = sorted({case.specialty for case in cases_to_come(day)})
    if specialty not in known:
        remedy = f"Choose one of {', '.join(known)}." if known else "Choose a day still to come."
        raise InputError([Problem(f"The day has no case of '{specialty}' to plan.", remedy)])
    if needs_holds(day):  # urgent cases may take any room
        return day
    free = tuple(c if c.is_fixed_in_the_past else replace(c, **UNPINNED) for c in day.cases)
    copies = _copies([case for case in cases_to_come(day) if case.specialty == specialty], 1)
    whole = Instance.of(replace(day, cases=(*free, *copies)))
    shared = {
        name
        for group in model_of(day).groups(whole)
        if any(case.specialty == specialty for case in group.day.cases)
        for name in group.day.case_by_id
    }
    part = part_of(whole, np.flatnonzero([name in shared for name in whole.day.case_by_id])).day
    return replace(part, cases=tuple(case for case in day.cases if case.case_id in shared))


def _with_count(day: Day, specialty: str, count: int) -> Day:
    """Drop the specialty's last cases, or add copies of its first."""
    own = [case for case in cases_to_come(day) if case.specialty == specialty]
    others = [case for case in day.cases if case not in own]
    return replace(day, cases=(*others, *own[:count], *_copies(own, count - len(own))))


def _copies(cases: Sequence[Case], count: int) -> list[Case]:
    """They keep what a case needs, but not its surgeon, pins, booking or place in a list."""
    return [
        replace(case, case_id=f"{case.case_id} (extra {k + 1})", **UNPLACED)
        for k, case in zip(range(count), cycle(cases))
    ]
