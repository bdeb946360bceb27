"""What directing one to four rooms a physician would need in people, and cause."""

import math
from collections import defaultdict
from dataclasses import replace
from statistics import median_low
from typing import Any

import numpy as np
import pandas as pd

from orasp.evaluation.clashes import clashes
from orasp.evaluation.simulation import evaluate
from orasp.model.checks.plan_check import plan_problems
from orasp.model.clock import clock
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
    when = median_low(b.start for b in plan.bookings if b.anesthesiologist)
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
        return Finding(table, _conclusion(day, table, posted, when), len(rows) == len(RATIOS))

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
    # Their rooms keep them to the ratio, so that the same staffing gives the same figures.
    staff += [_person(name, max_rooms=max(RATIOS)) for name in dict.fromkeys(directors.values())]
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


def _conclusion(day: Day, table: pd.DataFrame, posted: set[str], when: int) -> str:
    """Set each ratio's needs against the people whose shifts include the time `when`."""
    rows = table.to_dict("records")
    there = [
        p for p in day.anesthesiologists if p.available and p.shift_start <= when < p.shift_end
    ]
    free = [person for person in there if person.anesthesiologist_id not in posted]
    nurses = rows[0]["nurses"]
    needs = ", ".join(f"{row['physicians']} at {row['ratio']}" for row in rows)
    text = (
        f"Physicians needed, beside {counted(nurses, 'nurse')}: {needs}. "
        f"Your physicians at {clock(when)}: {_head_count(there, 'physician', posted)}. "
        f"Your nurses: {_head_count(there, 'nurse', posted)}."
    )
    if (short := nurses - sum(person.role == "nurse" for person in free)) > 0:
        return (
            f"{text} That is {counted(short, 'nurse')} too few for any of these ratios. "
            f"Add nurses, or staff {counted(short, 'room')} with physicians or residents instead."
        )
    for people, how in (([p for p in free if not p.on_call], ""), (free, " with call-ins")):
        for ratio, row in zip(RATIOS, rows, strict=False):
            if _suffice(people, ratio, row, in_person=rows[0]["physicians"] - nurses):
                return f"{text} That is enough for {row['ratio']}{how}.{_effects(row)}"
    return f"{text} That is too few physicians who may direct these rooms, at any of the ratios."


def _head_count(people: list[Anesthesiologist], role: str, posted: set[str]) -> str:
    own = [person for person in people if person.role == role]
    free = [person for person in own if person.anesthesiologist_id not in posted]
    on_call, away = sum(person.on_call for person in free), len(own) - len(free)
    text = f"{len(free) - on_call} on duty" + f" and {on_call} on call" * bool(on_call)
    return text + f" (not counting {away} with a post)" * bool(away)


def _suffice(people: list[Anesthesiologist], ratio: int, row: dict, in_person: int) -> bool:
    """Whether there are the nurses and physicians, and enough of those may direct so many rooms."""
    limits = [person.max_rooms for person in people if person.role == "physician"]
    return (
        sum(person.role == "nurse" for person in people) >= row["nurses"]
        and len(limits) >= row["physicians"]
        and sum(limit >= ratio for limit in limits) >= row["physicians"] - in_person
    )


def _effects(row: dict) -> str:
    text = ""
    if round(waiting := row["added_waiting_min"]) > 0:
        text += (
            f" Unless starts are staggered, it adds {counted(waiting, 'minute')} of waiting over "
            "the whole day."
        )
    if round(count := row["clashes_a_day"]):
        text += (
            f" About {counted(count, 'time')} a day a physician is wanted in two rooms at once, "
            "so name a colleague who can step in."
        )
    return text
