from datetime import date

import numpy as np
import pytest

import orasp
from orasp import studies
from orasp.studies.track_record import by_model, model_records, share_in_range


def history(last_day_minutes=100):
    """Two cases a day in one room, booked an hour apart although each takes 100 minutes."""
    rows = ["Date,Room,Service,Scheduled Start,Actual Duration"]
    for day in range(1, 21):
        minutes = last_day_minutes if day == 20 else 100
        rows += [f"2026-01-{day:02},1,ENT,{start},{minutes}" for start in ("08:00", "09:00")]
    return orasp.read_history(("log.csv", "\n".join(rows).encode()))


def test_the_booked_plan_is_replayed_with_the_real_durations():
    finding = studies.backtest(history(), date(2026, 1, 18))
    waiting = 100 + 25 - 60
    assert (
        finding.table["booked_plan_cost"].tolist()
        == [pytest.approx(900 + waiting * 200 / 60, abs=0.01)] * 3
    )
    assert finding.table["cost"].tolist() == [900] * 3
    assert "217 ± 0 a day (19.4%) less than the booked plan" in finding.conclusion


def test_a_day_is_planned_without_its_own_durations():
    usual, long = (studies.backtest(history(m), date(2026, 1, 20)) for m in (100, 300))
    assert long.table["forecast_high"][0] == usual.table["forecast_high"][0]
    assert long.table["cost"][0] > long.table["forecast_high"][0]
    assert "on 0% of the days" in long.conclusion


@pytest.mark.parametrize("least", [-np.inf, -1, 0, 2, np.inf])
def test_a_sound_range_scores_80_percent_however_many_days_cost_the_least(least):
    scores = np.maximum(np.random.default_rng(0).standard_normal(1_000), least)
    costs = 900 + 100 * np.minimum(scores, 5)
    assert np.mean([share_in_range(costs, real) for real in costs]) == pytest.approx(0.8, abs=0.005)


def test_days_on_the_edge_of_the_range_and_the_room_for_chance_are_named():
    conclusion = studies.backtest(history(), date(2026, 1, 16)).conclusion
    assert "on 100% of the days, or 8" in conclusion
    assert "a sound range would score 40% to 100%" in conclusion


def test_days_with_too_little_past_are_named():
    finding = studies.backtest(history(), date(2026, 1, 14), date(2026, 1, 16))
    assert "leaves out 2 days" in finding.conclusion
    with pytest.raises(orasp.InputError, match="Begin the back-test later"):
        studies.backtest(history(), date(2026, 1, 1), date(2026, 1, 3))


def test_bias_and_broken_promises_are_reported_for_each_model():
    finding = studies.backtest(history(300), date(2026, 1, 19), all_models=True)
    assert finding.table["actual_min"].tolist() == [200, 600]
    assert "of the minutes 50.0% too low" in finding.conclusion
    models = by_model(finding.table).set_index("model")
    assert models["broken"].tolist() == [0.5] * 4
    assert models["real_cost"]["sp-e"] == finding.table["cost"].mean()
    assert model_records(finding.table)[3].startswith("DRO-CVaR cost")
