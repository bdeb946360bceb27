"""Two users and a scheduled export work on one day, against a plain model of what they were told.

The model is a dictionary of facts, such as ("mean", "K1"): 75. It shares no code with the record.
"""

import csv
import shutil
import tempfile
from datetime import date
from functools import partial
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from orasp.cli.inputs import read_input
from orasp.dashboard.sections.adjust.board import edits
from orasp.dashboard.sections.department.remembering import parts, remember
from orasp.dashboard.sections.plan.shown import shown_plan
from orasp.dashboard.serving import stored
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets.settings import Settings
from orasp.department import lists, packing
from orasp.department.store import Department
from orasp.files.reading import NO_CHOICES, read_upload
from orasp.files.schedule import schedule_csv
from orasp.model.clock import clock
from orasp.model.errors import InputError
from orasp.record.editing import with_absent, with_others_as_planned, with_times
from orasp.studies.compare import solve_models
from orasp.studies.reoptimise import reoptimise
from orasp.studies.solved import make_plan
from tests.dashboard.working import change, drop
from tests.records import reopened

DAY = date(2099, 5, 18)
ROSTER = "anesthesiologist_id,shift_end\nAsh,{end}\nElm,{end}\nOak,{end}\n"
TABLES = {
    "rooms.csv": "room_id,turnover_min\nR1,10\nR2,10\n",
    "roster.csv": ROSTER.format(end="16:00"),
}
users, picks = st.integers(0, 1), st.integers(0, 11)


class TwoUsers(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = Path(tempfile.mkdtemp())
        self.store = Department(self.folder)
        self.listed, self.exported = [f"K{k}" for k in range(1, 6)], {}
        self.ids, self.time = set(self.listed), 480
        self.facts, self.versions, self.jobs = {}, [], {}
        first = Workspace("ann", self.folder)
        drop(first, {"list.csv": self.export(), **TABLES})
        remember(first, parts(first))
        first.adopt(make_plan(first.day))
        self.restart()

    def teardown(self):
        shutil.rmtree(self.folder)

    def export(self):
        rows = (
            f"{name},{DAY},ENT,Repair {name},S{name[-1]},60,10,{self.exported.get(name, ',')}\n"
            for name in self.listed
        )
        head = "case_id,date,specialty,procedure,surgeon,mean_min,sd_min,actual_start,actual_end\n"
        return head + "".join(rows)

    def record(self):
        return self.store.load_day(DAY).record

    def past(self):
        """When and where each case with a real start began, as the stored plan has it."""
        record = self.record()
        return {
            b.case_id: (b.start, record.actuals[b.case_id].measured_times, b.room)
            for b in record.present.plan.bookings
            if b.case_id in record.actuals and record.actuals[b.case_id].measured_times
        }

    def pick(self, user, pick, wanted=lambda case: not case.is_fixed_in_the_past):
        day = self.users[user].day
        names = [case.case_id for case in day.cases if wanted(case)] if day else []
        return names[pick % len(names)] if names else None

    def act(self, user, action, fact=None, value=None, is_about_the_past=False):
        """Do something. If it is acknowledged, the fact holds from then on."""
        day, past = self.users[user].open_day, self.past()
        steps, last = len(day.history), self.facts.get(fact)
        try:
            action()
        except (edits.Refused, InputError):
            assert is_about_the_past or self.past() == past
            self.steps[user] += [(None, None, None)] * (len(day.history) - steps)
            if day.revision == self.store.revision(DAY):  # a refusal shows the latest day too
                self.seen[user] = dict(self.facts)
            day.clashes.clear()
            return
        assert day.is_saved
        assert is_about_the_past or self.past() == past
        is_lost = (
            any(subject.key.casefold() == fact[1].casefold() for subject in self.clashing(day))
            if fact
            else False
        )
        if fact and last not in (self.seen[user].get(fact), value) and len(day.history) > steps:
            assert is_lost, "it overwrote a change that this user had not seen"
        is_made = fact and not is_lost and len(day.history) > steps
        if is_made:
            self.facts[fact] = value
        self.steps[user] += [(fact, last, value) if is_made else (None, None, None)] * (
            len(day.history) - steps
        )
        if len(day.history) > steps:
            self.seen[user] = dict(self.facts)
        day.clashes.clear()

    @staticmethod
    def clashing(day):
        return [subject for clash in day.clashes for subject in clash.subjects]

    def board(self, user, kind, **details):
        return partial(edits.make, self.users[user], {"kind": kind, **details})

    @rule()
    def restart(self):
        packing.clear_cache()
        self.users = [Workspace(name, self.folder) for name in ("ann", "bea")]
        assert all(map(stored.resume, self.users))
        self.steps, self.seen, self.jobs = [[], []], [dict(self.facts) for _ in "ab"], {}

    @rule(user=users, pick=picks, minutes=st.sampled_from([45, 75, 90]))
    def correct(self, user, pick, minutes):
        if name := self.pick(user, pick):
            edit = partial(change, self.users[user], "cases", name, mean_min=str(minutes))
            self.act(user, edit, ("mean", name), minutes)

    @rule(user=users, is_out=st.booleans())
    def mark_off(self, user, is_out):
        edit = partial(self.users[user].edit, "off", partial(with_absent, absent=["Oak"] * is_out))
        self.act(user, edit, ("off", "Oak"), is_out or None)

    @rule(user=users, pick=picks, room=st.sampled_from(["R1", "R2"]), start=st.integers(96, 180))
    def move(self, user, pick, room, start):
        if name := self.pick(user, pick):
            self.act(user, self.board(user, "move", cases=[name], room=room, start=5 * start))

    @rule(user=users)
    def add(self, user):
        workspace, label = self.users[user], f"Urgent {len(self.ids)}"
        cells = {"procedure": label, "specialty": "ENT", "surgeon": "", "mean_min": "30"}
        steps = len(workspace.open_day.history)
        self.act(user, self.board(user, "add", **cells, room="", start=None))
        if len(workspace.open_day.history) > steps:
            (name,) = (
                case.case_id for case in self.record().listed.cases if case.procedure == label
            )
            assert name not in self.ids
            self.ids.add(name)
            self.facts["used", name] = self.seen[user]["used", name] = True
            self.steps[user][-1] = ("used", name), False, True

    @rule(user=users, pick=picks)
    def cancel(self, user, pick):
        if (name := self.pick(user, pick)) and name not in ("K1", "K2"):
            self.act(user, self.board(user, "cancel", case=name), ("used", name), False)

    @rule(user=users, pick=picks, minutes=st.integers(1, 70))
    def start(self, user, pick, minutes):
        if name := self.pick(user, pick):
            self.time += minutes
            mark = self.board(user, "start", case=name, time=self.time)
            self.act(user, mark, ("start", name), self.time, is_about_the_past=True)

    @rule(user=users, pick=picks, minutes=st.integers(1, 70))
    def finish(self, user, pick, minutes):
        actuals = self.users[user].record.actuals
        if name := self.pick(user, pick, lambda case: case.case_id in actuals):
            self.time = max(self.time, actuals[name].start) + minutes
            times = partial(with_times, name=name, start=actuals[name].start, end=self.time)
            edit = partial(self.users[user].edit, "end", times)
            self.act(user, edit, ("end", name), self.time, is_about_the_past=True)

    @rule(user=users)
    def others_went_as_planned(self, user):
        self.act(user, partial(self.users[user].edit, "all", with_others_as_planned))

    @rule(user=users, changes=st.sampled_from(["afresh", "few", "free"]))
    def begin_a_plan(self, user, changes):
        record = self.users[user].record
        solved = make_plan(record.day, record.present.plan, changes, record.now is not None)
        self.jobs[user] = record, solved

    @precondition(lambda self: self.jobs)
    @rule()
    def end_a_plan(self):
        user, (base, solved) = self.jobs.popitem()
        self.act(user, partial(self.users[user].adopt, solved, base=base))

    @rule(user=users, page=st.sampled_from(["risk", "sensitivity"]), is_used=st.booleans())
    def study(self, user, page, is_used):
        workspace, revision = self.users[user], self.store.revision(DAY)
        trial = Settings(workspace, page)
        trial.choose(waiting_cost=workspace.day.options.waiting_cost + 100)
        assert self.store.revision(DAY) == revision
        if is_used and workspace.record.is_valid:
            plan = workspace.record.present.plan
            found = (
                solve_models(trial.day, ["mean"]) if page == "risk" else reoptimise(trial.day, plan)
            )
            self.act(user, partial(trial.adopt, found[-1]))

    @rule(
        user=st.sampled_from([0, 1, None]),
        pick=picks,
        kind=st.sampled_from(["new", "gone", "timed"]),
    )
    def newer_export(self, user, pick, kind):
        """From the scheduled task, or else uploaded by a user."""
        past, name = self.past(), self.listed[pick % len(self.listed)]
        if kind == "new":
            self.listed.append(name := f"K{len(self.ids) + 1}")
            self.ids.add(name)
        elif kind == "gone" and name not in ("K1", "K2", *self.exported):
            self.listed.remove(name)
        elif kind == "timed" and name not in self.exported and name != "K1":
            self.time += 30
            self.exported[name] = f"{clock(self.time - 25)},{clock(self.time)}"
        files = {f"export-{self.time}.csv": self.export()}
        if user is None:
            upload = read_upload([(k, v.encode()) for k, v in files.items()], NO_CHOICES)
            lists.update(self.store, upload, NO_CHOICES)
        else:
            self.users[user].refresh()
            self.act(user, partial(drop, self.users[user], files), is_about_the_past=True)
        after, used = self.past(), self.record().listed.case_by_id
        assert all(after[k] == past[k] for k in past.keys() - self.exported.keys())
        for name in self.listed:
            assert (name in used) == self.facts.get(("used", name), True)
            assert (
                name not in self.exported
                or name not in used
                or len(after[name][1]) == 2
                or self.facts.get(("start", name))
            )

    @rule(user=users, end=st.sampled_from(["15:00", "17:00"]))
    def newer_roster(self, user, end):
        self.act(user, partial(drop, self.users[user], {"staff.csv": ROSTER.format(end=end)}))

    @rule(user=users)
    def undo(self, user):
        day = self.users[user].open_day
        if day.history:
            fact, before, after = self.steps[user].pop()
            day.undo()
            keys = {subject.key.casefold() for subject in self.clashing(day)}
            if fact and fact[1].casefold() not in keys and self.facts.get(fact) == after:
                self.facts[fact] = before
                self.facts = {k: value for k, value in self.facts.items() if value is not None}
            self.seen[user] = dict(self.facts)
            day.clashes.clear()

    @rule(user=users)
    def publish(self, user):
        workspace = self.users[user]
        workspace.refresh()
        self.seen[user] = dict(self.facts)
        if workspace.record.is_valid:
            number = workspace.open_day.publish().number
            self.versions[number - 1 :] = [workspace.record.current]

    @rule()
    def all_views_agree(self):
        """Both users' pages, the command line, the schedule's file and a saved plan."""
        for user, workspace in enumerate(self.users):
            workspace.refresh()
            self.seen[user] = dict(self.facts)
        record = self.record()
        given = read_input([f"stored:{DAY}"], [], NO_CHOICES, {}, self.store, False)
        for other in (*(workspace.record for workspace in self.users), reopened(record)):
            assert (other.present, other.current) == (record.present, record.current)
        assert given.day == record.day
        shown = shown_plan(self.users[0]).simulated
        assert shown.plan == given.other_plan(f"stored:{DAY}")
        if record.is_valid:
            rows = csv.DictReader(schedule_csv(shown.day, shown.plan).decode().splitlines())
            written = {row["case_id"]: (row["start"], row["room"]) for row in rows}
            assert all(written[k] == (clock(v[0]), v[2]) for k, v in self.past().items())

    @invariant()
    def nothing_acknowledged_is_lost(self):
        record = self.record()
        day, logged = record.listed, self.store.real_times(DAY)
        assert record.day, record.present.problems
        for (kind, name), value in self.facts.items():
            if kind == "off":
                assert day.anesthesiologist_by_id[name].available == (not value)
            elif kind == "used":
                assert (name in day.case_by_id) == value
            elif kind == "mean":
                assert name not in day.case_by_id or day.case_by_id[name].mean_min == value
            else:
                assert getattr(record.actuals[name], kind) == value and name in day.case_by_id
        ended = {
            k: a.measured_times for k, a in record.actuals.items() if len(a.measured_times) == 2
        }
        assert {name: [time.start, time.end] for name, time in logged.items()} == ended
        for booking in record.present.plan.bookings:
            assert booking.case_id in record.actuals or booking.start >= (record.now or 0)
        for number, planned in enumerate(self.versions[-1:], len(self.versions)):
            assert self.store.load_version(DAY, number) == planned


@pytest.mark.parametrize(
    "examples", [20, pytest.param(300, marks=[pytest.mark.slow, pytest.mark.soak])]
)
def test_two_users_lose_nothing_and_never_move_the_past(examples):
    quick = settings(
        max_examples=examples,
        stateful_step_count=25,
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate],  # shrinking takes minutes
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(TwoUsers, settings=quick)
