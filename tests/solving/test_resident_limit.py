"""The limit with a resident is one setting, which the checks, the costs and the search all read."""

import numpy as np
import pytest

import orasp
from orasp.evaluation.outlook.forecast import outlook
from orasp.model.arrays.instance import Instance
from orasp.model.checks.double_bookings import double_bookings
from orasp.model.plan import Booking, Plan
from orasp.solving.search.kernel.annealer import Annealer
from orasp.solving.search.kernel.facts import describe
from orasp.solving.search.kernel.objective import Objective
from tests import oracle

PLAN = Plan(tuple(Booking(f"c{k}", f"R{k}", f"N{k}", 480 + 10 * k, "P") for k in range(3)))


def teaching_day(limit=2, max_rooms=4):
    files = {
        "cases": "case_id,specialty,mean_min,sd_min\nc0,A,120,0\nc1,A,120,0\nc2,A,120,0\n",
        "rooms": "room_id\nR0\nR1\nR2\n",
        "anesthesiologists": "anesthesiologist_id,role,max_rooms\n"
        f"P,physician,{max_rooms}\nN0,resident,\nN1,nurse,\nN2,nurse,\n",
        "settings": f"name,value\nresident_limit,{limit}\n",
    }
    return orasp.read_day(*((f"{name}.csv", text.encode()) for name, text in files.items()))


@pytest.mark.parametrize(("limit", "waiting"), [(1, 110 + 220), (2, 100), (3, 0)])
def test_all_read_the_same_limit(limit, waiting):
    day = teaching_day(limit)
    found, durations = orasp.evaluate(day, PLAN), np.full(3, 120.0)
    truth = sum(oracle.simulate(day, PLAN, durations).values())
    assert (found.mean_waiting_min, found.mean_operating_cost) == pytest.approx((waiting, truth))
    assert len(double_bookings(day, PLAN)) == 3 - limit
    assert outlook(day, PLAN).hours[0].rooms_covered == max(limit, 2)

    instance = Instance.of(day)
    annealer = Annealer(instance, (0,))
    annealer.graph["tie_fee"] = 0
    describe(annealer.graph, instance)
    annealer.load(
        instance.layout(PLAN), Objective(durations[:, None].repeat(8, axis=1)), keep_starts=True
    )
    assert annealer.total == pytest.approx(truth + found.fixed_cost, rel=1e-3)


def test_more_than_four_rooms_get_a_note():
    notes = [[w for w in teaching_day(max_rooms=n).warnings if "Medicare" in w] for n in (4, 5)]
    assert notes[0] == [] and notes[1][0].startswith("'P' may direct more than four")
