"""The few figures by which studies compare plans."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

from orasp.evaluation.simulation import evaluate
from orasp.model.day import Day
from orasp.model.lists import surgeon_lists
from orasp.model.plan import Plan
from orasp.model.result import Result
from orasp.model.words import listed
from orasp.solving.holding import ignores_unplanned

MODEL_NAMES = {"sp-e": "SP-E", "sp-cvar": "SP-CVaR", "dro-e": "DRO-E", "dro-cvar": "DRO-CVaR"}
BASELINE_NAMES = {
    "mean": "Averages",
    "sequential": "Rooms first",
    "ro": "RO",
    "ro-rath": "RO (Rath)",
    "ldr-e": "LDR-E",
    "ldr-cvar": "LDR-CVaR",
}
NAMES = MODEL_NAMES | BASELINE_NAMES
SEARCH_NOISE = 0.005  # of the day's cost, by which two searches of one day often differ
AVERAGE = "the average cost"
OBJECTIVES = {
    "sp-e": AVERAGE,
    "sequential": AVERAGE,
    "sp-cvar": "the cost of a bad day",
    "dro-e": "the promised average cost",
    "dro-cvar": "the promised cost of a bad day",
}


def objective_name(model: str) -> str:
    """What a model minimises."""
    return OBJECTIVES.get(model, "the cost by the model's own measure")


def unplanned_note(days: Iterable[Day]) -> str:
    """A sentence to append, if the model of any of these days cannot price what is unplanned."""
    names = list(dict.fromkeys(NAMES[day.options.model] for day in days if ignores_unplanned(day)))
    if not names:
        return ""
    return f" The cost promised by {listed(names)} leaves out urgent cases and cancellations."


def measures(result: Result) -> dict[str, float]:
    """A plan's objective and what it is like, on the simulated days that all plans meet."""
    days = evaluate(result.day, result.plan)
    return {
        "objective": round(result.objective, 2),
        "expected_cost": round(days.mean_cost, 2),
        "rooms_open": len(result.open_rooms),
        "called_in": len(result.called_in),
        "waiting_min": round(days.mean_waiting_min, 1),
        "room_overtime_min": round(days.mean_room_overtime_min, 1),
        "surgeon_moves": days.surgeon_moves,
        "surgeon_idle_min": round(float(days.minutes["surgeon_idle"].mean()), 1),
        "surgeon_overtime_min": round(float(days.minutes["surgeon_overtime"].mean()), 1),
    }


def moves(day: Day, plan: Plan) -> int:
    """How often a surgeon's next case is in another room."""
    return sum(own.moves for own in surgeon_lists(day, plan).values())


def allowances(day: Day, plan: Plan) -> dict[str, list[int]]:
    """For each room, the minutes from each planned start to the next, or to closing."""
    starts = defaultdict(list)
    for booking in plan.bookings:
        starts[booking.room].append(booking.start)
    return {
        room.room_id: [b - a for a, b in pairwise([*starts[room.room_id], room.closes])]
        for room in day.rooms
        if room.room_id in starts
    }
