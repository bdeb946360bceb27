"""What directing one to four rooms a physician would need in people, and cause."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from orasp.evaluation.clashes import clashes
from orasp.evaluation.simulation import evaluate
from orasp.model.checks.plan_check import plan_problems
from orasp.model.day import Day
from orasp.model.errors import InputError, Problem
from orasp.model.limits import MAX_MINUTES
from orasp.model.plan import Plan
from orasp.model.postings import postings
from orasp.model.records import Anesthesiologist
from orasp.model.words import counted
from orasp.runtime.progress import OnProgress, ShouldStop
from orasp.solving.solver import replan, solve_unbounded
from orasp.studies.batch import Batch
from orasp.studies.finding import Finding

RATIOS = (1, 2, 3, 4)


def staffing_ratios(
    day: Day,
    plan: Plan | None = None,
    *,
    progress: OnProgress | None = None,
    stop: ShouldStop | None = None,
) -> Finding:
    """Staff one timetable at each ratio of physicians to rooms, with a made-up roster.

    The timetable has the plan's rooms and order, and the starts that are best when nobody waits
    for a physician. Each room has a nurse, or its own physician if a case needs one in person.
    """
    if not any(case.needs_anesthesia for case in day.cases):
        raise InputError([Problem("No case needs anesthesia.", "There is nothing to staff.")])
    batch = Batch(progress, stop)
    if plan is None or any(plan_problems(day, plan)):
        batch.report(0, "Planning the day as it is")
        plan = solve_unbounded(day, stop=stop).plan
    batch.report(0, "Finding the starts that ample staff would allow")
    posted = {posting.person for posting in postings(day, plan)}
    ample, staffed = _staffed(day, plan, 0)
    timetable = replan(ample, staffed, starts_only=True, stop=stop).plan

    def row(ratio: int, stop: ShouldStop | None) -> dict[str, Any]:
        return {"ratio": f"1:{ratio}", **_figures(*_staffed(day, timetable, ratio))}

    def sum_up(rows: dict[int, dict[str, Any]]) -> Finding:
        if not rows:
            return Finding(pd.DataFrame(), "No plan is ready yet.", complete=False)
        table = pd.DataFrame(rows.values())
        table.insert(
            4, "added_waiting_min", (table["waiting_min"] - rows[0]["waiting_min"]).round(1)
        )
        return Finding(table, _conclusion(day, table, posted), len(rows) == len(RATIOS))

    return sum_up(batch.run(row, RATIOS, sum_up, "ratio"))


def _staffed(day: Day, plan: Plan, ratio: int) -> tuple[Day, Plan]:
    """The day and the plan with the people that a ratio needs. At 0 nobody is directed."""
    needy = [b for b in plan.bookings if day.case_by_id[b.case_id].needs_anesthesia]
    in_person = {b.room for b in needy if day.case_by_id[b.case_id].anesthesia == "physician"}
    rooms = list(
        dict.fromkeys(b.room for b in sorted([*needy, *plan.holds], key=lambda b: b.start))
    )
    directors = _directors(day, [room for room in rooms if room not in in_person and ratio], ratio)
    staff = [_person(f"in {r}", role="nurse" if r in directors else "physician") for r in rooms]
    staff += [_person(name, max_rooms=ratio) for name in dict.fromkeys(directors.values())]
    bookings = tuple(
        replace(b, anesthesiologist=f"in {b.room}", supervisor=directors.get(b.room, ""))
        if b.anesthesiologist
        else b
        for b in plan.rows
    )
    cases = tuple(replace(case, pin_anesthesiologist="", pin_supervisor="") for case in day.cases)
    return replace(day, cases=cases, anesthesiologists=tuple(staff), posts=()), Plan.of(bookings)


def _person(name: str, **traits: Any) -> Anesthesiologist:
    hours: dict[str, Any] = {"shift_start": 0, "shift_end": MAX_MINUTES, "idle_cost": 0}
    return Anesthesiologist(anesthesiologist_id=name, **hours, **traits)


def _directors(day: Day, rooms: list[str], ratio: int) -> dict[str, str]:
    """Each zone's rooms are dealt out in order of first start, which spreads the early ones."""
    zones = defaultdict(list)
    for room in rooms:
        zones[day.room_by_id[room].zone].append(room)
    return {
        room: f"director {k % math.ceil(len(own) / ratio)} of {zone}"
        for zone, own in zones.items()
        for k, room in enumerate(own)
    }


def _figures(day: Day, plan: Plan) -> dict[str, float]:
    days, met = evaluate(day, plan), clashes(day, plan)
    firsts = {b.room: b for b in reversed(plan.bookings)}.values()
    delays = [days.cases[b.case_id].mean_start - b.start for b in firsts]
    nurses = sum(person.needs_direction for person in day.anesthesiologists)
    return {
        "physicians": len(day.anesthesiologists) - nurses,
        "nurses": nurses,
        "waiting_min": round(days.mean_waiting_min, 1),
        "late_first_cases": int(np.sum(np.array(delays) > day.options.grace_min)),
        "room_overtime_min": round(days.mean_room_overtime_min, 1),
        "clash_chance": round(met.chance, 3),
        "clashes_a_day": round(met.mean_count, 1),
    }


def _conclusion(day: Day, table: pd.DataFrame, posted: set[str]) -> str:
    rows = table.to_dict("records")
    physicians = [p for p in day.anesthesiologists if p.available and p.role == "physician"]
    away = sum(person.anesthesiologist_id in posted for person in physicians)
    physicians = [person for person in physicians if person.anesthesiologist_id not in posted]
    regular = sum(not person.on_call for person in physicians)
    needs = ", ".join(f"{row['physicians']} at {row['ratio']}" for row in rows)
    text = f"Physicians needed, beside {counted(rows[0]['nurses'], 'nurse')}: {needs}. "
    text += f"You have {regular} on duty"
    text += f" and {on_call} on call" if (on_call := len(physicians) - regular) else ""
    text += f" (not counting {away} with a post)" * bool(away)
    for most, how in ((regular, ""), (len(physicians), " with call-ins")):
        if row := next((row for row in rows if row["physicians"] <= most), None):
            return (
                f"{text}, enough for {row['ratio']}{how}. That adds "
                f"{counted(row['added_waiting_min'], 'minute')} of waiting over the whole day, and "
                f"{row['clashes_a_day']:.1f} clashes a day."
            )
    return f"{text}, too few for a nurse in every room at any of these."
