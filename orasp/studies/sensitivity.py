"""How plans answer a change of one cost."""

from collections.abc import Sequence
from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from orasp.model.day import Day
from orasp.model.errors import InputError, Problem
from orasp.model.options import MODELS
from orasp.model.result import Result
from orasp.model.words import counted, listed, money
from orasp.runtime.progress import OnProgress, ShouldStop
from orasp.solving.solver import replan, solve_unbounded, takes_a_start
from orasp.studies.batch import Batch, can_pair
from orasp.studies.finding import Finding
from orasp.studies.measures import (
    NAMES,
    allowances,
    measures,
    moves,
    objective_name,
    unplanned_note,
)
from orasp.studies.offers import best_offer
from orasp.studies.own_rates import own_rates

MAX_POINTS = 25
COST_NAMES = {
    "waiting_cost": "an hour of waiting",
    "room_overtime_cost": "an hour of room overtime",
    "anesthesiologist_overtime_cost": "an hour of anesthesiologist overtime",
    "room_idle_cost": "an idle room hour",
    "anesthesiologist_idle_cost": "an idle anesthesiologist hour",
    "room_fixed_cost": "opening a room",
    "call_cost": "a call-in",
    "surgeon_idle_cost": "an idle surgeon hour",
    "surgeon_move_cost": "a surgeon's change of room",
    "surgeon_overtime_cost": "an hour of surgeon overtime",
    "late_cost": "an urgent case's hour past due",
}
# What a surgeon's rate acts on: the column, its name and its unit.
SURGEON_MEASURES = {
    "surgeon_idle_cost": ("surgeon_idle_min", "Surgeons' idle time", " minutes"),
    "surgeon_move_cost": ("surgeon_moves", "The number of surgeons' changes of room", ""),
    "surgeon_overtime_cost": ("surgeon_overtime_min", "Surgeons' overtime", " minutes"),
}


class Point(NamedTuple):
    """The plan for one model and rate, measured by whichever worker made it."""

    result: Result
    measures: dict[str, float]


def usual_rates(day: Day, cost: str) -> tuple[float, ...]:
    """Five rates around the day's own."""
    if rate := getattr(day.options, cost):
        return tuple(round(rate * factor, 6) for factor in (0.25, 0.5, 1, 1.5, 2))
    return (0, 100, 200, 300, 400)


def rate_text(rate: float, sign: str) -> str:
    """As `money`, but a rate such as 37.5 keeps its fraction."""
    return f"{money(0, sign).removesuffix('0')}{rate:,.10g}"


def sweep(
    day: Day,
    cost: str,
    rates: Sequence[float],
    models: Sequence[str] = MODELS,
    *,
    progress: OnProgress | None = None,
    stop: ShouldStop | None = None,
    executor: Executor | None = None,
) -> Finding:
    """Plan the day at each rate of one cost. `details` holds each room's time allowances.

    Each point is offered the others' plans, so a model's objective never falls as the rate rises.
    """
    rates = sorted(set(rates))
    if not 2 <= len(rates) <= MAX_POINTS:
        message = f"The sweep has {counted(len(rates), 'rate')}."
        raise InputError([Problem(message, f"Give from 2 to {MAX_POINTS} different rates.")])
    if cost not in COST_NAMES:
        raise InputError(
            [Problem(f"There is no cost '{cost}'.", f"Choose one of {', '.join(COST_NAMES)}.")]
        )
    models = list(dict.fromkeys(models))
    days = [day.with_options(model=model, **{cost: rate}) for model in models for rate in rates]
    batch = Batch(progress, stop, executor, all(map(can_pair, days)))

    def sum_up(found: dict[int, Point], complete: bool = False) -> Finding:
        points = list(found.values())
        table = pd.DataFrame([_label(point.result, cost) | point.measures for point in points])
        text = _conclusion(table, cost, day.options.currency) + unplanned_note(days)
        if own := own_rates(day, cost):
            text = own.note if own.is_all else f"{text} {own.note}"
        return Finding(table, text, complete, _allowances([p.result for p in points], cost))

    found = batch.run(_plan, days, sum_up, after=_starts(days, len(rates)))
    batch.report(0.98, "Offering each rate the plans of the others")
    offered = batch.each(partial(_offered, list(found.values())), found.values())
    return sum_up(dict(zip(found, offered, strict=True)), complete=len(found) == len(days))


def _plan(day: Day, near: Point | None = None, stop: ShouldStop | None = None) -> Point:
    result = replan(day, near.result.plan, stop=stop) if near else solve_unbounded(day, stop=stop)
    return Point(result, measures(result))


def _offered(points: list[Point], own: Point) -> Point:
    offers = [point.result.plan for point in points if point.result.model == own.result.model]
    best = best_offer(own.result, offers)
    return own if best is own.result else Point(best, measures(best))


def _starts(days: Sequence[Day], points: int) -> dict[int, int]:
    """Whose plan a point begins from: each model goes outwards from its middle rate."""
    towards = np.sign(points // 2 - np.arange(len(days)) % points).tolist()
    return {k: k + step for k, step in enumerate(towards) if step and takes_a_start(days[k])}


def _label(result: Result, cost: str) -> dict:
    return {"model": result.model, "rate": getattr(result.day.options, cost)}


def _allowances(results: list[Result], cost: str) -> pd.DataFrame:
    return pd.DataFrame(
        _label(result, cost) | {"room": room, "position": position, "allowance_min": minutes}
        for result in results
        for room, row in allowances(result.day, result.plan).items()
        for position, minutes in enumerate(row, start=1)
    )


def _conclusion(table: pd.DataFrame, cost: str, sign: str) -> str:
    if len(table) < 2 or len(rows := table[table["model"] == table["model"].iloc[0]]) < 2:
        return "Too few plans are ready to compare."
    first, last = rows.iloc[0], rows.iloc[-1]
    lowest, highest = rate_text(first["rate"], sign), rate_text(last["rate"], sign)

    def change(column: str) -> str:
        before, after = round(first[column]), round(last[column])
        if before != after:
            return f"goes from {before:,} to {after:,}"
        low, high = round(rows[column].min()), round(rows[column].max())
        return f"stays at {low:,}" if low == high else f"varies between {low:,} and {high:,}"

    text = (
        f"As {COST_NAMES[cost]} goes from {lowest} to {highest} under "
        f"{NAMES[first['model']]}, the number of open rooms {change('rooms_open')}, the number of "
        f"call-ins {change('called_in')}, waiting {change('waiting_min')} minutes and room "
        f"overtime {change('room_overtime_min')} minutes."
    )
    if cost in SURGEON_MEASURES:
        column, name, unit = SURGEON_MEASURES[cost]
        text += f" {name} {change(column)}{unit}."
    decisions = table.groupby("model", sort=False)[["rooms_open", "called_in"]].nunique()
    steady = [NAMES[str(model)] for model in decisions.index[(decisions == 1).all(axis=1)]]
    if len(decisions) > 1 and steady:
        which = "each model" if len(steady) == len(decisions) else listed(steady)
        text += f" The numbers of rooms and call-ins are the same at every rate tried for {which}."
    return text


def what_changed(before: Result, after: Result) -> list[str]:
    """In words, how a re-optimised plan differs. Both are priced at the same costs."""
    if before.plan == after.plan:
        return ["Nothing: no clearly better plan was found."]
    lines = [
        f"{verb} {', '.join(names)}."
        for verb, new, old in (
            ("Open", after.open_rooms, before.open_rooms),
            ("Close", before.open_rooms, after.open_rooms),
            ("Call in", after.called_in, before.called_in),
            ("No longer call in", before.called_in, after.called_in),
        )
        if (names := [name for name in new if name not in old])
    ]
    was, now = (moves(r.day, r.plan) for r in (before, after))
    if was != now:
        lines.append(f"Surgeons' changes of room go from {was} to {now}.")
    gaps = [
        np.mean([m for row in allowances(r.day, r.plan).values() for m in row[:-1]] or [0])
        for r in (before, after)
    ]
    if extra := round(gaps[1] - gaps[0]):
        amount = f"{counted(abs(extra), 'minute')} {'more' if extra > 0 else 'less'}"
        lines.append(f"Give a case {amount} on average before the next is due.")
    return [*lines, *_cases_changed(before, after)] or ["Only held time or posts change."]


def _cases_changed(before: Result, after: Result) -> list[str]:
    was = {booking.case_id: booking for booking in before.plan.bookings}
    counts = {
        part: sum(getattr(b, part) != getattr(was[b.case_id], part) for b in after.plan.bookings)
        for part in ("start", "room", "anesthesiologist", "supervisor")
    }
    parts = [f"a new {part} for {counted(n, 'case')}" for part, n in counts.items() if n]
    return [f"{listed(parts).capitalize()}."] if parts else []


def objective_change(before: Result, after: Result) -> str:
    """What re-optimising does to the figure that the model minimises."""
    sign = after.day.options.currency
    was, now = money(before.objective, sign), money(after.objective, sign)
    change = f"stays at {now}" if was == now else f"goes from {was} to {now}"
    return f"{NAMES[after.model]} minimises {objective_name(after.model)}, which {change}."
