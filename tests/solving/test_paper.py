"""The paper's own results, from its tables on the sequential approach."""

import pytest

import orasp


@pytest.mark.parametrize(
    ("number", "rooms", "operating_cost"), [(1, 4, 1429), (2, 5, 2018), (3, 7, 1506), (4, 10, 3330)]
)
def test_sp_e_matches_the_paper(number, rooms, operating_cost):
    result = orasp.solve(orasp.example_day(f"paper-{number:02}"))
    assert len(result.open_rooms) == rooms
    evaluation = orasp.evaluate(result.day, result.plan, "I")
    # The paper plans on 100 scenarios to a 2% gap, so ours may be somewhat cheaper.
    assert evaluation.mean_operating_cost == pytest.approx(operating_cost, rel=0.045)
