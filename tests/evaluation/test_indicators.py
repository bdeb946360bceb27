from dataclasses import replace

import pytest

from orasp import Booking, Plan
from orasp.evaluation.indicators import indicators
from orasp.studies.briefing import briefing, worth_of
from tests.tiny_days import alike_day

PLAN = Plan(
    (Booking("C0", "R0", "P0", 480), Booking("C1", "R1", "P1", 480), Booking("C2", "R0", "P0", 610))
)


@pytest.fixture
def day():
    """Cases of exactly 130 minutes, in rooms of 240 with 20 of turnover."""
    day = alike_day(cases=3)
    cases = [replace(case, mean_min=130, sd_min=0) for case in day.cases]
    return replace(day, cases=cases, rooms=[replace(room, turnover_min=20) for room in day.rooms])


def test_measures_match_arithmetic(day):
    measured = indicators(day, PLAN)
    full, light = measured.rooms.to_dict("records")
    assert (full["raw_utilisation"], full["adjusted_utilisation"]) == pytest.approx((220 / 240, 1))
    assert (full["over_utilised_min"], full["chance_of_overtime"], full["on_time_starts"]) == (
        40,
        1,
        0.5,
    )
    assert (light["under_utilised_min"], light["chance_of_overtime"]) == (110, 0)
    assert measured.totals()["raw_utilisation"] == pytest.approx(350 / 480)
    assert indicators(day.with_options(grace_min=20), PLAN).totals()["on_time_starts"] == 1


def test_the_briefing_names_what_will_run_over_and_start_late(day):
    text = " ".join(briefing(day, PLAN, indicators(day, PLAN)))
    assert "run over: R0 (100% of days, by 40 min)." in text
    assert "start late: C2 at 10:10 in R0 (100% of days, by 20 min)." in text


def test_a_room_is_worth_what_the_day_loses_without_it(day):
    with_it, without = 1800 + 40 * 10 + 20 * 200 / 60, 900 + 190 * 10 + 60 * 200 / 60
    assert (
        worth_of(day, PLAN, "R1") == f"Without R1 the day would cost {without - with_it:,.0f} more."
    )
