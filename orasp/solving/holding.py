"""Plan a day that expects urgent cases: try a few amounts to hold, and simulate each."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from orasp.durations.events import draw_events
from orasp.durations.sampling import PLANNING, draw
from orasp.evaluation.replay import replay
from orasp.evaluation.risk import cvar
from orasp.model.arrays.instance import Instance
from orasp.model.day import Day
from orasp.model.errors import InputError
from orasp.model.holds import whole_rooms
from orasp.model.options import MODELS
from orasp.model.plan import Plan, open_rooms
from orasp.model.result import Reserve
from orasp.runtime.progress import Progress, Watch
from orasp.solving.models import model_of
from orasp.solving.models.estimates import LONG
from orasp.solving.post_assignment import with_posts_given
from orasp.solving.reserves import (
    Amount,
    amount_in,
    amounts,
    as_cases,
    as_holds,
    needs_holds,
    with_stand_ins,
)
from orasp.solving.search.search import WarmStart

CHOOSING_DAYS = 6_000
MAX_CELLS = 400_000  # cases times days
FIRST_SHARE = 0.4  # of the progress, for the plan that holds nothing


class Trial(NamedTuple):
    """A plan, its value by the model's measure of simulated days, and its figures."""

    plan: Plan
    value: float
    reserve: Reserve


def without_bound(day: Day) -> str:
    """What the day has that the bounds do not know, if anything."""
    if needs_holds(day):
        return "urgent cases or cancellations"
    if any(hours.overlap_min for hours in day.surgeon_by_id.values()):
        return "flip rooms"
    return "posts" if day.post_by_id else ""


def search_with_holds(
    instance: Instance, watch: Watch, warm: WarmStart | None = None
) -> tuple[Plan, tuple[Reserve, ...]]:
    """The plan, and the choices that were compared. Small changes keep what a plan holds."""
    day = instance.day
    if day.post_by_id:
        beside, posts = with_posts_given(day, warm.plan if warm else None)
        plan, reserves = search_with_holds(model_of(beside).instance(beside), watch, warm)
        return replace(plan, posts=posts), reserves
    if not needs_holds(day):
        own = warm and warm._replace(plan=Plan(warm.plan.bookings))
        return model_of(day).search(instance, watch, own), ()
    kept = amount_in(day, warm.plan) if warm else Amount()
    others = amounts(day) if day.options.model in MODELS else []
    if not others or (warm and warm.scope != "anything"):
        with suppress(InputError):
            return _planned(day, kept, watch, warm), ()
        return _planned(day, Amount(), watch, warm), ()
    first = _planned(day, Amount(), _share(watch, 0, FIRST_SHARE), warm)
    trials, step = [_tried(instance, first, "none")], (1 - FIRST_SHARE) / len(others)
    for number, amount in enumerate(others):
        if watch.over():
            break
        part = _share(watch, FIRST_SHARE + number * step, step)
        with suppress(InputError):  # no room is open late enough, or has the staff
            plan = _planned(day, amount, part, warm or WarmStart(first))
            trials.append(_tried(instance, plan, amount_in(day, plan).hold))
    return _chosen(day, trials)


def _planned(day: Day, amount: Amount, watch: Watch, warm: WarmStart | None) -> Plan:
    reserved = with_stand_ins(day, amount)
    if warm:
        warm = warm._replace(plan=as_cases(reserved, warm.plan, whole_rooms(day, warm.plan)))
    model = model_of(reserved)
    return as_holds(day, model.search(model.instance(reserved), watch, warm))


def _share(watch: Watch, done: float, share: float) -> Watch:
    """A watch for a part of the run. Only the first part's drafts are shown, less stand-ins."""

    def report(step: Progress) -> None:
        message = "Trying what to hold for urgent cases" if done else step.message
        draft = Plan(Plan.of(step.plan.bookings).bookings) if step.plan and not done else None
        watch.report(Progress(done + share * step.fraction, message, plan=draft))

    return Watch(progress=report if watch.is_heard else None, stop=watch.over)


def _tried(instance: Instance, plan: Plan, hold: str) -> Trial:
    day, layout = instance.day, instance.layout(plan)
    count = min(CHOOSING_DAYS, max(MAX_CELLS // instance.num_cases, CHOOSING_DAYS // 6))
    settings = [day.options.setting] + [LONG] * (day.options.family == "dro")
    usual, *doubted = (
        replay(
            instance,
            layout,
            draw(day, name, count, PLANNING),
            draw_events(day, name, count, PLANNING),
        )
        for name in settings
    )
    fixed, urgent = instance.fixed_cost(layout), usual.urgent
    assert urgent is not None
    reserve = Reserve(
        hold=hold,
        held=tuple(dict.fromkeys(row.room for row in plan.holds)),
        rooms=len(open_rooms(day, plan)),
        urgent_waiting_min=float(np.sum(urgent.start - urgent.called)) / count,
        late_min=float(urgent.late.sum()) / count,
        room_overtime_min=float(usual.usage["room"].overtime.sum()) / count,
        mean_cost=fixed + float(usual.operating_cost.mean()),
    )
    value = max(cvar(days.operating_cost, day.options.tail_level) for days in (usual, *doubted))
    return Trial(plan, fixed + value, reserve)


def _chosen(day: Day, trials: list[Trial]) -> tuple[Plan, tuple[Reserve, ...]]:
    """The best plan of the kind that was asked for, if there is one, and the best of each kind."""
    best: dict[str, Trial] = {}
    for trial in trials:
        rival = best.get(trial.reserve.hold)
        best[trial.reserve.hold] = rival if rival and rival.value <= trial.value else trial
    chosen = best.get(day.options.hold) or min(best.values(), key=lambda trial: trial.value)
    return chosen.plan, tuple(replace(t.reserve, is_chosen=t is chosen) for t in best.values())


def ignores_unplanned(day: Day) -> bool:
    """Whether the model's objective leaves out the urgent cases and cancellations of this day."""
    family = day.options.family
    is_sampled = family == "sp" or (family == "dro" and day.ambiguity != "range")
    return day.expects_unplanned and not is_sampled


def what_is_left_out(day: Day) -> list[str]:
    """What a model or method does with what it cannot state."""
    options, notes = day.options, []
    if day.expected_urgent and (options.method == "milp" or options.model not in MODELS):
        name = "method milp" if options.method == "milp" else f"model {options.model}"
        notes.append(
            f"The {name} plans without urgent cases, and holds only the department's rooms."
        )
    if ignores_unplanned(day):
        chosen = " What to hold was chosen on simulated days." * (options.family == "dro")
        notes.append(
            "This model's objective leaves out urgent cases and cancellations; the simulated "
            f"figures have them.{chosen * bool(day.expected_urgent and options.method != 'milp')}"
        )
    if any(case.start_by is not None for case in day.cases):
        if options.method == "milp":
            notes.append("The method milp plans without start_by. Lateness is priced afterwards.")
        elif options.family in ("ro", "ldr"):
            notes.append("This model's objective leaves out lateness past start_by.")
    if (reason := without_bound(day)) and options.method != "auto":
        notes.append(f"No lower bound is known for a day with {reason}.")
    return notes
