"""What one more, or one fewer, room, anesthesiologist or unit of equipment is worth today."""

from collections import Counter, defaultdict
from concurrent.futures import Executor
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

import pandas as pd

from orasp.model.booked import within_booking
from orasp.model.day import Day
from orasp.model.errors import InputError
from orasp.model.plan import Plan
from orasp.model.records import working_hours
from orasp.model.result import Result
from orasp.model.words import counted, listed
from orasp.runtime.progress import OnProgress, ShouldStop
from orasp.solving.solver import assess, replan, solve_unbounded
from orasp.studies.batch import Batch
from orasp.studies.finding import Finding
from orasp.studies.offers import best_offer

# For each kind of resource: the day's table and its id column.
KINDS = {
    "room": ("rooms", "room_id"),
    "anesthesiologist": ("anesthesiologists", "anesthesiologist_id"),
}
NEGLIGIBLE = 0.002  # of the day's cost


class Variant(NamedTuple):
    """The day with one more or one fewer like `name`; `day` is None if it cannot be planned."""

    kind: str
    name: str
    change: int
    day: Day | None
    plan: Plan


def without(day: Day, kind: str, name: str) -> Day | None:
    table, column = KINDS[kind]
    rest: Any = tuple(record for record in getattr(day, table) if getattr(record, column) != name)
    return _changed(day, **{table: rest})


def _changed(day: Day, **tables: Any) -> Day | None:
    """None if no plan can exist, or none that keeps as much of the booking as must be kept."""
    try:
        within_booking(changed := replace(day, **tables))
    except InputError:
        return None
    return changed


def resource_worth(
    day: Day,
    plan: Plan | None = None,
    *,
    progress: OnProgress | None = None,
    stop: ShouldStop | None = None,
    executor: Executor | None = None,
) -> Finding:
    """Re-plan with one more and one fewer of each kind. `saving` is on the objective."""
    batch = Batch(progress, stop, executor)
    batch.report(0, "Planning the day as it is")
    base = solve_unbounded(day, stop=stop) if plan is None else assess(day, plan)
    finding, best = _compare(base, batch)
    if best.objective >= (1 - NEGLIGIBLE) * base.objective:
        return finding
    if not batch.stopped():
        # The day's own plan got better on the way, which would pass for a loss in every variant.
        batch.report(0, "A better plan turned up, so the figures are checked against it")
        again, _ = _compare(best, batch)
        if again.complete:
            return again
    return replace(finding, complete=False)  # its figures are still unchecked


def _compare(base: Result, batch: Batch) -> tuple[Finding, Result]:
    """Each variant re-planned from the base, and the best plan seen for the day as it is."""
    variants = [variant for kind in KINDS for variant in _variants(base.day, base.plan, kind)]
    variants += _equipment_variants(base.day, base.plan)

    def sum_up(found: dict[int, Result | None]) -> Finding:
        table = pd.DataFrame(_row(variants[k], result, base) for k, result in found.items())
        return Finding(table, _conclusion(table, base), len(found) == len(variants))

    found = batch.run(_plan, variants, sum_up)
    base = best_offer(base, [result.plan for result in found.values() if result])
    offered = {k: result and best_offer(result, [base.plan]) for k, result in found.items()}
    return sum_up(offered), base


def _plan(variant: Variant, stop: ShouldStop | None = None) -> Result | None:
    return None if variant.day is None else replan(variant.day, variant.plan, stop=stop)


def _variants(day: Day, plan: Plan, kind: str) -> list[Variant]:
    table, column = KINDS[kind]
    uses = [kind] if kind == "room" else [kind, "supervisor"]
    load = Counter(getattr(booking, use) for booking in plan.bookings for use in uses)
    pinned = {getattr(case, f"pin_{use}") for case in within_booking(day).cases for use in uses}
    unnamed: dict[str, Any] = {column: ""} | ({} if kind == "room" else {"leave_order": None})
    alike = defaultdict(list)
    for record in getattr(day, table):
        alike[replace(record, **unnamed)].append(getattr(record, column))
    variants = []
    for record, names in alike.items():
        name = min(names, key=lambda name: (name in pinned, load[name]))
        more: Any = (*getattr(day, table), replace(record, **{column: f"another like {name}"}))
        variants.append(Variant(kind, name, 1, replace(day, **{table: more}), plan))
        variants.append(Variant(kind, name, -1, without(day, kind, name), plan))
    return variants


def _equipment_variants(day: Day, plan: Plan) -> list[Variant]:
    variants = []
    for kind, change in product(day.equipment, (1, -1)):
        if any(kind.equipment_id in case.equipment for case in day.cases):
            stock = [replace(k, units=k.units + change) if k is kind else k for k in day.equipment]
            changed = _changed(day, equipment=stock)
            variants.append(Variant("equipment", kind.equipment_id, change, changed, plan))
    return variants


def _traits(day: Day, variant: Variant) -> dict[str, str]:
    if variant.kind == "equipment":
        units = next(kind.units for kind in day.equipment if kind.equipment_id == variant.name)
        return {"covers": counted(units, "unit"), "hours": "all day", "duty": ""}
    record = (day.room_by_id if variant.kind == "room" else day.anesthesiologist_by_id)[
        variant.name
    ]
    return {
        "covers": "|".join(record.specialties) or "all",
        "hours": working_hours(record),
        "duty": getattr(record, "duty", ""),
    }


def _role(day: Day, variant: Variant) -> str:
    is_person = variant.kind == "anesthesiologist"
    return day.anesthesiologist_by_id[variant.name].role if is_person else ""


def _row(variant: Variant, result: Result | None, base: Result) -> dict[str, Any]:
    return {
        "resource": variant.kind,
        "like": variant.name,
        **_traits(base.day, variant),
        **({"role": _role(base.day, variant)} if base.day.has_teams else {}),
        "change": variant.change,
        "saving": None if result is None else round(base.objective - result.objective),
    }


def _conclusion(table: pd.DataFrame, base: Result) -> str:
    if table.empty:
        return "No plan is ready yet."
    noise, saving = NEGLIGIBLE * base.objective, table["saving"].astype(float)
    more, fewer = table[(table["change"] > 0) & (saving > noise)], table["change"] < 0
    is_kit = table["resource"] == "equipment"
    names = table["like"].where(~is_kit, "one " + table["like"])
    extras = "room, anesthesiologist or equipment" if is_kit.any() else "room or anesthesiologist"
    text = f"No extra {extras} would save anything to speak of today."
    if len(more):
        best = more.sort_values("saving").iloc[-1]
        like = (
            ""
            if best["resource"] == "equipment"
            else f"{best.get('role') or best['resource']} like "
        )
        text = f"One more {like}{best['like']} would save {best['saving']:,.0f}."
    if spare := list(names[fewer & (saving >= -noise)]):
        who = spare[0] if len(spare) == 1 else f"any one of {listed(spare)}"
        text += f" You could do without {who} at next to no cost."
    if vital := list(table["like"][fewer & saving.isna()]):
        text += f" The day cannot be planned without {', '.join(vital)}."
    if base.day.options.may_change != "all":
        text += " Booked cases stay in their rooms here."
    return text
