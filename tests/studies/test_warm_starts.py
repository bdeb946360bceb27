"""Studies that share work give the answers that they would without."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from orasp import studies
from orasp.solving.solver import (
    assess,
    replan,
    shortlist,
    solve_unbounded,
    takes_a_start,
)
from orasp.studies import worth
from orasp.studies.batch import Batch
from orasp.studies.compare import solve_models
from orasp.studies.offers import best_offer
from orasp.studies.spares import carried_over
from tests.tiny_days import alike_day, random_plan, team_day, tiny_day

VARIED = tiny_day(1, cases=9, rooms=4, people=4)


@pytest.fixture(scope="module")
def planned():
    return solve_unbounded(VARIED)


def test_a_warm_start_is_as_good_as_a_fresh_search(planned):
    day = VARIED.with_options(waiting_cost=400)
    assert takes_a_start(day)
    assert replan(day, planned.plan).objective < 1.01 * solve_unbounded(day).objective


@pytest.mark.parametrize("models", [("sp-e", "sp-cvar"), ("dro-e", "dro-cvar")])
def test_a_cautious_model_that_follows_another_is_as_good_as_alone(models):
    followed = solve_models(VARIED, models)[1].result
    alone = solve_unbounded(VARIED.with_options(model=models[1]))
    assert followed.model == models[1]
    assert 0 < followed.lower_bound <= followed.objective < 1.01 * alone.objective


def test_baselines_longer_searches_and_care_teams_begin_afresh():
    days = [VARIED.with_options(model="mean"), VARIED.with_options(effort=2), team_day(0)]
    assert not any(map(takes_a_start, days))


def test_a_task_gets_the_value_of_the_one_it_comes_after():
    def add(task, earlier=0, stop=None):
        return task + earlier

    with ThreadPoolExecutor(2) as pool:
        for batch in (Batch(), Batch(executor=pool)):
            assert batch.run(add, [1, 10, 100], len, after={0: 1, 2: 0}) == {0: 11, 1: 10, 2: 111}


@pytest.mark.parametrize("model", ["sp-e", "sp-cvar"])
def test_screening_offers_keeps_the_best(model):
    day = VARIED.with_options(model=model)
    plans = [random_plan(day, seed) for seed in range(6)]
    results = [assess(day, plan) for plan in plans]
    assert len(shortlist(day, plans)) < len(plans)
    assert best_offer(results[0], plans).objective == min(r.objective for r in results)


def test_the_remembered_sample_follows_the_seed_and_the_durations(planned):
    steadier = replace(VARIED, cases=[replace(c, sd_min=c.sd_min / 2) for c in VARIED.cases])
    days = [VARIED, VARIED.with_options(seed=1), VARIED, steadier, VARIED]
    costs = [assess(day, planned.plan).objective for day in days]
    assert costs[0] == costs[2] == costs[4] and len(set(costs)) == 3


@pytest.mark.parametrize("model", ["sp-cvar", "dro-e"])
def test_a_spare_person_costs_their_idle_time(model):
    day = alike_day(cases=2, model=model, anesthesiologist_idle_cost=60)
    result = assess(day, random_plan(day, 0))
    spare = replace(day.anesthesiologists[0], anesthesiologist_id="spare")
    larger = replace(day, anesthesiologists=[*day.anesthesiologists, spare])
    cost = carried_over(result, larger).objective
    assert cost == pytest.approx(assess(larger, result.plan).objective)
    assert cost == pytest.approx(result.objective + 240)


@pytest.mark.parametrize("cases", [3, 4])
def test_extra_rooms_are_tried_singly_only_if_together_they_pay(cases, monkeypatch):
    """A room takes one case without overtime, so a fourth room pays only for a fourth case."""
    day = alike_day(cases=cases, rooms=3, people=5)
    sure = {"mean_min": 240, "sd_min": 0, "low_min": 240, "high_min": 240}
    rooms = [replace(room, turnover_min=k) for k, room in enumerate(day.rooms)]
    day, searched = replace(day, rooms=rooms, cases=[replace(c, **sure) for c in day.cases]), []

    def counting(day, plan, stop=None):
        searched.append(len(day.rooms))
        return replan(day, plan)

    monkeypatch.setattr(worth, "replan", counting)
    table = studies.resource_worth(day).table.query("resource == 'room' and change == 1")
    assert table["saving"].tolist() == [0 if cases == 3 else 4 * (450 + 150) - 900] * 3
    assert searched.count(4) == (0 if cases == 3 else 3)
