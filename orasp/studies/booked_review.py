"""The booked plan against the optimised one, and the middle way between them."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import pandas as pd

from orasp.evaluation.simulation import evaluate
from orasp.model.checks.double_bookings import double_bookings
from orasp.model.checks.flip_rooms import booked_flips, with_flips
from orasp.model.checks.plan_check import plan_problems
from orasp.model.day import Day, has_begun_cases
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
from orasp.studies.side_by_side import (
    PAID_OVERTIME,
    REAL,
    Difference,
    by_the_clock,
    changes,
    cost_sentence,
    figure,
    mean_of,
    opening_cost,
    outcome_sentences,
    rooms_used,
    side_by_side,
)
from orasp.studies.solved import Solved

BOOKED, RETIMED, OPTIMISED = "As booked", "Better start times", "Optimised"
NEGLIGIBLE = 0.005  # of the booked plan's cost
ROWS = {
    "rooms": "Rooms used (count)",
    "called_in": "People called in (count)",
    "mean_room_overtime_min": "Room overtime (min)",
    "mean_waiting_min": "Waiting (min)",
    "starts_changed": "Starts changed (count)",
    "start_change_min": "Average change of those starts (min)",
    "surgeon_moves": "Surgeons' changes of room (count)",
    "paid_cost": "Cost that is paid",
    "opening_cost": "Rooms and call-ins",
    "mean_room_overtime_cost": "Room overtime",
    "mean_anesthesiologist_overtime_cost": "Anesthesiologist overtime",
    "weights_cost": "Cost that is a weight",
    "mean_waiting_cost": "Waiting",
    "mean_late_cost": "Urgent cases past due",
    "mean_room_idle_cost": "Idle rooms",
    "mean_anesthesiologist_idle_cost": "Idle anesthesiologists",
    "surgeon_move_cost": "Surgeons' changes of room",
    "mean_surgeon_idle_cost": "Idle surgeons",
    "mean_surgeon_overtime_cost": "Surgeon overtime",
    "mean_cost": "Expected cost",
    "bad_day_cost": "Cost of a bad day",
}


@dataclass(frozen=True, eq=False)
class Review:
    """Three plans by name. Those from the booking hold for a day that allows what was booked.

    The finding's conclusion is the `outcome` and then the `costs`, which `sides` has as a table.
    """

    plans: dict[str, Solved]
    broken_rules: tuple[str, ...]
    double_bookings: tuple[str, ...]
    finding: Finding
    outcome: str
    costs: str
    sides: pd.DataFrame


def review(
    day: Day, *, progress: OnProgress | None = None, stop: ShouldStop | None = None
) -> Review:
    """Check the booked plan, complete it, improve its start times, and plan afresh.

    The fresh plan may change everything, whatever the day's `may_change` says.
    """
    if not has_booked_plan(day):
        remedy = "Give the cases a booked room and start (columns room and start)."
        raise InputError([Problem("The case list holds no booked plan.", remedy)])
    real, day = _as_it_happened(day), _from_now(day)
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
    days = {name: _simulated_days(day, solved) for name, solved in plans.items()}
    means = {name: _means(plans[name], days[name]) for name in plans}
    complete = not any(result.stopped for result in results.values())
    text, costs = _outcome(day, days), _costs(days, means, day.options.currency)
    if broken:
        text += f" The booking breaks {counted(len(broken), 'rule')} that the optimised plan keeps,"
        text += " and is charged nothing for that."
    for flip in flips:
        text += f" {flip.pattern} That is priced as waiting, until you allow them this overlap."
    finding = Finding(_table(means), f"{text} {costs}", complete)
    sides = side_by_side(real | days, OPTIMISED, BOOKED, day.options.currency, "On an average day")
    return Review(plans, broken, clashes, finding, text, costs, sides)


def cost_rows(table: pd.DataFrame) -> pd.DataFrame:
    """Those of a review's table that are costs."""
    return table[~table["Measure"].str.endswith(("(min)", "(count)"))]


def _as_it_happened(day: Day) -> dict[str, pd.DataFrame]:
    """The column of the real day, once every case has its real times."""
    if any(case.actual_start is None or case.actual_end is None for case in day.cases):
        return {}
    closes = {room.room_id: room.closes for room in day.rooms}
    cases = pd.DataFrame(
        {
            "room": case.pin_room if case.is_fixed_in_the_past else case.room,
            "start": case.actual_start,
            "end": case.actual_end,
            "is_booked": case.start is not None,
            "booked_start": case.start,
        }
        for case in day.cases
    )
    return {REAL: pd.DataFrame([by_the_clock(cases.assign(closes=cases["room"].map(closes)))])}


def _from_now(day: Day) -> Day:
    """Once a case has begun, a booked start that has passed is taken as the earliest there is."""
    if not has_begun_cases(day):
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


def _simulated_days(day: Day, solved: Solved) -> pd.DataFrame:
    """A row for each simulated day, with the measures that are set side by side."""
    days, plan = solved.evaluation(), solved.result.plan
    paid = opening_cost(day, days.fixed_cost, days.surgeon_moves)
    overtime = sum(days.costs[f"{kind}_overtime"] for kind in PAID_OVERTIME)
    return pd.DataFrame(
        {
            "rooms": rooms_used(plan),
            "called_in": len(solved.result.called_in),
            "overtime_min": days.minutes["room_overtime"],
            "staff_overtime_min": days.minutes["anesthesiologist_overtime"],
            "waiting_min": days.minutes["waiting"],
            **changes(day, plan),
            "paid_cost": paid + overtime,
            "weights_cost": days.total_cost - paid - overtime,
        }
    )


def _means(solved: Solved, days: pd.DataFrame) -> dict[str, float]:
    """The plan's means, whole as they are shown. Changes of room leave the fixed cost."""
    evaluation = solved.evaluation()
    opening = opening_cost(solved.result.day, evaluation.fixed_cost, evaluation.surgeon_moves)
    figures = evaluation.summary() | {name: mean_of(days, name) for name in days.columns}
    figures |= {"surgeon_move_cost": evaluation.fixed_cost - opening, "opening_cost": opening}
    return {name: round(value, 0) for name, value in figures.items()}


def _table(means: dict[str, dict[str, float]]) -> pd.DataFrame:
    table = pd.DataFrame(means).loc[list(ROWS)].rename(index=ROWS)
    table["Saving"] = table[BOOKED] - table[OPTIMISED]
    return table[table.any(axis=1)].rename_axis("Measure").reset_index()


def _outcome(day: Day, days: dict[str, pd.DataFrame]) -> str:
    best = days[OPTIMISED]
    text = "The optimised plan, which may change rooms, order and start times, is set against "
    text += f"the booking on an average day. {outcome_sentences(best, days[BOOKED])}"
    if changed := mean_of(best, "starts_changed"):
        starts = sum(c.start is not None and not c.is_fixed_in_the_past for c in day.cases)
        minutes = figure("start_change_min", mean_of(best, "start_change_min"))
        text += (
            f" It changes {changed:,.0f} of {counted(starts, 'booked start')}, by {minutes} "
            "minutes on average, and waiting counts from the new times."
        )
    if has_begun_cases(day):
        text += " Cases that have begun keep their real times in every plan."
    return text


def _costs(days: dict[str, pd.DataFrame], means: dict[str, dict[str, float]], sign: str) -> str:
    cost, text = means[BOOKED]["mean_cost"], cost_sentence(days[OPTIMISED], days[BOOKED], sign)
    saving, middle = (cost - means[name]["mean_cost"] for name in (OPTIMISED, RETIMED))
    text += " The optimised plan "
    if saving < -NEGLIGIBLE * cost:
        text += f"costs {money(-saving, sign)} ({-saving / max(cost, 1):.0%}) more"
    elif saving <= NEGLIGIBLE * cost:
        text += "is no cheaper on average"
    else:
        text += f"saves {money(saving, sign)} ({saving / cost:.0%})"
    text += " with the weights counted."
    if middle > NEGLIGIBLE * cost:
        paid = Difference.shown(days[RETIMED], days[BOOKED], "paid_cost").amount(sign)
        text += (
            " Keeping your rooms and order, and changing only start times, saves "
            f"{money(middle, sign)} with them, and what is paid is {paid}."
        )
    return f"{text} The ± is the noise of the simulation, and takes the estimates as right."
