"""How soon the search comes within 1% of the best known, against the MILP and CP-SAT.

All plans are scored by SP-E under cost 1, on the same fresh scenarios.
"""

import json
import subprocess
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pandas as pd

import orasp
from benchmarks.days import Key, load
from orasp.model.arrays.instance import Instance, Layout
from orasp.model.checks.plan_check import plan_problems
from orasp.runtime.progress import Watch
from orasp.solving.milp.method import MilpOutcome, solve_milp
from orasp.solving.models import model_of
from orasp.solving.solver import assess

WITHIN = 1.01
PATIENCE = 100  # the MILP gets this many times the search's time
CP_SAT_SECONDS = 10
PERCENTILES = (None, 65, 75, 85)  # to which CP-SAT's durations are padded; None is the mean


def measure(days: list[str], best: dict[Key, float], cp_sat_python: str | None) -> pd.DataFrame:
    orasp.solve(load("paper-01"))  # so that no day pays for compiling and importing
    instances = {Path(name).name: Instance.of(load(name)) for name in days}
    rows = {
        name: _race(instance, best[name, "sp-e", 1], cp_sat_python)
        for name, instance in instances.items()
        if instance.num_cases >= 40
    }
    return pd.DataFrame.from_dict(rows, orient="index").round(2)


def _race(instance: Instance, best: float, cp_sat_python: str | None) -> dict[str, float]:
    def above(plan: orasp.Plan | None) -> float:
        if plan is None:
            return np.nan
        assert not list(plan_problems(instance.day, plan))
        return 100 * (assess(instance.day, plan).objective / best - 1)

    for limit in 0.02 * 1.5 ** np.arange(18):
        result = orasp.solve(instance.day, time_limit=limit)
        if result.objective <= WITHIN * best or not result.stopped:
            break
    row = {"auto s": result.seconds, "auto % above": above(result.plan)}
    plans = _milp_plans(instance, PATIENCE * result.seconds)
    scores = [(second, above(plan)) for second, plan in plans]
    arrival = next((second for second, score in scores if score <= 100 * (WITHIN - 1)), np.nan)
    row["milp arrival, times auto"] = arrival / result.seconds
    row["milp % above"] = min((score for _, score in scores), default=np.nan)
    if cp_sat_python:
        padded = [above(_cp_sat_plan(instance, cp_sat_python, p)) for p in PERCENTILES]
        row["cp-sat % above"] = min((s for s in padded if not np.isnan(s)), default=np.nan)
    return row


def _milp_plans(instance: Instance, seconds: float) -> list[tuple[float, orasp.Plan]]:
    """Every plan that the MILP reports, with its second."""
    watch = Watch(seconds)
    plans: list[tuple[float, orasp.Plan]] = []

    def record(outcome: MilpOutcome) -> None:
        if outcome.plan and (not plans or plans[-1][1] != outcome.plan):
            plans.append((watch.seconds, outcome.plan))

    try:
        record(
            solve_milp(
                instance, watch, model_of(instance.day).formulation(instance), on_update=record
            )
        )
    except orasp.InputError:  # too large to build
        return []
    return plans


def _cp_sat_plan(instance: Instance, python: str, percentile: float | None) -> orasp.Plan | None:
    """OR-Tools clashes with highspy in one process, so it gets its own."""
    names = ("mean", "earliest", "latest")
    task = {name: getattr(instance, name) for name in names} | {"seconds": CP_SAT_SECONDS}
    if percentile:
        cases = instance.day.cases
        task["mean"] = np.exp(
            [
                mu + sigma * NormalDist().inv_cdf(percentile / 100)
                for mu, sigma in map(orasp.Case.lognormal, cases)
            ]
        )
    task |= {"rooms": vars(instance.rooms), "staff": vars(instance.staff)}
    task |= {"waiting_rate": instance.waiting_rate, "surgeon": instance.lists}
    script = Path(__file__).with_name("cp_sat.py")
    request = json.dumps(task, default=np.ndarray.tolist)
    done = subprocess.run(
        [python, "-I", script], input=request, text=True, stdout=subprocess.PIPE, check=True
    )
    if not (answer := json.loads(done.stdout)):
        return None
    begin, start, room, person = map(np.array, zip(*answer, strict=True))
    return instance.plan(Layout(np.argsort(begin), room, person, start.astype(float)))
