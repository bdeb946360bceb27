from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from orasp.durations.sampling import draw, setting_notes
from orasp.durations.scenarios import Scenarios
from tests.tiny_days import alike_day

SIGMA = np.sqrt(np.log(1.16))
LOGNORMAL = stats.lognorm(SIGMA, scale=100 / np.sqrt(1.16))


@pytest.mark.parametrize(
    ("setting", "law"),
    [
        ("lognormal", LOGNORMAL),
        ("IIa", stats.truncnorm(-1, 1.25, 100, 40)),
        ("IIb", stats.truncnorm(-55 / 40, 87.5 / 40, 100, 40)),
        ("IIc", stats.truncnorm(-70 / 40, 125 / 40, 100, 40)),
        ("IIIa", stats.uniform(60, 90)),
        ("IIIb", stats.uniform(45, 142.5)),
        ("IIIc", stats.uniform(30, 195)),
    ],
)
def test_settings_follow_their_distributions(setting, law):
    assert stats.kstest(draw(alike_day(), setting, 20_000)[0], law.cdf).statistic < 0.012


def test_setting_one_piles_the_tails_on_the_ends():
    sample = draw(alike_day(), "I", 50_000)[0]
    assert (sample == 60).mean() == pytest.approx(LOGNORMAL.cdf(60), abs=0.005)
    assert (sample == 150).mean() == pytest.approx(LOGNORMAL.sf(150), abs=0.005)


def test_setting_four_keeps_the_moments_or_says_that_it_cannot():
    day = alike_day()
    sample = draw(day, "IV", 50_000)[0]
    assert (sample.mean(), sample.std()) == pytest.approx((100, 40), rel=0.01)
    assert not setting_notes(day, "IV")
    wild = replace(day, cases=[replace(day.cases[0], sd_min=300)])
    assert draw(wild, "IV", 50_000).mean() == pytest.approx(100, rel=0.02)
    assert "1 case" in setting_notes(wild, "IV")[0]


def test_a_case_keeps_its_luck_when_others_leave():
    day = alike_day()
    fewer = replace(day, cases=day.cases[2:])
    assert np.array_equal(draw(day, "I", 100)[2:], draw(fewer, "I", 100))


def test_planning_scenarios_have_the_means_and_little_correlation():
    sample = Scenarios(alike_day(cases=12, durations="lognormal")).sample(
        64, np.random.default_rng(0)
    )
    assert sample.mean(axis=1) == pytest.approx(100, rel=1e-3)
    assert np.abs(stats.spearmanr(sample.T).statistic - np.eye(12)).mean() < 0.05
