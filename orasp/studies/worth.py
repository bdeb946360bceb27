"""What one more, or one fewer, room, anesthesiologist or unit of equipment is worth today."""

from collections import Counter
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import pandas as pd

from orasp.model.alike import interchangeable
from orasp.model.day import Day
from orasp.model.errors import InputError
from orasp.model.plan import Plan
from orasp.model.postings import postings
from orasp.model.records import working_hours
from orasp.model.replanning.may_change import within_booking
from orasp.model.result import Result
from orasp.model.words import counted, listed, money
from orasp.runtime.progress import OnProgress, ShouldStop
from orasp.solving.post_assignment import with_posts_given
from orasp.solving.solver import assess, replan, solve_unbounded
from orasp.studies.batch import Batch, can_pair
from orasp.studies.finding import Finding
from orasp.studies.measures import AVERAGE, SEARCH_NOISE, objective_name, unplanned_note
from orasp.studies.offers import best_offer, can_replace, fills_fewer
from orasp.studies.spares import carried_over

# For each kind of resource: the day's table and its id column.
KINDS = {
    "room": ("rooms", "room_id"),
    "anesthesiologist": ("anesthesiologists", "anesthesiologist_id"),
}
NEGLIGIBLE = 0.002  # of the day's cost
MIN_TOGETHER = 3  # so many additions of a kind are first tried all at once


class Variant(NamedTuple):
    """The day with one more or one fewer like `name`; `day` is None if it cannot be planned.

    It is `plain` if the plan stays the best: a spare goes, or one comes that nobody needs.
    """

    kind: str
    name: str
    change: int
    day: Day | None
    plain: bool = False


def without(day: Day, kind: str, name: str) -> Day | None:
    table, column = KINDS[kind]
    if kind == "anesthesiologist" and name in day.rostered_posts.values():
        day = _with_listed_posts(day)
    rest: Any = tuple(record for record in getattr(day, table) if getattr(record, column) != name)
    return _changed(day, **{table: rest})


def _with_listed_posts(day: Day) -> Day:
    """The roster's posts in the table, so that a post stays when its person goes."""
    own = {name: post for post, name in day.rostered_posts.items()}
    roles = {own[name]: day.anesthesiologist_by_id[name].role for name in own}
    posts = (replace(p, role=p.role or roles.get(k, "")) for k, p in day.post_by_id.items())
    people = (replace(p, post=own.get(p.anesthesiologist_id, "")) for p in day.anesthesiologists)
    return replace(day, posts=tuple(posts), anesthesiologists=tuple(people))


def _changed(day: Day, **tables: Any) -> Day | None:
    """None if no plan can exist, or none that keeps as much of the booking as must be kept."""
    try:
        changed = replace(day, **tables)
        with_posts_given(within_booking(changed), None)
    except InputError:
        return None
    return changed


@dataclass(frozen=True, eq=False)
class Worth(Finding):
    """A saving of `noise` or less is none to speak of."""

    noise: float = 0.0


def resource_worth(
    day: Day,
    plan: Plan | None = None,
    *,
    progress: OnProgress | None = None,
    stop: ShouldStop | None = None,
    executor: Executor | None = None,
) -> Finding:
    """Re-plan with one more and one fewer of each kind. `saving` is on the objective."""
    batch = Batch(progress, stop, executor, can_pair(day))
    batch.report(0, "Planning the day as it is")
    base = solve_unbounded(day, stop=stop) if plan is None else assess(day, plan)
    finding, best = _compare(base, batch)
    if best.objective >= (1 - SEARCH_NOISE) * base.objective:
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
    variants, seen = _screened(variants, base, batch)
    variants += _equipment_variants(base.day)

    def sum_up(found: dict[int, Result | None]) -> Finding:
        table = pd.DataFrame(_row(variants[k], result, base) for k, result in found.items())
        noise = NEGLIGIBLE * base.objective
        text = _conclusion(table, base.day, noise)
        return Worth(table, text, len(found) == len(variants), noise=noise)

    found = batch.run(partial(_plan, base), variants, sum_up)
    base = best_offer(base, [result.plan for result in (*seen, *found.values()) if result])
    pool = [base, *(r for k, r in found.items() if r and variants[k].kind in KINDS)]
    offered = {k: result and _offered(variants[k], result, pool) for k, result in found.items()}
    return sum_up(offered), base


def _plan(base: Result, variant: Variant, stop: ShouldStop | None = None) -> Result | None:
    if variant.day is None:
        return None
    if variant.plain:
        return carried_over(base, variant.day)
    result = replan(variant.day, base.plan, stop=stop)
    return None if fills_fewer(result.day, result.plan, base) else result


def _offered(variant: Variant, own: Result, pool: list[Result]) -> Result:
    """The best of a variant's own plan, the day's (first in the pool), and others that fit it."""
    if variant.kind == "equipment":
        return best_offer(own, [pool[0].plan])
    rivals = [pool[0], *(other for other in pool[1:] if other.objective < own.objective)]
    offers = (carried_over(other, own.day) for other in rivals if can_replace(own, other.plan))
    return min([own, *offers], key=lambda result: result.objective)


def _screened(
    variants: list[Variant], base: Result, batch: Batch
) -> tuple[list[Variant], list[Result]]:
    """If one more of every kind of room saves nothing, no single one does; so too with people.

    Return the variants with those marked plain, and the results of the trials.
    """
    trials = [trial for kind in KINDS if (trial := _all_added(variants, base.day, kind))]
    if not trials:
        return variants, []
    batch.report(0, "Trying one more of everything")
    found = replace(batch, progress=None).run(partial(_plan, base), trials, len)
    seen = {trials[k].kind: result for k, result in found.items() if result}
    useless = {kind for kind, result in seen.items() if not _extras_pay(result, base)}
    marked = [v._replace(plain=True) if v.change > 0 and v.kind in useless else v for v in variants]
    return marked, list(seen.values())


def _all_added(variants: list[Variant], day: Day, kind: str) -> Variant | None:
    table = KINDS[kind][0]
    extras = [
        getattr(variant.day, table)[-1]
        for variant in variants
        if variant.kind == kind and variant.change > 0 and not variant.plain
    ]
    if len(extras) < MIN_TOGETHER:
        return None
    return Variant(kind, "", len(extras), _changed(day, **{table: (*getattr(day, table), *extras)}))


def _extras_pay(trial: Result, base: Result) -> bool:
    return trial.objective < carried_over(base, trial.day).objective - NEGLIGIBLE * base.objective


def _variants(day: Day, plan: Plan, kind: str) -> list[Variant]:
    table, column = KINDS[kind]
    uses = [kind] if kind == "room" else [kind, "supervisor"]
    load = Counter(getattr(booking, use) for booking in plan.rows for use in uses)
    load.update(posting.person for posting in postings(day, plan) if kind != "room")
    pinned = {getattr(case, f"pin_{use}") for case in within_booking(day).cases for use in uses}
    records, variants = getattr(day, table), []
    for same in interchangeable(records, (record.specialties for record in records)):
        names = [getattr(records[k], column) for k in same]
        name = min(names, key=lambda name: (name in pinned, load[name]))
        unlisted = {} if kind == "room" else {"leave_order": None, "post": ""}
        more: Any = (
            *records,
            replace(records[same[0]], **{column: f"another like {name}"}, **unlisted),
        )
        spare = not load[name]
        variants.append(Variant(kind, name, 1, replace(day, **{table: more}), spare))
        variants.append(Variant(kind, name, -1, without(day, kind, name), spare))
    return variants


def _equipment_variants(day: Day) -> list[Variant]:
    variants = []
    for kind, change in product(day.equipment, (1, -1)):
        if any(kind.equipment_id in case.equipment for case in day.cases):
            stock = [replace(k, units=k.units + change) if k is kind else k for k in day.equipment]
            changed = _changed(day, equipment=stock)
            variants.append(Variant("equipment", kind.equipment_id, change, changed))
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


def _conclusion(table: pd.DataFrame, day: Day, noise: float) -> str:
    if table.empty:
        return "No plan is ready yet."
    saving = table["saving"].astype(float)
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
        amount = money(best["saving"], day.options.currency)
        text = f"One more {like}{best['like']} would save {amount}."
        text += " Its price is not counted." * (best["resource"] == "equipment")
        text += " Regular salaries are not counted." * (best["resource"] == "anesthesiologist")
    if spare := list(names[fewer & (saving >= -noise)]):
        who = spare[0] if len(spare) == 1 else f"any one of {listed(spare)}"
        text += f" You could do without {who} at next to no cost."
    if vital := list(table["like"][fewer & saving.isna()]):
        text += f" The day cannot be planned without {', '.join(vital)}."
    if (measure := objective_name(day.options.model)) != AVERAGE:
        text += f" Savings are in {measure}.{unplanned_note([day])}"
    if day.options.may_change != "all":
        text += " Booked cases stay in their rooms here."
    return text
