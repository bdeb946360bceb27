from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from orasp.durations.accuracy import accuracy
from orasp.durations.doubts_from_log import suggested_doubts
from orasp.durations.fitting import Fit
from orasp.durations.held_out import forecasts
from tests.durations.group_sizes import by_group_size, split
from tests.durations.synthetic_logs import drifting, history_of, many_rare_procedures, weekdays


def test_a_long_procedure_lends_no_minutes_to_a_short_one():
    fit = Fit(
        history_of(
            specialty="Oral",
            procedure=["short"] * 5 + ["long"] * 3,
            actual_min=[28.0, 30, 32, 29, 31, 580, 600, 620],
        )
    )
    short, long = (fit.estimate("Oral", name) for name in ("short", "long"))
    assert (short.mean_min, long.mean_min) == pytest.approx((30, 600), rel=0.02)
    assert short.sd_min < 10 and long.sd_min < 180


def test_stated_mean_and_spread_meet_the_real_ones_at_every_group_size():
    sizes = by_group_size(split(many_rare_procedures(seed), date(2025, 1, 1)) for seed in range(3))
    assert (sizes["stated"] / sizes["real"]).tolist() == pytest.approx([1] * 6, abs=0.2)
    assert sizes["bias"].abs().max() < 0.07


def test_procedures_that_never_vary_borrow_little_spread_from_those_that_do():
    rng = np.random.default_rng(0)
    kinds = np.arange(12).repeat(12)
    minutes = 100 * rng.lognormal(0, 0.3 * (kinds % 2))
    fit = Fit(history_of(specialty="A", procedure=kinds.astype(str), actual_min=minutes))
    assert 1 <= fit.estimate("A", "0").sd_min < 6
    assert fit.estimate("A", "1").sd_min == pytest.approx(minutes[kinds == 1].std(ddof=1), rel=0.1)


def test_recent_cases_weigh_more_only_where_durations_drift():
    assert not any(Fit(drifting(seed, 1)).drift for seed in range(5))
    fit = Fit(drifting(0, 1.3))
    assert fit.estimate("A", recent=False).mean_min == pytest.approx(115, rel=0.02)
    for estimate in (fit.estimate("A"), fit.estimate("A", booked=80)):
        assert estimate.mean_min == pytest.approx(126, rel=0.03)
        assert "for recent cases" in estimate.source
    assert fit.estimate("B").mean_min == pytest.approx(60, rel=0.03)


def test_a_mistyped_year_does_not_hide_the_drift():
    history = drifting(0, 1.3)
    history.cases.loc[0, "date"] = pd.Timestamp("2099-01-01")
    assert Fit(history).estimate("A").mean_min == pytest.approx(126, rel=0.03)


def test_accuracy_on_a_steady_log():
    checked = accuracy(drifting(1, 1))
    assert checked.error_min == pytest.approx(80 * 0.238, rel=0.05)  # of a lognormal, sigma 0.3
    assert checked.average_error_min == pytest.approx(checked.error_min, abs=0.2)
    assert checked.booked_error_min > checked.error_min + 1
    assert (checked.bias, checked.range_held) == pytest.approx((0, 0.8), abs=0.02)


def test_no_forecast_sees_its_own_period():
    history = drifting(2, 1, cases=800)
    usual = forecasts(history)
    last = history.cases["date"] >= usual.query("period == 3")["date"].min()
    doubled = history.cases.assign(actual_min=history.cases["actual_min"] * (1 + last))
    columns = ["mean_min", "sd_min", "low_min", "high_min", "average_min"]
    assert forecasts(replace(history, cases=doubled))[columns].equals(usual[columns])


def test_doubts_cover_a_period_that_ran_long_and_wide():
    steady = drifting(3, 1)
    assert suggested_doubts(steady) == (0.02, 0.1)
    factors = np.r_[np.ones(5_250), 1.2 * np.random.default_rng(0).lognormal(-0.045, 0.3, 750)]
    changed = steady.cases.assign(actual_min=steady.cases["actual_min"] * factors)
    mean, spread = suggested_doubts(replace(steady, cases=changed))
    assert mean == pytest.approx(0.2, abs=0.04) and spread == pytest.approx(0.45, abs=0.15)


@pytest.mark.parametrize("dates", [pd.NaT, weekdays(200, 1), [*weekdays(60, 20), *[pd.NaT] * 140]])
def test_a_log_without_enough_dated_cases_is_not_checked(dates):
    history = history_of(specialty="A", actual_min=np.linspace(50, 70, 200), date=dates)
    assert accuracy(history) is None and suggested_doubts(history) is None
