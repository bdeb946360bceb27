"""Out-of-sample simulation of a plan."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from orasp.durations.events import draw_events
from orasp.durations.sampling import draw, setting_notes
from orasp.evaluation.replay import Replay, replay
from orasp.evaluation.risk import cvar
from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance, Layout
from orasp.model.checks.plan_check import plan_problems
from orasp.model.day import Day
from orasp.model.errors import Problem, refuse
from orasp.model.plan import Plan

SIMULATED_DAYS = 10_000
LATE_PERCENTILE = 90


@dataclass(frozen=True)
class CaseOutlook:
    """When a case will really run. `late_end` is passed on one day in ten."""

    mean_start: float
    mean_end: float
    late_end: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Evaluation:
    """A plan's outcome on simulated days. Each array has one entry a day, summed over the day.

    `costs` splits the operating cost and `minutes` the time behind it. Both have the keys
    `waiting`, and `KIND_overtime` and `KIND_idle` for `room`, `anesthesiologist` and `surgeon`.
    The cost of the `surgeon_moves` is part of the `fixed_cost`. A day with urgent cases or a
    `start_by` also has `late` in both, and the minutes of `urgent_waiting` from call to start.
    """

    setting: str
    gamma: float
    fixed_cost: float
    costs: dict[str, Floats]
    minutes: dict[str, Floats]
    cases: dict[str, CaseOutlook]
    notes: tuple[str, ...] = ()
    surgeon_moves: int = 0
    mean_urgent_cases: float = 0

    @property
    def operating_cost(self) -> Floats:
        return np.sum(list(self.costs.values()), axis=0)

    @property
    def total_cost(self) -> Floats:
        return self.fixed_cost + self.operating_cost

    @property
    def mean_cost(self) -> float:
        return float(self.total_cost.mean())

    @property
    def mean_operating_cost(self) -> float:
        return float(self.operating_cost.mean())

    @property
    def mean_waiting_min(self) -> float:
        return float(self.minutes["waiting"].mean())

    @property
    def mean_room_overtime_min(self) -> float:
        return float(self.minutes["room_overtime"].mean())

    @property
    def bad_day_cost(self) -> float:
        """The mean total cost of the worst `1 - gamma` of days (the CVaR)."""
        return cvar(self.total_cost, self.gamma)

    def disappointment(self, promised: float) -> Floats:
        """By what fraction each day's cost exceeds a promised cost, such as the objective."""
        return np.maximum(self.total_cost - promised, 0) / max(promised, 1e-9)

    def summary(self) -> dict[str, float]:
        """The means and the bad day's cost, under the names that `--json` uses."""
        return {
            "mean_cost": self.mean_cost,
            "mean_operating_cost": self.mean_operating_cost,
            "fixed_cost": self.fixed_cost,
            "bad_day_cost": self.bad_day_cost,
            "surgeon_moves": self.surgeon_moves,
            "mean_urgent_cases": self.mean_urgent_cases,
            "mean_urgent_waiting_min": 0.0,
            "mean_late_cost": 0.0,
            **{f"mean_{part}_cost": float(cost.mean()) for part, cost in self.costs.items()},
            **{f"mean_{part}_min": float(time.mean()) for part, time in self.minutes.items()},
        }


def evaluate(day: Day, plan: Plan, setting: str | None = None, **options: Any) -> Evaluation:
    """Simulate a plan on 10,000 days that no solver has seen.

    `setting` names the distribution of durations; by default, the one that planning assumes.
    Keyword arguments override the day's options. With one seed, all plans meet the same days.
    Raises `InputError` if the plan breaks a rule.
    """
    day = day.with_options(**options)
    refuse(plan_problems(day, plan))
    return simulate(day, plan, setting)


def simulate(day: Day, plan: Plan, setting: str | None = None) -> Evaluation:
    """As `evaluate`, for a plan that books each case once but may break other rules."""
    setting = setting or day.options.setting
    if setting == "history" != day.options.durations and not any(c.samples for c in day.cases):
        refuse([Problem("There is no case log to resample.", "Give one (--history).")])
    instance = Instance.of(day)
    layout = instance.layout(plan)
    days = simulated_days(instance, layout, setting)
    costs, minutes = {"waiting": days.waiting_cost}, {"waiting": days.waiting.sum(axis=0)}
    for kind in ("room", "anesthesiologist", "surgeon"):
        usage = days.usage[kind]
        costs |= {f"{kind}_overtime": usage.overtime_cost, f"{kind}_idle": usage.idle_cost}
        minutes[f"{kind}_overtime"] = usage.overtime.sum(axis=0)
        minutes[f"{kind}_idle"] = usage.idle.sum(axis=0)
    urgent = days.urgent if day.expected_urgent else None
    if urgent or any(case.start_by is not None for case in day.cases):
        costs["late"] = days.late_cost
        minutes |= _urgent_minutes(day, days)
    outlooks = (_outlook(days, row) for row in range(len(day.cases)))
    return Evaluation(
        setting=setting,
        gamma=day.options.gamma,
        fixed_cost=instance.fixed_cost(layout),
        costs=costs,
        minutes=minutes,
        cases=dict(zip(day.case_by_id, outlooks, strict=True)) | _ended(day),
        notes=setting_notes(day, setting),
        surgeon_moves=int(instance.moves(layout)[instance.spans["surgeon"]].sum()),
        mean_urgent_cases=len(urgent.day) / SIMULATED_DAYS if urgent else 0,
    )


def simulated_days(instance: Instance, layout: Layout, setting: str | None = None) -> Replay:
    """The days that every plan of this day meets, with their urgent cases and cancellations."""
    day, setting = instance.day, setting or instance.day.options.setting
    events = draw_events(day, setting, SIMULATED_DAYS)
    return replay(instance, layout, draw(day, setting, SIMULATED_DAYS), events)


def _urgent_minutes(day: Day, days: Replay) -> dict[str, Floats]:
    due = np.array([np.inf if case.start_by is None else case.start_by for case in day.cases])
    late = np.maximum(days.start - due[:, None], 0)
    late = (late if days.cancelled is None else late * ~days.cancelled).sum(axis=0)
    if not (urgent := days.urgent):
        return {"late": late}
    waiting = urgent.by_day(urgent.start - urgent.called, len(late))
    return {"late": late + urgent.by_day(urgent.late, len(late)), "urgent_waiting": waiting}


def _outlook(days: Replay, row: int) -> CaseOutlook:
    """On the days on which the case goes ahead."""
    done = (
        slice(None) if days.cancelled is None or days.cancelled[row].all() else ~days.cancelled[row]
    )
    start, end = days.start[row, done], days.end[row, done]
    return CaseOutlook(start.mean(), end.mean(), np.percentile(end, LATE_PERCENTILE))


def _ended(day: Day) -> dict[str, CaseOutlook]:
    """The real times of the cases that have ended, which no simulation overrules."""
    return {
        case.case_id: CaseOutlook(case.actual_start or 0, case.actual_end, case.actual_end)
        for case in day.cases
        if case.real_min and case.actual_end
    }
