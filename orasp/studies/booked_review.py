"""The booked plan against the optimised one, and the middle way between them."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import pandas as pd

from orasp.evaluation.simulation import evaluate
from orasp.model.checks.double_bookings import double_bookings
from orasp.model.checks.flip_rooms import booked_flips, with_flips
from orasp.model.checks.plan_check import plan_problems
from orasp.model.day import Day
from orasp.model.errors import InputError, Problem
from orasp.model.holds import with_needed_holds
from orasp.model.order import in_order, must_precede
from orasp.model.plan import Plan
from orasp.model.replanning.booked import booked_plan, has_booked_plan
from orasp.model.words import counted, money
from orasp.runtime.progress import OnProgress, ShouldStop
from orasp.solving.solver import assess, replan, solve
from orasp.studies.finding import Finding
from orasp.studies.lenient import allowing_bookings, pinned_as_booked
from orasp.studies.solved import Solved

BOOKED, RETIMED, OPTIMISED = "As booked", "Better start times", "Optimised"
PARTS = {
    "opening_cost": "Rooms and call-ins",
    "mean_waiting_cost": "Waiting",
    "mean_late_cost": "Urgent cases past due",
    "mean_room_overtime_cost": "Room overtime",
    "mean_anesthesiologist_overtime_cost": "Anesthesiologist overtime",
    "mean_room_idle_cost": "Idle rooms",
    "mean_anesthesiologist_idle_cost": "Idle anesthesiologists",
    "surgeon_move_cost": "Surgeons' changes of room",
    "mean_surgeon_idle_cost": "Idle surgeons",
    "mean_surgeon_overtime_cost": "Surgeon overtime",
}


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
    """Check the booked plan, complete it, improve its start times, and plan afresh.

    The fresh plan may change everything, whatever the day's `may_change` says.
    """
    if not has_booked_plan(day):
        remedy = "Give the cases a booked room and start (columns room and start)."
        raise InputError([Problem("The case list holds no booked plan.", remedy)])
    day = _from_now(day)
    free = day.with_options(may_change="all")
    lenient = allowing_bookings(free)
    booked = assess(lenient, _completed(lenient, progress, stop))
    retimed = replan(lenient, booked.plan, starts_only=True, progress=progress, stop=stop)
    results = {
        BOOKED: booked,
        RETIMED: min(booked, retimed, key=lambda result: result.objective),
        OPTIMISED: solve(free, progress=progress, stop=stop),
    }
    if not (broken := tuple(_broken_rules(day, booked.plan))):
        results[OPTIMISED] = min(
            results[OPTIMISED], results[RETIMED], key=lambda result: result.objective
        )
    plans = {name: Solved(result) for name, result in results.items()}
    flips = booked_flips(day)
    clashes = tuple(text for *_, text in double_bookings(with_flips(lenient, flips), booked.plan))
    days = {name: _figures(solved) for name, solved in plans.items()}
    complete = not any(result.stopped for result in results.values())
    text = _conclusion(days, day.options.currency)
    if broken:
        text += f" The booking breaks {counted(len(broken), 'rule')} that the optimised plan keeps,"
        text += " and is charged nothing for that."
    for flip in flips:
        text += f" {flip.pattern} That is priced as waiting, until you allow them this overlap."
    return Review(plans, broken, clashes, Finding(_table(days), text, complete))


def _from_now(day: Day) -> Day:
    """Once a case has begun, a booked start that has passed is taken as the earliest there is."""
    if not any(case.is_fixed_in_the_past for case in day.cases):
        return day
    cases = (
        case
        if case.start is None
        else replace(case, start=max(case.start, case.earliest_start or 0))
        for case in day.cases
    )
    return replace(day, cases=tuple(cases))


def _broken_rules(day: Day, plan: Plan) -> Iterator[str]:
    """Those of the plan as it is scored, and the booked supervisors whom it had to replace."""
    yield from (problem.message for problem in plan_problems(day, plan))
    for booking in plan.bookings:
        booked = day.case_by_id[booking.case_id].supervisor
        if booked and booking.supervisor not in ("", booked):
            yield (
                f"Case '{booking.case_id}' is booked under '{booked}', who cannot direct it, "
                f"and is scored under '{booking.supervisor}'."
            )


def _completed(day: Day, progress: OnProgress | None, stop: ShouldStop | None) -> Plan:
    """The booked plan, with whatever it leaves open chosen by the search."""
    pinned = pinned_as_booked(day).with_options(model="sp-e", method="auto", hold="none")
    found = solve(pinned, progress=progress, stop=stop).plan
    plans = [_by_start(day, found)]
    with suppress(InputError):  # it needs every case booked
        plans.append(with_needed_holds(day, booked_plan(pinned)))
    return min(plans, key=lambda plan: evaluate(day, plan).mean_cost)


def _by_start(day: Day, plan: Plan) -> Plan:
    """In order of start, as far as the order rules allow."""
    bookings = sorted(plan.bookings, key=lambda booking: booking.start)
    pairs = must_precede([day.case_by_id[b.case_id] for b in bookings], [b.room for b in bookings])
    return plan.with_bookings(bookings[k] for k in in_order(range(len(bookings)), pairs))


def _figures(solved: Solved) -> dict[str, float]:
    """The plan's means, whole as they are shown. Changes of room leave the fixed cost."""
    figures = solved.evaluation().summary()
    moving = figures["surgeon_moves"] * solved.result.day.options.surgeon_move_cost
    figures |= {"surgeon_move_cost": moving, "opening_cost": figures["fixed_cost"] - moving}
    return {name: round(value, 0) for name, value in figures.items()}


def _table(days: dict[str, dict[str, float]]) -> pd.DataFrame:
    rows = {"mean_cost": "Expected cost", **PARTS, "bad_day_cost": "Cost of a bad day"}
    rows |= {"mean_waiting_min": "Waiting (min)", "mean_room_overtime_min": "Room overtime (min)"}
    rows |= {"surgeon_moves": "Surgeons' changes of room (count)"}
    table = pd.DataFrame(days).loc[list(rows)].rename(index=rows)
    table["Saving"] = table[BOOKED] - table[OPTIMISED]
    return table[table.any(axis=1)].rename_axis("Measure").reset_index()


def _conclusion(days: dict[str, dict[str, float]], sign: str) -> str:
    booked, best = days[BOOKED], days[OPTIMISED]
    cost, saving = booked["mean_cost"], booked["mean_cost"] - best["mean_cost"]
    if saving <= 0.005 * cost:
        text = f"The booked plan costs {money(cost, sign)}"
        return f"{text}, and the optimised one is no cheaper on average."
    parts = sorted(
        ((booked[key] - best[key], name.lower()) for key, name in PARTS.items()), reverse=True
    )
    least = 0.02 * saving  # smaller parts are left to the table
    gains = [f"{money(amount, sign)} on {name}" for amount, name in parts if amount >= least]
    losses = [
        f"{money(-amount, sign)} more on {name}" for amount, name in parts[::-1] if amount < -least
    ]
    text = (
        f"The optimised plan saves {money(saving, sign)} ({saving / cost:.0%}): {', '.join(gains)}"
    )
    text += f", while it spends {', '.join(losses)}." if losses else "."
    middle = max(cost - days[RETIMED]["mean_cost"], 0)
    text += " Keeping your rooms and order, and changing only start times,"
    return f"{text} saves {money(middle, sign)}."
