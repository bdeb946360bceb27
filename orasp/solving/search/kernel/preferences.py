"""What staff expect of a plan, as fees that steer the search and are part of no cost.

`Preferences.fees` prices a whole plan, and `steering.py` one case in the kernel.
"""

from typing import NamedTuple

import numpy as np

from orasp.evaluation.network import usual_starts
from orasp.model.arrays import Bools, Floats
from orasp.model.arrays.instance import Instance, Layout
from orasp.solving.search.kernel.state import (
    LATE_OPENING,
    NEW_SUPERVISOR,
    OPENING_GRACE,
    PERSON,
    ROOM,
)

NEW_TEAM = 2.0  # cost units, for another person in a room whose last one could have stayed
# Cost units beyond the dearest call, for a case begun after a shift or held up past a leaving time.
AFTER_SHIFT = 10.0
OVERSTAY = 100.0  # cost units beyond that, for a case that keeps someone who must leave


class Preferences(NamedTuple):
    """`staffed_until[case]` is the end of the last shift of any who could do it, and direct it."""

    after_shift_fee: float
    overstay_fee: float
    new_team_fee: float
    opens_on_time: bool
    staffed_until: Floats
    has_begun: Bools
    is_nobody: Bools

    @classmethod
    def of(cls, instance: Instance, unit: float, tie: float) -> "Preferences":
        """Without preferences, only a `tie` goes to whoever is on shift."""
        day, staff, is_on = instance.day, instance.staff, instance.day.options.has_preferences
        is_nobody = np.arange(len(staff)) >= len(day.anesthesiologists)
        directors = instance.teams.may_direct if instance.teams else staff.allowed
        call = 1.5 * staff.fixed_cost.max(initial=0, where=staff.optional)
        return cls(
            after_shift_fee=call + AFTER_SHIFT * unit if is_on else tie,
            overstay_fee=3 * call + OVERSTAY * unit,
            new_team_fee=NEW_TEAM * unit * is_on,
            opens_on_time=is_on,
            staffed_until=np.column_stack(
                [(a * staff.end).max(axis=1) for a in (staff.allowed, directors)]
            ),
            has_begun=np.array([case.is_fixed_in_the_past for case in day.cases]),
            is_nobody=is_nobody,
        )

    def fees(self, instance: Instance, layout: Layout) -> float:
        begin, leaves, total = usual_starts(instance, layout), instance.staff.end, 0.0
        end = layout.start + instance.mean
        for k, who in enumerate((layout.person, layout.supervisors)):
            counts = (who >= 0) & ~self.has_begun
            is_after = (leaves[who] <= begin) & (begin < self.staffed_until[:, k])
            stays = np.maximum(end - leaves[who], 0) * instance.must_leave[who]
            is_held_up = (end <= leaves[who]) & (leaves[who] < begin + instance.mean)
            lapses = is_after + 1.0 * (is_held_up & instance.must_leave[who])
            total += counts @ (
                self.after_shift_fee * lapses + self.overstay_fee * (stays > 0) * (1 + stays / 60)
            )
        if not self.new_team_fee:
            return float(total)
        is_staffed = ~self.is_nobody[layout.person]
        late = _hours_opened_late(instance, layout, begin)[is_staffed].sum()
        total += LATE_OPENING * self.new_team_fee * late
        last: dict[int, int] = {}
        for case in layout.order[is_staffed[layout.order]]:
            before, last[layout.room[case]] = last.get(layout.room[case], case), case
            for who, share in ((layout.person, 1), (layout.supervisors, NEW_SUPERVISOR)):
                is_new = who[before] != who[case] and min(who[before], who[case]) >= 0
                total += share * self.new_team_fee * (is_new and leaves[who[before]] >= end[case])
        return float(total)


def _hours_opened_late(instance: Instance, layout: Layout, begin: Floats) -> Floats:
    """For each case that opens a list, how long all but its staff stood ready beyond the grace."""
    first, before = instance.start_window(layout)[0], instance.predecessors(layout)
    released = (begin + instance.mean)[before] + instance.lanes.turnover[instance.held(layout)]
    counts = before >= 0
    counts[:, PERSON] = False
    free = np.maximum(first, released.max(axis=1, initial=0, where=counts))
    opens_a_list = (before[:, ROOM] < 0) | (layout.start[before[:, ROOM]] < first)
    return opens_a_list * np.maximum(begin - free - OPENING_GRACE, 0) / 60
