"""Plan past days afresh, and replay them with the durations that occurred."""

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cache, lru_cache
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from orasp.durations.fitting import Fit
from orasp.durations.history import History
from orasp.durations.unplanned import Call, real_events, urgent_within
from orasp.evaluation.replay import replay, total_costs
from orasp.evaluation.simulation import evaluate
from orasp.files.days.unplanned import with_unplanned
from orasp.model.arrays.instance import Instance
from orasp.model.day import Day
from orasp.model.errors import InputError, Problem
from orasp.model.options import Options
from orasp.model.plan import Plan
from orasp.model.proposals import propose_rooms, propose_staff
from orasp.model.records import Case
from orasp.model.replanning.booked import booked_plan
from orasp.model.result import Result
from orasp.model.words import counted
from orasp.runtime.progress import OnProgress, ShouldStop
from orasp.solving.solver import solve_unbounded
from orasp.studies import backtest_summary as summary
from orasp.studies.batch import Batch
from orasp.studies.finding import Finding
from orasp.studies.measures import moves
from orasp.studies.side_by_side import (
    PAID_OVERTIME,
    by_the_clock,
    changes,
    opening_cost,
    rooms_used,
)
from orasp.studies.track_record import MODELS, RANGE, share_in_range, track_record

MIN_PAST_CASES = 30
MAX_DAYS = 5_000
DAILY_FIT_ROWS = 50_000  # a longer log is fitted once a week
USUAL_OPTIONS: dict[str, Any] = {"durations": "history", "unplanned": "log"}
ASSUMPTIONS = (
    "Each day is planned from earlier days only, and replayed with the durations that occurred.",
    "Rooms are those booked that day, for the specialties booked in them. Where the log has none, "
    "each specialty gets enough rooms to be at most 80% full.",
    "Rooms are open for eight hours from the first booked start (08:00 without one), or until the "
    "last. Overtime counts from then, for what really happened too.",
    "Turnover is the log's median, or else 25 minutes.",
    "The roster is assumed: one regular anesthesiologist a room, covering every specialty.",
    "Surgeons' idle time and changes of room count only where the log names the surgeons. Their "
    "hours, equipment and the order of their lists are not known.",
    "Every plan, the booked one too, is replayed under the same rules and costs. No case starts "
    "before its planned time.",
    "Cancelled cases are planned, and then take no time. Urgent cases are called at the earlier of "
    "their booked and real start, and may use any room. Those outside the rooms' hours, or without "
    "a time, are left out.",
)


class _PastDay(NamedTuple):
    date: date
    day: Day
    actual: tuple[float, ...]  # 0 for a cancelled case
    calls: tuple[Call, ...]
    real: dict[str, float]
    all_models: bool


@dataclass(frozen=True, eq=False)
class Backtest(Finding):
    """The conclusion begins with the `outcome` and the `costs`, which `sides` has as a table."""

    outcome: str = field(kw_only=True)
    costs: str = field(kw_only=True)
    sides: pd.DataFrame = field(kw_only=True)


def backtest(
    history: History,
    first: date | None = None,
    last: date | None = None,
    options: Options | None = None,
    all_models: bool = False,
    *,
    progress: OnProgress | None = None,
    stop: ShouldStop | None = None,
    executor: Executor | None = None,
) -> Finding:
    """One row a day from `first` to `last`; by default the last quarter of the log's days.

    `details` holds the mean saving against each rival, with its 95% confidence interval. That is
    in the model's whole cost, of which each row's `paid_cost` is money and `weights_cost` is not.
    With `all_models`, each row has every model's real cost and promise too.
    The urgent cases and cancellations of each day are replayed. Plans and forecasts expect them as
    the earlier days had them if the option `unplanned` is `log`, as it is without `options`.
    """
    batch, options = Batch(progress, stop, executor), options or Options(**USUAL_OPTIONS)
    fit_before = lru_cache(1)(lambda day: _fit(history.before(day)))
    dates, tasks, skipped = _dates(history, first, last), [], 0
    for day in (day for day in dates if not batch.stopped()):
        batch.report(0, f"Learning from the days before {day}")
        weekly = len(history.cases) > DAILY_FIT_ROWS
        try:
            fit, turnovers = fit_before(day - weekly * timedelta(day.weekday()))
            tasks.append(
                _PastDay(day, *_planned(history, day, fit, turnovers, options), all_models)
            )
        except InputError as error:
            skipped, reason = skipped + 1, error
    if skipped and not tasks:
        raise reason

    def sum_up(found: dict[int, dict[str, Any]]) -> Finding:
        table = pd.DataFrame(found.values())
        text = summary.outcome(table, options.may_change)
        if skipped:
            text += f" This leaves out {counted(skipped, 'day')}, the last because: "
            text += reason.problems[0].message
        costs = summary.costs(table, options.currency)
        return Backtest(
            table,
            text if table.empty else f"{text} {costs} {track_record(table)}",
            len(found) + skipped == len(dates),
            summary.savings(table),
            outcome=text,
            costs=costs,
            sides=summary.sides(table, options.currency),
        )

    return sum_up(batch.run(_replay_day, tasks, sum_up, "day"))


def _dates(history: History, first: date | None, last: date | None) -> list[date]:
    booked = history.rows[history.rows["teaches"] & (history.rows["urgent"] != 1)]
    known = History(booked).dates()
    if history.date_doubt or len(known) < 2:
        message = history.date_doubt or "The log has fewer than two dates. Match its date column."
        raise InputError([Problem(message, "A back-test needs the order of the days.")])
    first = first or known[len(known) * 3 // 4]
    dates = [day for day in known if first <= day <= (last or known[-1])]
    if not 0 < len(dates) <= MAX_DAYS:
        remedy = f"Choose 1 to {MAX_DAYS:,} days between {known[0]} and {known[-1]}."
        raise InputError([Problem(f"The range holds {len(dates):,} days of the log.", remedy)])
    return dates


def _fit(past: History) -> tuple[Fit, Mapping[str, float]]:
    if len(past.cases) < MIN_PAST_CASES:
        message = f"Fewer than {MIN_PAST_CASES} cases come before it."
        raise InputError([Problem(message, "Begin the back-test later.")])
    return Fit(past), past.turnovers()


def _planned(
    history: History, day: date, fit: Fit, turnovers: Mapping[str, float], options: Options
) -> tuple[Day, tuple[float, ...], tuple[Call, ...], dict[str, float]]:
    """The day as it was known beforehand, and then what occurred, as in `_PastDay`."""
    logged = history.rows[history.rows["date"] == pd.Timestamp(day)]
    rows = logged[(logged["urgent"] != 1) & (logged["specialty"] != "")]
    is_booked = (rows["room"] != "") & rows["booked_start"].notna()
    if is_booked[rows["teaches"]].all():  # a cancelled case that has no place was off the list
        rows = rows[is_booked]
    cases = tuple(_case(k, row, fit) for k, row in enumerate(rows.to_dict("records"), start=1))
    rooms = propose_rooms(cases, turnovers)
    staff = propose_staff(cases, rooms)
    planned = Day(
        cases=cases,
        rooms=rooms,
        anesthesiologists=staff,
        options=options,
        date=day,
        assumed=("rooms", "anesthesiologists"),
    )
    urgent = urgent_within(logged, (rooms[0].opens, rooms[0].closes)).dropna(subset="called")
    calls = tuple(map(Call._make, urgent[["called", "actual_min", "within_min"]].to_numpy()))
    real = _as_logged(rows[rows["teaches"]], urgent, rooms[0].closes)
    return with_unplanned(planned, fit), tuple(rows["actual_min"]), calls, real


def _as_logged(booked: pd.DataFrame, urgent: pd.DataFrame, closes: int) -> dict[str, float]:
    done = pd.concat([booked.assign(is_booked=True), urgent.assign(is_booked=False)])
    start = done["actual_start"]
    real = by_the_clock(done.assign(start=start, end=start + done["actual_min"], closes=closes))
    return {f"real_{name}": value for name, value in real.items()}


def _case(number: int, row: dict, fit: Fit) -> Case:
    """Only what was known before the day."""
    booked, start = (None if pd.isna(row[n]) else row[n] for n in ("booked_min", "booked_start"))
    names = {name: row[name] for name in ("specialty", "procedure", "surgeon")}
    estimate = fit.estimate(**names, booked=booked)
    case = Case(case_id=str(number), **names, mean_min=estimate.mean_min, sd_min=estimate.sd_min)
    start = None if start is None else round(start)
    return replace(case, samples=estimate.samples, room=row["room"], start=start)


def _replay_day(past: _PastDay, stop: ShouldStop | None = None) -> dict[str, Any]:
    day, instance = past.day, Instance.of(past.day)
    cancelled = [not minutes for minutes in past.actual]
    occurred = np.array(past.actual)[:, None], real_events(cancelled, past.calls)

    def real_cost(plan: Plan) -> float:
        return round(float(total_costs(instance, instance.layout(plan), *occurred)[0]), 2)

    def measures(plan: Plan, prefix: str = "") -> dict[str, float]:
        layout = instance.layout(plan)
        played, fixed = replay(instance, layout, *occurred), instance.fixed_cost(layout)
        surgeon_moves = int(instance.moves(layout)[instance.spans["surgeon"]].sum())
        paid = opening_cost(day, fixed, surgeon_moves)
        paid += sum(float(played.usage[kind].overtime_cost.sum()) for kind in PAID_OVERTIME)
        figures = {
            "rooms": rooms_used(plan),
            "overtime_min": round(float(played.usage["room"].overtime.sum()), 1),
            "waiting_min": round(float(played.waiting.sum()), 1),
            **changes(day, plan, compress(day.case_by_id, cancelled)),
            "paid_cost": round(paid, 2),
            "weights_cost": round(real_cost(plan) - round(paid, 2), 2),
        }
        return {prefix + name: value for name, value in figures.items()}

    @cache
    def solved(model: str) -> Result:
        return solve_unbounded(day.with_options(model=model), stop=stop)

    result = solved(day.options.model)
    plan = result.plan
    cost = real_cost(plan)
    row = {"date": past.date.isoformat(), "cases": cancelled.count(False), "cost": cost}
    row["mean_plan_cost"] = real_cost(solved("mean").plan)
    row["surgeon_moves"] = moves(day, plan)
    if all(case.room and case.start is not None for case in day.cases):
        booked = booked_plan(day)
        row |= {"booked_plan_cost": real_cost(booked), "booked_surgeon_moves": moves(day, booked)}
        row |= measures(booked, "booked_")
    row |= measures(plan) | measures(solved("mean").plan, "mean_plan_") | past.real
    row |= {"urgent_cases": len(past.calls), "cancelled_cases": sum(cancelled)}
    row |= _forecast(past, plan, cost) | {"promise": round(result.objective, 2)}
    for model, name in MODELS.items() if past.all_models else ():
        row[f"{name}_cost"] = real_cost(solved(model).plan)
        row[f"{name}_promise"] = round(solved(model).objective, 2)
    return row


def _forecast(past: _PastDay, plan: Plan, real_cost: float) -> dict[str, float]:
    day, forecast = past.day, evaluate(past.day, plan)
    costs, chances = forecast.total_cost, zip(day.cases, day.cancel_chances, strict=True)
    low, high = np.quantile(costs, RANGE)
    figures = {
        "forecast_low": low,
        "forecast_high": high,
        "forecast_cost": costs.mean(),
        "forecast_min": sum(case.mean_min * (1 - chance) for case, chance in chances),
        "actual_min": sum(past.actual),
        "in_range": share_in_range(costs, real_cost),
        "forecast_overtime_min": forecast.mean_room_overtime_min,
        "forecast_urgent_cases": forecast.mean_urgent_cases,
    }
    return {name: round(float(figure), 2) for name, figure in figures.items()}
