"""Are there enough scenarios? The paper's Monte Carlo optimisation procedure, for SP-E."""

from concurrent.futures import Executor
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from orasp.durations.sampling import BOUNDING, draw
from orasp.evaluation.replay import total_costs
from orasp.evaluation.simulation import evaluate
from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance
from orasp.model.day import Day
from orasp.model.errors import InputError, Problem
from orasp.model.plan import Plan
from orasp.model.replanning.may_change import within_booking
from orasp.model.words import money
from orasp.runtime.progress import OnProgress, ShouldStop, Watch
from orasp.solving.groups import split_day
from orasp.solving.milp.job import SAMPLED, Formulation
from orasp.solving.milp.method import Switches, solve_milp
from orasp.solving.milp.scope import beyond_the_milp
from orasp.solving.search.objectives import sample_target
from orasp.solving.search.search import Goal, each_group, search
from orasp.solving.simplifying import simplified
from orasp.solving.solver import warm_up
from orasp.studies.batch import Batch
from orasp.studies.finding import Finding

MAX_REPLICATIONS = 200
MAX_SCENARIOS = 5_000
PAPER_SCENARIOS = 100
ENOUGH = 0.01  # the paper's standard for the optimality index
CONFIDENCE = 0.95
PROVEN_GAP = 0.002
PROOF_SECONDS = 30
LEFT_OUT = (
    "This check leaves out urgent cases and cancellations, since its lower bound does not hold "
    "with them. Its costs are for the listed cases alone, and differ from the plan's."
)
# On one sample, cases that are alike are not quite interchangeable.
NO_CASE_SYMMETRY = Switches(
    case_rooms=False, case_rooms_adjacent=False, case_order=False, fix_case_rooms=False
)


class _Replication(NamedTuple):
    day: Day
    number: int


def sample_size(
    day: Day,
    replications: int = 20,
    *,
    progress: OnProgress | None = None,
    stop: ShouldStop | None = None,
    executor: Executor | None = None,
) -> Finding:
    """Plan on independent samples of the day's `scenarios`, and test each plan on fresh days.

    Unless the day's method is `auto`, the MILP tries to prove each plan optimal on its sample.
    Under `prove`, a day with rules that the MILP cannot state keeps the search's plans.
    `details` holds the two statistical bounds, their standard errors and the optimality index.
    """
    day = day.with_options(model="sp-e", scenarios=day.options.scenarios or PAPER_SCENARIOS)
    if not 2 <= replications <= MAX_REPLICATIONS or (day.options.scenarios or 0) > MAX_SCENARIOS:
        message = f"{replications:,} samples of {day.options.scenarios:,} scenarios were asked for."
        remedy = f"Use 2 to {MAX_REPLICATIONS} samples of up to {MAX_SCENARIOS:,} scenarios."
        raise InputError([Problem(message, remedy)])
    left_out = f" {LEFT_OUT}" * day.expects_unplanned
    day = simplified(day).day

    def sum_up(found: dict[int, dict[str, Any]]) -> Finding:
        table, complete = pd.DataFrame(found.values()), len(found) == replications
        if len(table) < 2:
            return Finding(table.round(2), "Too few samples are ready.", complete)
        bounds = _bounds(table)
        text = _conclusion(day, table, bounds) + left_out
        details = pd.DataFrame([bounds]).round(dict.fromkeys(bounds, 2) | {"optimality_index": 6})
        return Finding(table.round(2), text, complete, details)

    tasks = [_Replication(day, number) for number in range(1, replications + 1)]
    return sum_up(Batch(progress, stop, executor).run(_replicate, tasks, sum_up, "sample"))


def _replicate(task: _Replication, stop: ShouldStop | None = None) -> dict[str, Any]:
    warm_up()
    day, options, instance = task.day, task.day.options, Instance.of(within_booking(task.day))
    sample = draw(day, options.setting, options.scenarios or 1, BOUNDING, task.number)
    plan, proven = _searched(instance, sample, Watch(options.time_limit, stop=stop)), False
    if options.method == "milp" or (
        options.method == "prove" and not any(beyond_the_milp(instance.day))
    ):
        plan, proven = _proved(instance, plan, sample, stop)
    fresh = evaluate(day, plan).total_cost
    return {
        "sample": task.number,
        "in_sample_cost": _cost(instance, plan, sample),
        "fresh_cost": float(fresh.mean()),
        "fresh_cost_error": float(fresh.std(ddof=1) / np.sqrt(len(fresh))),
        "optimal": "proven" if proven else "heuristic",
    }


def _searched(instance: Instance, sample: Floats, watch: Watch) -> Plan:
    rows = dict(zip(instance.day.case_by_id, sample, strict=True))
    targets = each_group(
        lambda group, runs: sample_target(group, np.array([rows[n] for n in group.day.case_by_id]))
    )
    return search(split_day(instance), Goal(targets), watch)


def _cost(instance: Instance, plan: Plan, sample: Floats) -> float:
    return float(total_costs(instance, instance.layout(plan), sample).mean())


def _proved(
    instance: Instance, plan: Plan, sample: Floats, stop: ShouldStop | None
) -> tuple[Plan, bool]:
    watch = Watch(instance.day.options.time_limit or PROOF_SECONDS, stop=stop)
    exact = Instance.of(instance.day.with_options(gap=PROVEN_GAP / 2))
    on_sample = Formulation(SAMPLED, sample, statistical=True)
    outcome = solve_milp(exact, watch, on_sample, start=plan, switches=NO_CASE_SYMMETRY)
    plan = min(plan, outcome.plan or plan, key=lambda plan: _cost(instance, plan, sample))
    return plan, (outcome.lower_bound or 0) >= (1 - PROVEN_GAP) * _cost(instance, plan, sample)


def _bounds(table: pd.DataFrame) -> dict[str, float]:
    lower, upper = table["in_sample_cost"].mean(), table["fresh_cost"].mean()
    lower_error = table["in_sample_cost"].std(ddof=1) / np.sqrt(len(table))
    # All plans meet the same fresh days, so that error does not average out over the samples.
    shared = (table["fresh_cost_error"] ** 2).mean()
    upper_error = np.sqrt(shared + table["fresh_cost"].var(ddof=1) / len(table))
    return {
        "lower_bound": float(lower),
        "lower_bound_error": float(lower_error),
        "upper_bound": float(upper),
        "upper_bound_error": float(upper_error),
        "gap": float(upper - lower),
        "gap_error": float(np.hypot(lower_error, upper_error)),
        "optimality_index": float(abs(upper - lower) / upper) if upper else 0.0,
    }


def _verdict(size: int, bounds: dict[str, float], margin: float) -> str:
    """Enough or too few only if the gap's whole confidence interval says so."""
    allowed = ENOUGH * bounds["upper_bound"]
    if abs(bounds["gap"]) + margin <= allowed:
        return f"{size:,} scenarios are enough."
    if bounds["gap"] - margin > allowed:
        return f"{size:,} scenarios are too few; try four times as many."
    return f"Too close to tell whether {size:,} scenarios will do; try more plans or scenarios."


def _conclusion(day: Day, table: pd.DataFrame, bounds: dict[str, float]) -> str:
    sign, upper = day.options.currency, bounds["upper_bound"]
    margin = float(stdtrit(len(table) - 1, (1 + CONFIDENCE) / 2)) * bounds["gap_error"]
    text = (
        f"{_verdict(day.options.scenarios or 0, bounds, margin)} The optimality index is "
        f"{bounds['optimality_index']:.2%}, give or take {margin / (upper or 1):.2%} at "
        f"{CONFIDENCE:.0%} confidence, and should be at most {ENOUGH:.0%}. The plans cost "
        f"{money(upper, sign)} on fresh days, and the statistical lower bound is "
        f"{money(bounds['lower_bound'], sign)}."
    )
    if heuristic := int((table["optimal"] == "heuristic").sum()):
        text += (
            f" {heuristic} of the {len(table)} plans are the search's best and not proven optimal "
            "on their samples, so the lower bound may be a little too high."
        )
    return text
