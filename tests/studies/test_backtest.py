from datetime import date

import numpy as np
import pandas as pd
import pytest
from scipy.stats import ttest_rel

import orasp
from orasp import studies
from orasp.charts.past_days import by_day
from orasp.studies.side_by_side import Difference
from orasp.studies.track_record import by_model, model_records, share_in_range


def history(last_day_minutes=100, unbooked=()):
    """Two cases a day in one room, booked an hour apart although each takes 100 minutes."""
    rows = ["Date,Room,Service,Scheduled Start,Actual Duration"]
    for day in range(1, 21):
        minutes = last_day_minutes if day == 20 else 100
        starts = "08:00", "" if day in unbooked else "09:00"
        rows += [f"2026-01-{day:02},1,ENT,{start},{minutes}" for start in starts]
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


def test_restated_starts_are_not_called_money_saved():
    finding = studies.backtest(
        history(), date(2026, 1, 18), options=orasp.Options(may_change="times")
    )
    row = finding.table.iloc[0]
    assert (row["paid_cost"], row["booked_paid_cost"], row["weights_cost"]) == (900, 900, 0)
    assert row["starts_changed"] == 1 and row["start_change_min"] >= 100 + 25 - 60
    for words in (
        "changed only start times. Rooms used: 1 a day in both",
        "Waiting: 0 minutes a day against 65, which is better. 3 of 6 starts change",
        "rooms, call-ins and overtime is the same",
        "which are not money, are 217 ± 0 less",
    ):
        assert words in finding.conclusion


def test_a_plan_that_may_change_only_the_staff_says_why_it_gains_nothing():
    options = orasp.Options(may_change="staff")
    conclusion = studies.backtest(history(), date(2026, 1, 19), options=options).conclusion
    assert "kept the booked rooms and starts. Only the staff could change" in conclusion
    assert "0 ± 0" not in conclusion


def test_each_figure_names_the_days_that_it_is_from():
    finding = studies.backtest(history(unbooked=(17, 20)), date(2026, 1, 16))
    assert finding.conclusion.startswith("Over the 3 days of 5 on which every case has a booked")
    assert "the booked plan over 3 days" in finding.conclusion
    assert "planning on averages over 5 days" in finding.conclusion
    assert finding.sides.columns[0] == "A day, over 3 days"
    assert (
        "Planned on averages" in studies.backtest(history(unbooked=[20]), date(2026, 1, 20)).sides
    )


@pytest.mark.parametrize(
    ("ours", "verdict"),
    [
        ([70, 92, 81], "worse"),
        ([30, 52, 41], "better"),
        ([20, 120, 70], "within noise"),
        ([50, 70, 60], "the same"),
    ],
)
def test_a_difference_is_called_noise_as_a_paired_test_would(ours, verdict):
    gap = Difference.of(ours, theirs := [50, 70, 60])
    assert gap.verdict("overtime_min") == verdict
    if ours != theirs:
        interval = ttest_rel(ours, theirs).confidence_interval()
        assert (gap.mean - gap.margin, gap.mean + gap.margin) == pytest.approx(tuple(interval))


def test_the_chart_has_ticks_on_replayed_days_only():
    days = pd.Series([1, 2, 3], ["2026-01-02", "2026-01-05", "2026-01-06"])
    axis = by_day({"orasp": days}, "Waiting").layout.xaxis
    assert (axis.type, axis.ticktext) == ("category", ("2 Jan 2026", "5 Jan 2026", "6 Jan 2026"))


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
