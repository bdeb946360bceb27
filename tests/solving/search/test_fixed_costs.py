"""The tolls that make a run do with less."""

from dataclasses import replace

import numpy as np
import pytest

from orasp import Anesthesiologist, Case, Day, Room
from orasp.model.instance import Instance, Layout
from orasp.solving.search.annealer import Annealer
from orasp.solving.search.fixed_costs import thrift_tolls
from orasp.solving.search.stages import PILOT

DAY = Day(
    cases=tuple(Case(case_id=f"c{n}", specialty="ENT", mean_min=n, sd_min=10) for n in (400, 60)),
    rooms=(Room(room_id="R1"), Room(room_id="R2")),
    anesthesiologists=(
        Anesthesiologist(anesthesiologist_id="Regular"),
        Anesthesiologist(anesthesiologist_id="Call 1", duty="on-call"),
        Anesthesiologist(anesthesiologist_id="Call 2", duty="on-call"),
    ),
)


@pytest.mark.parametrize(
    ("people", "stays_open", "priced_out"),
    [
        ((1, 2), False, {"Call 2"}),
        ((1, 2), True, {"Call 2"}),
        ((0, 0), False, {"R2", "Call 1", "Call 2"}),
        ((0, 0), True, {"Call 1", "Call 2"}),
    ],
)
def test_thrift_gives_up_a_call_first_and_a_room_only_if_it_may(people, stays_open, priced_out):
    instance, both = Instance.of(DAY), np.arange(2)
    layout = Layout(both, both, np.array(people), instance.rooms.start)
    tolls = thrift_tolls(Annealer(instance, (0,)), layout, replace(PILOT[0], stays_open=stays_open))
    lanes = np.array([*DAY.room_by_id, *DAY.anesthesiologist_by_id])
    assert set(lanes[tolls > 0]) == priced_out
