"""The quick form of `benchmarks.gate`: plans at real size, against release a2ea006's objectives."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks import gate
from benchmarks.days import find
from orasp.solving.solver import replan, solve_unbounded

RECORDED = {
    ("synthetic-45-0", "sp-cvar"): 14_328,
    ("synthetic-45-0", "dro-e"): 10_924,
    ("synthetic-80-0", "sp-e"): 20_263,
    ("lists-36-0", "dro-cvar"): 20_512,
    ("lists-60-0", "sp-e"): 21_799,
    ("lists-60-0", "dro-e"): 25_191,
    ("teams-24-0", "sp-cvar"): 11_932,
    ("teams-40-0", "sp-e"): 17_277,
}


@pytest.mark.slow
def test_plans_of_real_size_are_as_good_as_recorded():
    ratios = {
        (name, model): solve_unbounded(
            find(name).with_options(model=model, preferences="off")
        ).objective
        / recorded
        for (name, model), recorded in RECORDED.items()
    }
    assert max(ratios.values()) <= gate.MAX_DAY, ratios
    assert np.mean(list(ratios.values())) <= gate.MAX_MEAN, ratios


@pytest.mark.slow
def test_a_day_with_far_fewer_people_than_rooms_is_as_good_as_recorded():
    day = find("synthetic-50-5").with_options(model="dro-e")
    day = replace(day, anesthesiologists=day.anesthesiologists[:12])
    assert solve_unbounded(day).objective <= gate.MAX_DAY * 19_965


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_a_call_that_only_the_team_relaxation_needs_is_dropped(seed):
    assert not solve_unbounded(find("teams-30-2").with_options(model="dro-e", seed=seed)).called_in


def test_a_plan_that_cannot_be_bettered_keeps_its_rooms_and_people():
    day = find("lists-20")
    plan = solve_unbounded(day).plan
    before, after = (
        {(b.case_id, b.room, b.anesthesiologist) for b in own.bookings}
        for own in (plan, replan(day, plan).plan)
    )
    assert after == before


def test_generated_days_have_every_rule():
    day = find("teams-100")
    assert day.has_teams and day.surgeons and any(room.blocks for room in day.rooms)
    for rule in ("equipment", "list_order", "position", "anesthesia"):
        assert any(getattr(case, rule) for case in day.cases)
