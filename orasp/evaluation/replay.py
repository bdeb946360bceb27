"""Play a plan through given durations: one forward pass, vectorised over days."""

from typing import NamedTuple

import numpy as np

from orasp.model.instance import Bools, Floats, Instance, Ints, Layout, Resources


class Usage(NamedTuple):
    """Minutes and costs of rooms or of anesthesiologists: one row each, one column a day."""

    overtime: Floats
    idle: Floats
    overtime_cost: Floats
    idle_cost: Floats


class Replay(NamedTuple):
    """What happened on each day (the last axis)."""

    start: Floats
    end: Floats
    waiting: Floats
    waiting_cost: Floats
    rooms: Usage
    staff: Usage

    @property
    def operating_cost(self) -> Floats:
        rooms, staff = self.rooms, self.staff
        overtime = rooms.overtime_cost + staff.overtime_cost
        return self.waiting_cost + overtime + rooms.idle_cost + staff.idle_cost


def replay(instance: Instance, layout: Layout, durations: Floats) -> Replay:
    """Apply the rules to durations with one row a case and one column a day."""
    start, end = np.empty_like(durations), np.empty_like(durations)
    before = instance.predecessors(layout)
    for case in layout.order:
        start[case] = layout.start[case]
        pauses = (instance.rooms.turnover[layout.room[case]], 0.0, 0.0)
        for previous, pause in zip(before[case], pauses, strict=True):
            if previous >= 0:
                np.maximum(start[case], end[previous] + pause, out=start[case])
        np.add(start[case], durations[case], out=end[case])
    waiting = start - layout.start[:, None]
    regular = np.array([p.available and not p.on_call for p in instance.day.anesthesiologists])
    rooms_open = instance.rooms.in_use(layout.room)
    return Replay(
        start=start,
        end=end,
        waiting=waiting,
        waiting_cost=_priced(instance.waiting_rate, waiting),
        rooms=_usage(instance.rooms, layout.room, rooms_open, durations, end),
        staff=_usage(instance.staff, layout.person, regular, durations, end),
    )


def _usage(
    resources: Resources, chosen: Ints, counted: Bools, durations: Floats, end: Floats
) -> Usage:
    overtime = np.zeros((len(resources), end.shape[1]))
    idle = np.zeros_like(overtime)
    for idx in np.flatnonzero(counted):
        cases = np.flatnonzero(chosen == idx)
        closing = resources.end[idx]
        overtime[idx] = end[cases].max(axis=0, initial=closing) - closing
        busy = durations[cases].sum(axis=0) + resources.turnover[idx] * max(len(cases) - 1, 0)
        idle[idx] = closing - resources.start[idx] + overtime[idx] - busy
    overtime_cost = _priced(resources.overtime_rate, overtime)
    return Usage(overtime, idle, overtime_cost, _priced(resources.idle_rate, idle))


def _priced(rates: Floats, minutes: Floats) -> Floats:
    # einsum stays on this thread, where a BLAS product would compete with the search for cores.
    return np.einsum("i,ij->j", rates, minutes)
