"""The booked plan against the optimised one, and the middle way between them."""

from dataclasses import dataclass, replace
from typing import TypeVar

import pandas as pd

from orasp.evaluation.simulation import Evaluation, evaluate
from orasp.model.booked import booked_plan, has_booked_plan
from orasp.model.changes import double_bookings
from orasp.model.day import Day
from orasp.model.errors import InputError, Problem
from orasp.model.plan import Plan, plan_problems
from orasp.model.records import Anesthesiologist, Case, Room
from orasp.runtime.progress import OnProgress, ShouldStop
from orasp.solving.solver import assess, replan, solve
from orasp.studies.finding import Finding
from orasp.studies.solved import Solved

BOOKED, RETIMED, OPTIMISED = "As booked", "Better start times", "Optimised"
PARTS = {
    "fixed_cost": "Rooms and call-ins",
    "mean_waiting_cost": "Waiting",
    "mean_room_overtime_cost": "Room overtime",
    "mean_anesthesiologist_overtime_cost": "Anesthesiologist overtime",
    "mean_room_idle_cost": "Idle rooms",
    "mean_anesthesiologist_idle_cost": "Idle anesthesiologists",
}
Resource = TypeVar("Resource", Room, Anesthesiologist)


@dataclass(frozen=True, eq=False)
class Review:
    """Three plans by name. Those from the booking hold for a day that allows what was booked."""

    plans: dict[str, Solved]
    broken_rules: tuple[str, ...]
    double_bookings: tuple[str, ...]
    finding: Finding


def review(
    day: Day, *, progress: OnProgress | None = None, stop: ShouldStop | None = None
) -> Review:
    """Check the booked plan, complete it, improve its start times, and plan afresh."""
    if not has_booked_plan(day):
        remedy = "Give the cases a booked room and start (columns room and start)."
        raise InputError([Problem("The case list holds no booked plan.", remedy)])
    lenient = _allowing_bookings(day)
    booked = assess(lenient, _completed(lenient, progress, stop))
    retimed = replan(lenient, booked.plan, starts_only=True, progress=progress, stop=stop)
    results = {
        BOOKED: booked,
        RETIMED: min(booked, retimed, key=lambda result: result.objective),
        OPTIMISED: solve(day, progress=progress, stop=stop),
    }
    if not (broken := tuple(problem.message for problem in plan_problems(day, booked.plan))):
        results[OPTIMISED] = min(
            results[OPTIMISED], results[RETIMED], key=lambda result: result.objective
        )
    plans = {name: Solved(result.day, result) for name, result in results.items()}
    clashes = tuple(text for _, _, text in double_bookings(lenient, booked.plan))
    days = {name: solved.evaluation() for name, solved in plans.items()}
    complete = not any(result.stopped for result in results.values())
    return Review(plans, broken, clashes, Finding(_table(days), _conclusion(days), complete))


def _allowing_bookings(day: Day) -> Day:
    """The day, with cover, hours and pins relaxed as far as its bookings need."""
    rooms, staff = dict(day.room_by_id), dict(day.anesthesiologist_by_id)
    for case in day.cases:
        start = case.start
        if case.room:
            room = _covering(rooms.get(case.room) or Room(room_id=case.room), case)
            hours = [room.opens, room.closes, *([] if start is None else [start])]
            rooms[case.room] = replace(room, opens=min(hours), closes=max(hours))
        if name := case.anesthesiologist:
            staff[name] = _covering(
                staff.get(name) or Anesthesiologist(anesthesiologist_id=name), case
            )
        able = (
            [staff[name]]
            if name
            else [p for p in staff.values() if p.available and p.covers(case.specialty)]
        )
        first = min(able, key=lambda person: person.shift_start, default=None)
        if first and start is not None and start < first.shift_start:
            staff[first.anesthesiologist_id] = replace(first, shift_start=start)
    cases = tuple(map(_unpinned_where_booked, day.cases))
    return replace(
        day, cases=cases, rooms=tuple(rooms.values()), anesthesiologists=tuple(staff.values())
    )


def _covering(record: Resource, case: Case) -> Resource:
    extra = () if record.covers(case.specialty) else (case.specialty,)
    return replace(record, specialties=record.specialties + extra, available=True)


def _unpinned_where_booked(case: Case) -> Case:
    if case.pin_room and case.room not in ("", case.pin_room):
        case = replace(case, pin_room="")
    if case.pin_anesthesiologist and case.anesthesiologist not in ("", case.pin_anesthesiologist):
        case = replace(case, pin_anesthesiologist="")
    if case.start is not None and not (case.earliest_start or 0) <= case.start <= (
        case.latest_start or case.start
    ):
        case = replace(case, earliest_start=None, latest_start=None)
    return case


def _completed(day: Day, progress: OnProgress | None, stop: ShouldStop | None) -> Plan:
    """The booked plan, with whatever it leaves open chosen by the search."""
    cases = tuple(
        replace(
            case,
            pin_room=case.room or case.pin_room,
            pin_anesthesiologist=case.anesthesiologist or case.pin_anesthesiologist,
            earliest_start=case.earliest_start if case.start is None else case.start,
            latest_start=case.latest_start if case.start is None else case.start,
        )
        for case in day.cases
    )
    pinned = replace(day, cases=cases).with_options(model="sp-e", method="auto")
    found = solve(pinned, progress=progress, stop=stop).plan
    plans = [Plan(tuple(sorted(found.bookings, key=lambda booking: booking.start)))]
    if all(case.room and case.start is not None for case in day.cases):
        plans.append(booked_plan(pinned))
    return min(plans, key=lambda plan: evaluate(day, plan).mean_cost)


def _table(days: dict[str, Evaluation]) -> pd.DataFrame:
    rows = {"mean_cost": "Expected cost", **PARTS, "bad_day_cost": "Cost of a bad day"}
    rows |= {"mean_waiting_min": "Waiting (min)", "mean_room_overtime_min": "Room overtime (min)"}
    table = pd.DataFrame({name: evaluation.summary() for name, evaluation in days.items()})
    table = table.loc[list(rows)].rename(index=rows).round()
    table["Saving"] = table[BOOKED] - table[OPTIMISED]
    return table[table.any(axis=1)].rename_axis("Measure").reset_index()


def _conclusion(days: dict[str, Evaluation]) -> str:
    booked, best = days[BOOKED].summary(), days[OPTIMISED].summary()
    cost, saving = booked["mean_cost"], booked["mean_cost"] - best["mean_cost"]
    if saving < 0.005 * cost:
        return f"The booked plan costs {cost:,.0f}, and the optimised one is no cheaper on average."
    parts = sorted(
        ((booked[key] - best[key], name.lower()) for key, name in PARTS.items()), reverse=True
    )
    gains = [f"{amount:,.0f} on {name}" for amount, name in parts if amount >= 1]
    losses = [f"{-amount:,.0f} more on {name}" for amount, name in parts if amount <= -1]
    text = f"The optimised plan saves {saving:,.0f} ({saving / cost:.0%}): {', '.join(gains)}"
    text += f", while it spends {', '.join(losses)}." if losses else "."
    middle = max(cost - days[RETIMED].mean_cost, 0)
    return (
        f"{text} Keeping your rooms and order, and changing only start times, saves {middle:,.0f}."
    )
