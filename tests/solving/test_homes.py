import orasp
from orasp.model.options import BASELINES, MODELS
from orasp.runtime.highs import Program, SolverFailure
from orasp.solving.models import HOMES
from tests.tiny_days import alike_day


def test_every_model_has_a_home():
    assert set(HOMES) == {*MODELS, *BASELINES}


def test_a_failed_bound_costs_neither_the_plan_nor_the_truth(monkeypatch):
    def fail(*_, **__):
        raise SolverFailure

    monkeypatch.setattr(Program, "solve", fail)
    result = orasp.solve(alike_day())
    assert (result.lower_bound, result.gap) == (None, None)
    assert len(result.plan.bookings) == 4
