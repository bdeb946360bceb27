"""What the wall board says, on a day whose durations are certain."""

from dataclasses import replace
from datetime import date

import pytest

from orasp.handouts.wall import AS_PLANNED, BROKEN, NO_PLAN, CaseLine, wall
from orasp.model.plan import Booking, Plan
from tests.records import record_from, with_times

FILES = {
    "cases.csv": "case_id,specialty,procedure,surgeon,mean_min,sd_min\n"
    "K1,ENT,Tonsils,S1,60,0\nK2,ENT,Septum,S1,60,0\nK3,GYN,Myoma,S2,240,0\n",
    "rooms.csv": "room_id,turnover_min\nOR1,20\nOR2,20\nOR3,20\nOR4,20\n",
    "anesthesiologists.csv": "anesthesiologist_id\nA1\nA2\nA3\n",
}
PLAN = Plan(
    (
        Booking("K1", "OR1", "A1", 480),
        Booking("K3", "OR2", "A2", 480),
        Booking("K2", "OR1", "A1", 560),
    ),
    (Booking("HELD:1", "OR3", "A3", 600),),
)


@pytest.fixture(scope="module")
def record():
    return record_from(FILES, date=date(2026, 3, 2), draft=PLAN)


def test_rooms_show_what_runs_and_what_follows(record):
    found = wall(record, 510)
    first, second, held = found.rooms
    assert first.running == CaseLine("ENT · S1", "08:00 to about 09:00", "A1", False)
    assert first.next.when == "Next at about 09:20"
    assert first.rest == "0 of 2 cases done · list ends about 10:20"
    assert (second.running.when, second.next) == ("08:00 to about 12:00", None)
    assert (held.state, held.held) == ("held", "Held for urgent cases from 10:00: A3")
    assert found.notes == (AS_PLANNED,)


def test_real_times_move_the_ends_and_who_goes_home(record):
    found = wall(with_times(record, {"K1": (480, 570), "K2": (600, None), "K3": (495, None)}), 610)
    assert [room.running.when for room in found.rooms[:2]] == [
        "10:00 to about 11:00",
        "08:15 to about 12:15",
    ]
    leaving = [(row.person, row.when) for row in found.going_home if row.person != "A3"]
    assert leaving == [("A1", "11:00"), ("A2", "12:15")]
    assert (found.notes, found.as_of) == ((), "Last real time: 10:00")


def test_a_case_without_a_real_start_is_not_called_running(record):
    room = wall(with_times(record, {"K1": (480, None)}), 500).rooms[1]
    assert (room.state, room.running, room.next.when) == ("due", None, "Next, was due at 08:00")


def test_the_evening_has_nothing_running_held_or_left_to_go(record):
    found = wall(record, 20 * 60)
    assert [room.state for room in found.rooms] == ["done", "done", "empty"]
    assert not found.going_home


@pytest.mark.parametrize("now", range(0, 1440, 160))
def test_cases_are_named_only_if_allowed(record, now):
    found = wall(with_times(record, {"K1": (480, None)}), now)
    assert BROKEN not in found.notes  # the passing of time alone breaks no plan
    assert not any(word in repr(found) for word in ("K1", "K2", "K3", "Tonsils", "Septum", "Myoma"))


def test_a_time_in_the_future_does_not_move_the_clock_unsaid(record):
    found = wall(with_times(record, {"K1": (480, 545)}), 510)
    assert found.time == "08:30" and "as at 09:05" in found.notes[0]


def test_allowed_names_are_shown(record):
    assert wall(record, 510, names_cases=True).rooms[0].running.what == "Tonsils (K1) · S1"


def test_a_missing_or_broken_plan_is_said(record):
    assert wall(replace(record, draft=None), 510).notes == (NO_PLAN,)
    found = wall(replace(record, draft=PLAN.with_bookings(PLAN.bookings[:2])), 510)
    assert BROKEN in found.notes and not found.going_home
    assert found.rooms[0].running.when == "Since 08:00"
