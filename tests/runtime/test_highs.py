from concurrent.futures import ThreadPoolExecutor

import highspy
import pytest

import orasp
from orasp.runtime.highs import INFINITY, Program, SolverFailure
from orasp.solving.solver import assess
from tests import oracle
from tests.tiny_days import alike_day


def test_a_caller_s_own_thread_count_changes_no_value():
    day = alike_day(cases=1, model="ldr-e")
    plan = orasp.Plan((orasp.Booking("C0", "R0", "P0", 600),))

    def after_other_use():
        own = highspy.Highs()
        own.setOptionValue("output_flag", False)
        own.setOptionValue("threads", 2)
        own.addCol(1, 0, 1, 0, [], [])
        assert own.run() == highspy.HighsStatus.kOk
        objective = assess(day, plan).objective
        assert own.run() == highspy.HighsStatus.kOk
        return objective

    with ThreadPoolExecutor(1) as thread:  # the number of workers belongs to the thread
        objective = thread.submit(after_other_use).result()
    assert objective == pytest.approx(oracle.value_of(day, plan, oracle.robust_risk(0)))


@pytest.mark.parametrize("whole", [False, True])
def test_a_model_without_an_optimum_gives_no_value(whole):
    impossible, unbounded = Program(), Program()
    impossible.row({impossible.variable(1, 0, 1, whole): 1}, low=2)
    unbounded.variable(-1, 0, INFINITY, whole)
    for program in (impossible, unbounded):
        with pytest.raises(SolverFailure):
            program.solve()
    answer = impossible.solve(may_be_infeasible=True)
    assert answer.bound == INFINITY
    with pytest.raises(SolverFailure):
        _ = answer.values


def test_refused_calls_are_raised():
    with pytest.raises(SolverFailure, match="no_such_option"):
        Program(no_such_option=1)
    with pytest.raises(SolverFailure, match="constraint"):
        Program().row({3: 1.0}, low=0)
