"""The waiting list's work with a remembered department. A new workspace is a restart."""

from dataclasses import replace
from datetime import date

import pytest

from orasp.booking.filling import fill
from orasp.dashboard.serving import store, waiting_files
from orasp.dashboard.serving.workspace import Workspace
from orasp.department import database
from orasp.department.store import Department
from tests.dashboard.test_waiting_page import SESSIONS, WAITING

FILES = [("waiting.csv", WAITING), ("sessions.csv", SESSIONS)]


def opened(folder, owner=""):
    workspace = Workspace(owner, folder)
    workspace.waiting.refresh(is_shown=True)
    return workspace


def filled(workspace):
    """Without a worker, which the page's tests cover."""
    work = workspace.waiting
    now = work.bookings
    booked = fill(work.loaded.waiting, now.chance, now.kept, now.removed)
    work._change("the filling", replace(now, booked=booked))
    return work


def seen(work):
    now = work.bookings
    days = {name: session.date.day for name, session in now.places.items()}
    return days, set(now.kept), set(now.removed), now.chance


@pytest.fixture
def ann(tmp_path):
    Department(tmp_path).create()
    workspace = opened(tmp_path, "Ann")
    waiting_files.take_files(workspace, FILES, ())
    filled(workspace)
    return workspace


def test_all_work_outlasts_a_restart_and_is_in_a_backup(ann, tmp_path):
    work = ann.waiting
    work.remove("w1")
    work.add("w4", work.loaded.waiting.sessions[0])
    work.set_chance(0.35)
    Department(tmp_path / "other").restore(("backup", Department(tmp_path).backup_bytes()))
    for again in (opened(folder).waiting for folder in (tmp_path, tmp_path / "other")):
        assert seen(again) == (seen(work)[0], {"w4"}, {"w1"}, 0.35)
        assert again.loaded.waiting == work.loaded.waiting
        assert again.bookings.booked.sessions == work.bookings.booked.sessions


def test_work_from_before_there_was_a_department_is_stored_with_it(tmp_path):
    workspace = opened(tmp_path)
    waiting_files.take_files(workspace, FILES, ())
    work = filled(workspace)
    assert work.is_unsaved and not Department(tmp_path).exists()
    Department(tmp_path).create()
    work.refresh()
    assert seen(opened(tmp_path).waiting) == seen(work)


def test_two_users_changes_both_stand_and_undo_spares_the_others(ann, tmp_path):
    bob = opened(tmp_path).waiting
    ann.waiting.remove("w1")
    assert bob.is_behind()
    bob.remove("w2")
    assert seen(opened(tmp_path).waiting)[2] == {"w1", "w2"}
    ann.waiting.undo()
    assert seen(opened(tmp_path).waiting)[2] == {"w2"}


@pytest.mark.parametrize("use_mine", [False, True])
def test_the_second_to_change_a_patient_chooses(ann, tmp_path, use_mine):
    bob = opened(tmp_path).waiting
    ann.waiting.remove("w1")
    ann.waiting.remove("w2")
    bob.keep(["w1"])
    assert (bob.clash.subjects, bob.clash.theirs.saved_by) == (["patient w1"], "Ann")
    assert seen(opened(tmp_path).waiting) == seen(ann.waiting)
    bob.settle(use_mine)
    expected = ({"w1"}, {"w2"}) if use_mine else (set(), {"w1", "w2"})
    assert seen(opened(tmp_path).waiting)[1:3] == seen(bob)[1:3] == expected


def test_a_new_list_does_not_replace_work_that_its_user_has_not_seen(ann, tmp_path):
    bob = opened(tmp_path)
    waiting_files.take_files(bob, [("new.csv", WAITING.replace(b"w6", b"w7"))], ())
    ann.waiting.remove("w1")
    bob.waiting.open(bob.waiting.upload.offered)
    assert bob.waiting.clash and seen(opened(tmp_path).waiting)[2] == {"w1"}


def test_a_newer_list_names_the_choices_that_it_loses_and_can_be_undone(ann):
    work = ann.waiting
    work.remove("w1")
    work.keep(["w2", "w3"])
    before = seen(work)
    newer = WAITING.replace(b"2099-05-18", b"2099-05-25").replace(b"07-01,yes", b"07-01,no")
    waiting_files.take_files(ann, [("newer.csv", newer)], ())
    carried, lost = work.carried_to(new := work.upload.offered)
    assert carried.removed == {"w1"} and "w2" in carried.kept
    assert lost == {"w3": "no longer ready"}
    assert work.carried_to(new, only_by_hand=True).bookings.kept.keys() == {"w2"}
    work.open(new)
    work.undo()
    assert seen(work) == before


def test_what_was_assumed_of_the_sessions_is_still_said_with_a_newer_list(tmp_path):
    workspace, halves = opened(tmp_path), b"date,room_id,Session,specialty\n2099-05-18,T1,AM,ENT\n"
    for files in ([FILES[0], ("sessions.csv", halves)], [FILES[0]], [FILES[0]]):
        waiting_files.take_files(workspace, files, ())
        notes = " ".join(workspace.waiting.loaded.waiting.warnings)
        assert "AM is 08:30 to 12:30" in notes and "25 minutes" in notes


def test_a_row_number_alone_carries_no_choice_to_another_patient(tmp_path):
    rows = b"specialty,mean_min,due\nENT,60,2099-06-01\nENT,60,2099-07-01\n"
    workspace = opened(tmp_path)
    waiting_files.take_files(workspace, [("waiting.csv", rows), FILES[1]], ())
    filled(workspace).remove("Row 2")
    newer = rows.replace(b"ENT,60,2099-06-01\n", b"")
    waiting_files.take_files(workspace, [("waiting.csv", newer)], ())
    carried, lost = workspace.waiting.carried_to(workspace.waiting.upload.offered)
    assert not carried.removed and list(lost) == ["Row 2"]


@pytest.mark.parametrize("answer", ["keep", "drop"])
def test_a_hospital_number_is_stored_only_if_allowed_and_a_name_never(tmp_path, answer):
    rows = b"Hospital No,Name,Specialty,Mins,Breach Date\nZX90817,Zebulon,ENT,60,2099-06-01\n"
    Department(tmp_path).create()
    workspace = opened(tmp_path)
    waiting_files.take_files(workspace, [("waiting.csv", rows), FILES[1]], ())
    upload = workspace.waiting.upload
    upload.reading = replace(upload.reading, patient_numbers=answer)
    waiting_files.read(workspace)
    assert not filled(workspace).is_unsaved
    content = Department(tmp_path).path.read_bytes()
    assert (b"ZX90817" in content) == (answer == "keep") and b"Zebulon" not in content
    assert opened(tmp_path).waiting.loaded.reading.patient_numbers is None


def test_a_change_that_cannot_be_saved_stays_and_is_saved_later(ann, tmp_path, monkeypatch):
    monkeypatch.setattr(database, "LOCK_SECONDS", 0.01)
    with database.transaction(Department(tmp_path).path, write=True):
        ann.waiting.remove("w1")
    assert ann.waiting.fault and ann.waiting.is_unsaved
    ann.waiting.refresh()
    assert seen(opened(tmp_path).waiting)[2] == {"w1"}


def test_an_erased_or_expired_list_is_not_stored_again_unasked(ann, tmp_path, monkeypatch):
    department = Department(tmp_path)
    department.expire(date(2099, 8, 17))  # 90 days after the last session
    assert department.summary()["waiting"] == 6
    department.expire(date(2099, 8, 18))
    ann.waiting.remove("w1")
    assert ann.waiting.clash and b"w3" not in department.path.read_bytes()
    ann.waiting.settle(use_mine=True)
    assert department.summary()["waiting"] == 6
    department.forget_part("waiting")
    monkeypatch.setattr(store, "_workspaces", {ann.token: ann})
    store.drop_waiting_lists()
    ann.waiting.refresh(is_shown=True)
    assert ann.waiting.loaded is None and not department.summary()["waiting"]
