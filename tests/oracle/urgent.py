"""The oracle for days with urgent cases and cancellations: a clock that ticks minute by minute.

All times must be whole minutes.
"""

from collections import defaultdict
from dataclasses import dataclass

from tests import oracle


@dataclass
class Job:
    """A booked case, which has a `booking`, or an urgent one, which has a `kind`."""

    minutes: float
    booking: object = None
    kind: object = None
    called: float = 0
    room: str = ""
    person: str = ""
    supervisor: str = ""
    start: float | None = None

    @property
    def end(self):
        return float("inf") if self.start is None else self.start + self.minutes

    @property
    def due(self):
        return self.called + self.kind.within_min


def play(day, plan, durations, cancelled, calls):
    """The booked jobs and the urgent ones. Each of the `calls` is a kind, a time and minutes."""
    booked = [
        Job(
            durations[b.case_id], b, room=b.room, person=b.anesthesiologist, supervisor=b.supervisor
        )
        for b in plan.bookings
        if b.case_id not in cancelled
    ]
    urgent = [Job(minutes, kind=kind, called=time) for kind, time, minutes in calls]
    urgent.sort(key=lambda job: job.due)
    for now in range(10_000):
        for job in (job for job in urgent if job.start is None and job.called <= now):
            if places := sorted(_places(day, plan, booked, urgent, job, now)):
                job.start, (*_, job.room, job.person, job.supervisor) = now, places[0]
        for k, job in enumerate(booked):
            if job.start is None and _may_start(day, plan, job, booked[:k], urgent, now):
                job.start = now
        if all(job.start is not None for job in booked + urgent):
            return booked, urgent
    raise AssertionError("A case never starts.")


def _started(jobs):
    return [job for job in jobs if job.start is not None]


def _is_free(day, plan, room, person, supervisor, others, now):
    """Whether none of the others stands in the way of this room and team."""
    turnover = day.room_by_id[room].turnover_min
    if any(o.room == room and o.end + turnover > now for o in others):
        return False
    running = [o for o in others if o.end > now]
    if person and any(person in (o.person, o.supervisor) for o in running):
        return False
    if not supervisor:
        return True
    limit = oracle.limit_of(day, oracle.teams_in(plan.rows)[supervisor])
    directed = sum(o.supervisor == supervisor for o in running)
    return directed < limit and not any(o.person == supervisor for o in running)


def _may_start(day, plan, job, earlier, urgent, now):
    release = -1e9
    for own in [o for o in earlier if o.supervisor and o.supervisor == job.supervisor] + [job]:
        release = max(own.booking.start, release + day.options.induction_min)
    case = day.case_by_id[job.booking.case_id]
    cases = [(day.case_by_id[o.booking.case_id], o.end) for o in earlier]
    for name in oracle.surgeons_of(case):
        if any(
            name in oracle.surgeons_of(c) and end - oracle.overlap_of(day, name) > now
            for c, end in cases
        ):
            return False
    for kind in (kind for kind in day.equipment if kind.equipment_id in case.equipment):
        ends = [end for c, end in cases if kind.equipment_id in c.equipment]
        if sum(end + kind.turnover_min > now for end in ends) >= kind.units:
            return False
    team = job.room, job.person, job.supervisor
    return now >= release and _is_free(day, plan, *team, earlier + _started(urgent), now)


def _places(day, plan, booked, urgent, job, now):
    waiting = [other for other in booked if other.start is None]
    for number, room in enumerate(day.rooms):
        name = room.room_id
        rows = [o.booking for o in waiting if o.room == name][:1]
        rows = rows or [row for row in plan.rows if row.room == name and row.anesthesiologist][-1:]
        if not rows or not rows[0].anesthesiologist or room.urgent == "no" or now < room.opens:
            continue
        person, supervisor = rows[0].anesthesiologist, rows[0].supervisor
        people = [day.anesthesiologist_by_id[n] for n in (person, supervisor) if n]
        if job.kind.specialty and not all(r.covers(job.kind.specialty) for r in [room, *people]):
            continue
        breaks_in = any(o.room == name or person in (o.person, o.supervisor) for o in waiting)
        if any(now < p.shift_start for p in people) or (breaks_in and now < job.due - 60):
            continue
        if _is_free(day, plan, name, person, supervisor, _started(booked + urgent), now):
            yield breaks_in, number, name, person, supervisor


def total_cost(day, plan, booked, urgent):
    o, jobs, cost = day.options, booked + urgent, 0.0
    lists = defaultdict(list)
    for job in booked:
        case = day.case_by_id[job.booking.case_id]
        rate = o.waiting_cost if case.waiting_cost is None else case.waiting_cost
        cost += rate * (job.start - job.booking.start)
        cost += o.late_cost * max(job.start - (case.start_by or job.start), 0)
        for name in oracle.surgeons_of(case):
            lists[name].append(job)
    cost += sum(o.late_cost * max(job.start - job.due, 0) for job in urgent)
    for (kind, name), _, start, end, turnover, overtime, idle in oracle.lanes_of(day, plan.rows):
        own = [
            j for j in jobs if name in ((j.room,) if kind == "room" else (j.person, j.supervisor))
        ]
        leaves = max([end, *(job.end for job in own)])
        busy = sum(job.minutes for job in own) + turnover * max(len(own) - 1, 0)
        cost += overtime * (leaves - end) + idle * (leaves - start - busy)
    for name, own in lists.items():
        busy, hours = sum(job.minutes for job in own), oracle.hours_of(day, name)[1]
        busy -= oracle.released_early(day, name, own)
        cost += o.surgeon_idle_cost * (own[-1].end - own[0].booking.start - busy)
        cost += o.surgeon_overtime_cost * max(own[-1].end - (hours or own[-1].end), 0)
    return cost / 60 + oracle.fixed_cost(day, plan.rows)
