"""The method as its callers see it, with real child processes."""

import subprocess
import sys
from contextlib import closing
from dataclasses import replace

import pytest

from orasp import Anesthesiologist, InputError, Room
from orasp.durations.sampling import draw
from orasp.model.arrays.instance import Instance
from orasp.model.checks.plan_check import plan_problems
from orasp.model.options import COST_PRESETS
from orasp.runtime.children import Child
from orasp.runtime.progress import Watch
from orasp.solving.milp import method, processes
from orasp.solving.milp.job import Incumbent
from orasp.solving.milp.structure import estimated_rows
from orasp.solving.models import model_of
from tests import oracle
from tests.tiny_days import alike_day, random_plan, tiny_day


def solve_milp(instance, watch, scenarios=None, **keywords):
    formulation = model_of(instance.day).formulation(instance)
    if scenarios is not None:
        formulation = formulation._replace(scenarios=scenarios)
    return method.solve_milp(instance, watch, formulation, **keywords)


def three_groups(**options):
    """Three specialties that share nothing, and an anesthesiologist of use to none."""
    day = alike_day(4, gap=0, gamma=0.6, **COST_PRESETS[3], **options)
    return replace(
        day,
        cases=[
            replace(case, specialty=name, mean_min=90 + 10 * k)
            for k, (case, name) in enumerate(zip(day.cases, "ABAC", strict=True))
        ],
        rooms=[Room(room_id=f"R{name}", specialties=(name,), closes=600) for name in "ABC"],
        anesthesiologists=[
            Anesthesiologist(anesthesiologist_id=f"P{name}", specialties=(name,)) for name in "ABCD"
        ],
    )


@pytest.fixture
def children(monkeypatch):
    started, popen = [], subprocess.Popen

    def record(*args, **kwargs):
        started.append(popen(*args, **kwargs))
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", record)
    return started


@pytest.mark.parametrize("model", ["sp-e", "sp-cvar"])
def test_groups_add_up_to_the_optimum_of_the_day(model):
    day, updates = three_groups(model=model), []
    scenarios, gamma = draw(day, "lognormal", 8), day.options.tail_level
    risk = oracle.sampled_risk(scenarios, gamma)
    optimum, _ = oracle.brute_force(day, risk)
    outcome = solve_milp(Instance.of(day), Watch(), scenarios=scenarios, on_update=updates.append)
    assert (outcome.value, outcome.lower_bound) == pytest.approx((optimum, optimum), abs=0.05)
    assert oracle.value_of(day, outcome.plan, risk) == pytest.approx(optimum, rel=0.01)
    assert (outcome.statistical, outcome.notes, updates[-1]) == (True, (), outcome)
    assert all((update.lower_bound or 0) <= optimum + 0.05 for update in updates)


def test_a_cvar_split_for_size_keeps_a_valid_bound(monkeypatch):
    day = three_groups(model="sp-cvar")
    instance, scenarios = Instance.of(day), draw(day, "lognormal", 8)
    monkeypatch.setattr(method, "MAX_ROWS", estimated_rows(instance, 8) - 1)
    outcome = solve_milp(instance, Watch(), scenarios=scenarios)
    optimum, _ = oracle.brute_force(day, oracle.sampled_risk(scenarios, 0.6))
    assert 0 < outcome.lower_bound <= optimum <= outcome.value + 0.05
    assert "apart" in outcome.notes[0]


def test_stop_keeps_the_plan_and_bound_and_ends_the_process(children):
    day, seen = tiny_day(1, cases=12, rooms=3, people=3, scenarios=10, start_step=15), []
    watch = Watch(None, seen.append, lambda: any(report.lower_bound for report in seen))
    outcome = solve_milp(Instance.of(day), watch, start=random_plan(day, 0))
    assert watch.stop_reason == "stopped"
    assert 0 < outcome.lower_bound < outcome.value
    assert not list(plan_problems(day, outcome.plan))
    assert children[0].wait(30) != 0


def test_a_limit_too_short_to_build_returns_the_start_or_nothing():
    day = alike_day()
    instance, start = Instance.of(day), random_plan(day, 0)
    assert solve_milp(instance, Watch(0.001))[:3] == (None, None, None)
    assert solve_milp(instance, Watch(0.001), start=start).plan == start


def test_groups_take_turns_and_resume(monkeypatch, children):
    monkeypatch.setattr(processes, "MAX_PROCESSES", 1)
    monkeypatch.setattr(processes, "SHORTEST_TURN", 0)
    monkeypatch.setattr(Watch, "seconds_left", 0)  # every turn is over at once
    day = three_groups(model="dro-cvar")
    optimum, _ = oracle.brute_force(day, oracle.robust_risk(0.6))
    outcome = solve_milp(Instance.of(day), Watch(), start=random_plan(day, 0))
    assert len(children) == 3
    assert (outcome.value, outcome.lower_bound) == pytest.approx((optimum, optimum), abs=0.05)
    assert not outcome.statistical


def test_groups_without_a_plan_do_not_cost_the_others_theirs(monkeypatch):
    day = three_groups()
    late = replace(day, cases=[replace(case, earliest_start=500) for case in day.cases])
    found = random_plan(late, 0)

    def solve_one(tasks, *_):
        tasks[0].incumbent = Incumbent(tasks[0].job.instance.layout(found), 900, 800)

    monkeypatch.setattr(method, "run_tasks", solve_one)
    outcome = solve_milp(Instance.of(day), Watch())
    assert {b for b in found.bookings if b.room == "RA"} < set(outcome.plan.bookings)
    assert not list(plan_problems(day, outcome.plan))
    assert outcome.value is None
    assert "2 cases" in outcome.notes[0]


def test_a_process_that_dies_is_reported(children):
    watch = Watch(progress=lambda _: children[0].kill())
    outcome = solve_milp(Instance.of(alike_day()), watch)
    assert outcome.plan is None
    assert "unexpectedly" in outcome.notes[0]


def test_a_process_ends_when_its_parent_is_gone():
    with closing(Child("orasp.solving.milp.worker")) as child:
        child.process.stdin.close()
        assert child.process.wait(60) == 0


def test_a_model_too_large_is_declined_before_any_process_starts(children):
    with pytest.raises(InputError, match=r"too large.*auto"):
        solve_milp(Instance.of(alike_day(90, rooms=30, people=30)), Watch())
    assert not children


def test_the_caller_does_not_import_pyomo():
    code = "import sys, orasp.solving.milp.method; sys.exit('pyomo' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
