import itertools

import numpy as np
import pytest

import orasp
from benchmarks.synthetic import repeated, synthetic_day
from orasp.model.arrays.instance import Instance
from orasp.model.checks.plan_check import plan_problems
from orasp.model.options import MODELS
from orasp.solving.search import params
from orasp.solving.search.decompose import decompose
from tests.tiny_days import tiny_day


@pytest.fixture
def small_parts(monkeypatch):
    monkeypatch.setattr(params, "PART_CASES", 8)


def test_parts_share_nothing_and_have_like_loads():
    day = synthetic_day(400)
    parts = [part.day for part in decompose(Instance.of(day))]
    assert len(parts) == 5
    assert sorted(name for part in parts for name in part.case_by_id) == sorted(day.case_by_id)
    for names in (
        [name for part in parts for name in part.room_by_id],
        [name for part in parts for name in part.anesthesiologist_by_id],
        [name for part in parts for name in {case.surgeon for case in part.cases}],
    ):
        assert len(names) == len(set(names))
    loads = [sum(case.mean_min for case in part.cases) / len(part.rooms) for part in parts]
    assert np.ptp(loads) < 0.15 * np.mean(loads)


@pytest.mark.parametrize("seed", range(8))
def test_parts_keep_pins_and_windows(seed, small_parts):
    model = MODELS[seed % 4]
    day = tiny_day(seed, cases=18, rooms=7, people=7, model=model)
    assert len(decompose(Instance.of(day))) == 2
    assert not list(plan_problems(day, orasp.solve(day).plan))


def test_parts_do_as_well_as_the_days_that_they_repeat(small_parts):
    day = synthetic_day(8).with_options(model="dro-e")
    assert orasp.solve(repeated(day, 3)).objective <= 3.03 * orasp.solve(day).objective


def test_stop_among_parts_returns_the_whole_day():
    day, calls = synthetic_day(200), itertools.count()
    result = orasp.solve(day, stop=lambda: next(calls) > 3)
    assert result.stopped
    assert not list(plan_problems(day, result.plan))
