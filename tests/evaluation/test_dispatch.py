"""Urgent cases and cancellations, against the oracle and against queues with known answers."""

from dataclasses import replace

import numpy as np
import pytest

from orasp import Anesthesiologist, Booking, Case, Day, Options, Plan, Room, Urgent, evaluate
from orasp.durations.events import draw_events, no_events
from orasp.durations.sampling import draw
from orasp.evaluation.replay import replay, total_costs
from orasp.model.arrays.instance import Instance
from orasp.model.holds import with_needed_holds
from orasp.model.replanning.underway import day_at
from tests.oracle import urgent as oracle_urgent
from tests.tiny_days import costs, random_plan, ruled_day, seeds, team_day

KINDS = (
    Urgent(per_day=1.5, mean_min=50, sd_min=30, within_min=45, since=450, until=700),
    Urgent(specialty="A", per_day=1.5, mean_min=70, sd_min=30, within_min=200, until=720),
)
DAYS = 12


def some_day(seed):
    if seed % 2:
        return team_day(seed, cases=6, rooms=3, people=5, lists=True, **costs(seed))
    return ruled_day(seed, cases=6, rooms=3, people=3, pools=True, **costs(seed))


@pytest.mark.parametrize("seed", seeds(30, 200))
def test_the_simulation_agrees_with_the_oracle(seed):
    day = some_day(seed)
    plan = random_plan(day, seed)
    day = replace(day, urgent=KINDS, cases=[replace(day.cases[0], start_by=560), *day.cases[1:]])
    day = day.with_options(cancel_chance=0.2)
    if seed % 3 == 0:
        day = replace(
            day, rooms=[*day.rooms, Room(room_id="Add-on", urgent="held", turnover_min=15)]
        )
    if seed % 5 == 0:
        day = replace(day, rooms=[replace(day.rooms[0], urgent="no"), *day.rooms[1:]])
    plan, durations = with_needed_holds(day, plan), np.ceil(draw(day, "lognormal", DAYS))
    events = draw_events(day, "lognormal", DAYS)
    events = events._replace(called=2 * np.ceil(events.called / 2), minutes=np.ceil(events.minutes))
    instance = Instance.of(day)
    found = total_costs(instance, instance.layout(plan), durations, events)
    for k in range(DAYS):
        calls = [
            (kind, time, minutes)
            for j, kind in enumerate(events.kinds)
            for time, minutes in zip(events.called[k, j], events.minutes[k, j], strict=True)
            if time < np.inf
        ]
        off = {case.case_id for case, no in zip(day.cases, events.cancelled[k], strict=True) if no}
        lengths = dict(zip(day.case_by_id, durations[:, k], strict=True))
        jobs = oracle_urgent.play(day, plan, lengths, off, calls)
        assert found[k] == pytest.approx(oracle_urgent.total_cost(day, plan, *jobs))


@pytest.mark.parametrize("seed", seeds(12, 100))
def test_without_events_it_gives_the_networks_day(seed):
    day = some_day(seed)
    instance, durations = Instance.of(day), draw(day, "lognormal", 50)
    layout = instance.layout(random_plan(day, seed))
    plain, played = (replay(instance, layout, durations, e) for e in (None, no_events(6, 50)))
    assert played.start == pytest.approx(plain.start)
    assert played.operating_cost == pytest.approx(plain.operating_cost)


def one_room(*urgent, **options):
    case = Case(case_id="1", specialty="A", mean_min=1, sd_min=0)
    day = Day(
        cases=[case],
        rooms=[Room(room_id="R", opens=0, closes=2800)],
        anesthesiologists=[
            Anesthesiologist(anesthesiologist_id="P", shift_start=0, shift_end=2800)
        ],
        urgent=urgent,
        options=Options(**options),
    )
    return day, Plan((Booking("1", "R", "P", 0),))


def test_one_room_waits_as_an_m_g_1_queue():
    kind = Urgent(per_day=140, mean_min=10, sd_min=5, within_min=1400, since=1, until=2801)
    result = evaluate(*one_room(kind)).summary()
    rate = 140 / 2800
    pollaczek_khinchine = rate * (10**2 + 5**2) / (2 * (1 - rate * 10))
    assert result["mean_urgent_cases"] == pytest.approx(140, rel=0.005)
    assert result["mean_urgent_waiting_min"] / 140 == pytest.approx(pollaczek_khinchine, rel=0.03)


def test_only_the_rest_of_the_days_urgent_cases_are_still_expected():
    day, plan = one_room(Urgent(per_day=4, since=480, until=960))
    assert evaluate(day_at(day, plan, 840), plan).mean_urgent_cases == pytest.approx(1, rel=0.05)
    assert not day_at(day, plan, 961).expects_unplanned


def test_lateness_is_judged_on_the_real_start():
    day, plan = one_room()
    first, second = (
        replace(day.cases[0], mean_min=90),
        replace(day.cases[0], case_id="2", start_by=60),
    )
    day, plan = (
        replace(day, cases=[first, second]),
        Plan((*plan.bookings, Booking("2", "R", "P", 30))),
    )
    assert evaluate(day, plan).summary()["mean_late_cost"] == pytest.approx(600)
    assert evaluate(day, plan, cancel_chance=0.5).summary()["mean_late_cost"] == pytest.approx(
        300, rel=0.05
    )
