"""Procedures that another specialty has done, and the spread of very short cases."""

import numpy as np
import pytest

import orasp
from orasp.durations.fitting import Fit
from tests.durations.synthetic_logs import history_of

LOG = "specialty,procedure,actual_min\n" + "".join(
    f"{kind},{minutes + k}\n"
    for kind, minutes in (("Plastics,Graft", 50), ("Neuro,Clipping", 300), ("Neuro,Fusion", 220))
    for k in range(-6, 7, 2)
)


def test_a_procedure_is_estimated_from_the_specialty_that_has_done_it():
    cases = b"specialty,procedure\nPlastics,Graft\nNeuro,GRAFT\nBurns,Graft\nNeuro,Shunt\n"
    day = orasp.read_day(("cases.csv", cases), history=("log.csv", LOG.encode()))
    own, other, unknown, new = day.cases
    assert own.mean_min == other.mean_min == unknown.mean_min == pytest.approx(50, abs=1)
    assert other.source == f"{own.source}, under Plastics"
    assert new.mean_min == pytest.approx(260, rel=0.02)


def test_a_specialty_keeps_its_own_figure_for_a_shared_name():
    minutes = [40.0, 42, 38, 41, 39, 200, 204, 196]
    fit = Fit(history_of(specialty=[*"AAAAABBB"], procedure="Biopsy", actual_min=minutes))
    means = [fit.estimate(name, "Biopsy").mean_min for name in "ABC"]
    assert means == pytest.approx([40, 200, 40], rel=0.02)


def test_short_cases_are_widened_where_overruns_do_not_shrink_with_the_booking():
    rng = np.random.default_rng(0)
    booked = rng.choice([15.0, 60, 90, 120], 8_000)
    actual = booked * rng.lognormal(0, 0.1, 8_000) + rng.exponential(10, 8_000)
    fit = Fit(history_of(specialty="A", booked_min=booked[:4_000], actual_min=actual[:4_000]))
    short, later = fit.estimate("A", booked=15), actual[4_000:][booked[4_000:] == 15]
    assert short.sd_min == pytest.approx(np.sqrt(((later - short.mean_min) ** 2).mean()), rel=0.1)
    assert "for a short case" in short.source
    assert "for a short case" not in fit.estimate("A", booked=60).source


def test_short_cases_that_are_truly_steady_stay_so():
    minutes = np.random.default_rng(0).normal(15, 1.5, 400)
    estimate = Fit(history_of(specialty="Eye", actual_min=minutes)).estimate("Eye")
    assert estimate.sd_min == pytest.approx(minutes.std(), rel=0.2)
