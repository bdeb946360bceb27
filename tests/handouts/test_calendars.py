"""Calendars, read back by a parser that shares no code with their writer."""

import io
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from zipfile import ZipFile

import pytest
import vobject
from click.testing import CliRunner

import orasp
from orasp import Booking, Plan
from orasp.cli.export import export
from orasp.handouts import calendars
from orasp.handouts.calendars import calendars_zip, day_calendar
from orasp.model.replanning.identity import described

ODD = "../Ng, A; B"
PLAN = Plan((Booking("1", "A", "Lee", 480, "Ash"), Booking("2", "A", "Ash", 23 * 60 + 30)))


@pytest.fixture(scope="module")
def day():
    alike = {"specialty": "ENT", "mean_min": 60, "sd_min": 0, "procedure": "Biopsy\nEND:VEVENT"}
    return orasp.Day(
        cases=[
            orasp.Case(case_id="1", surgeon=f"{ODD}|ng a b", **alike),
            orasp.Case(case_id="2", surgeon="Røy", **alike),
        ],
        rooms=[orasp.Room(room_id="A", closes=24 * 60)],
        anesthesiologists=[
            orasp.Anesthesiologist(anesthesiologist_id="Ash"),
            orasp.Anesthesiologist(anesthesiologist_id="Lee", role="nurse"),
        ],
        date=date(2026, 3, 4),
    )


def events(data, *fields):
    calendar = vobject.readOne(data.decode(), validate=True)
    kinds = {"sequence": int, "dtstart": on_the_wall, "dtend": on_the_wall}
    return [
        tuple(kinds.get(field, str)(event.getChildValue(field)) for field in fields)
        for event in calendar.vevent_list
    ]


def on_the_wall(moment):
    assert moment.tzinfo
    return moment.replace(tzinfo=None)


def test_a_case_is_an_event_in_local_time(day):
    assert events(day_calendar(day, PLAN), "summary", "dtstart", "dtend") == [
        ("A: case 1", datetime(2026, 3, 4, 8), datetime(2026, 3, 4, 9)),
        ("A: case 2", datetime(2026, 3, 4, 23, 30), datetime(2026, 3, 5, 0, 30)),
    ]


@pytest.mark.parametrize(
    ("zone", "when", "hours_ahead"),
    [
        ("America/Chicago", date(2026, 3, 7), -6),
        ("america/chicago", date(2026, 3, 8), -5),
        ("America/Chicago", date(2026, 11, 1), -6),
        ("Australia/Sydney", date(2027, 1, 1), 11),
        ("Asia/Kolkata", date(2026, 7, 1), 5.5),
    ],
)
def test_the_files_own_zone_rules_give_the_right_moment(day, zone, when, hours_ahead):
    text = day_calendar(day.with_options(time_zone=zone), PLAN, date=when).decode()
    unknown = text.replace(zone.title(), f"Unknown-{when}")  # so that the parser cannot look it up
    assert unknown.count("Unknown") == 5
    eight = datetime(when.year, when.month, when.day, 8, tzinfo=UTC)
    assert vobject.readOne(unknown).vevent.dtstart.value == eight - timedelta(hours=hours_ahead)


def test_the_zone_is_the_computers_unless_given_and_is_never_guessed(day, monkeypatch):
    monkeypatch.setattr(calendars, "get_localzone_name", lambda: "Europe/Oslo")
    assert b"DTSTART;TZID=Europe/Oslo:20260304T080000" in day_calendar(day, PLAN)
    monkeypatch.setattr(calendars, "get_localzone_name", lambda: None)
    monkeypatch.setattr("time.timezone", 3600)
    with pytest.raises(orasp.InputError, match="needs the time zone"):
        day_calendar(day, PLAN)
    with pytest.raises(orasp.InputError, match="time_zone is 'Central'"):
        day.with_options(time_zone="Central")


def test_events_have_an_organizer_and_no_control_characters(day):
    odd = [replace(case, surgeon="Ng\x07\rA", procedure="Bi\x00op\x85sy") for case in day.cases]
    data = day_calendar(replace(day, cases=odd), PLAN, procedures=True)
    assert data.decode().replace("\r\n", "").isprintable()
    organizer, summary = events(data, "organizer", "summary")[0]
    assert organizer.startswith("mailto:") and summary == "A: case 1, Bi op sy"


def test_procedures_come_only_when_asked_and_stay_text(day):
    assert b"Biopsy" not in day_calendar(day, PLAN).replace(b"\r\n ", b"")
    first, _ = events(day_calendar(day, PLAN, procedures=True), "summary", "description")
    assert first[0] == "A: case 1, Biopsy\nEND:VEVENT"
    assert first[1].startswith(f"Surgeon: {ODD} & ng a b\nAnesthesia: Lee\nSupervisor: Ash")


def test_ids_outlast_a_new_version_but_not_a_new_date(day):
    moved = Plan((Booking("2", "A", "Ash", 480), Booking("1", "A", "Ash", 600)))
    (one,), (two,) = events(day_calendar(day, PLAN, version=1), "uid")
    assert events(day_calendar(day, moved, version=2), "uid", "sequence") == [(two, 2), (one, 2)]
    assert one.encode() not in day_calendar(day, PLAN, date=date(2026, 3, 5))


def test_each_person_has_a_file_of_their_own(day):
    archive = ZipFile(io.BytesIO(calendars_zip(day, PLAN)))
    assert {name: events(archive.read(name), "summary") for name in archive.namelist()} == {
        "2026-03-04-Ash.ics": [("Supervise A: case 1",), ("A: case 2",)],
        "2026-03-04-Lee.ics": [("A: case 1",)],
        "2026-03-04-Ng-A-B.ics": [("A: case 1",)],
        "2026-03-04-ng-a-b-2.ics": [("A: case 1",)],
        "2026-03-04-Røy.ics": [("A: case 2",)],
    }
    with pytest.raises(orasp.InputError, match="'Kim' has no case"):
        day_calendar(day, PLAN, person="Kim")


@pytest.mark.parametrize(("person", "why"), [("Lee", "No longer yours"), ("Røy", "Cancelled")])
def test_a_lost_case_is_cancelled(day, person, why):
    ((sent,),) = events(day_calendar(day, PLAN, person=person), "uid")
    shorter, plan = replace(day, cases=day.cases[:1]), Plan((Booking("1", "A", "Ash", 480),))
    data = day_calendar(shorter, plan, person=person, version=2, earlier=[described(day, PLAN)])
    ((uid, status, summary),) = events(data, "uid", "status", "summary")
    assert (uid, status, summary.partition(":")[0]) == (sent, "CANCELLED", why)


def test_export_dates_a_list_and_follows_cases_without_ids(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(flags):
        return CliRunner().invoke(export, f"cases.csv {flags}".split())

    top, rows = "specialty,surgeon,mean_min,sd_min\n", ["ENT,Ng,60,0\n", "ENT,Roy,90,0\n"]
    (tmp_path / "cases.csv").write_text(top + "".join(rows))
    first = orasp.read_day("cases.csv")
    assert first.date is None
    place = first.rooms[0].room_id, first.anesthesiologists[0].anesthesiologist_id
    plan = Plan((Booking("C01", *place, 480), Booking("C02", *place, 600)))
    orasp.write_plan("1.csv", first, plan)
    assert "needs the date" in str(run("--plan 1.csv --out 1.ics").exception)
    assert "end --out in .ics" in run("--plan 1.csv --out 1.html --person Ng").output
    run("--plan 1.csv --date 2026-03-04 --out 1.orasp")
    assert orasp.read_day("1.orasp").date == date(2026, 3, 4)
    run("--plan 1.csv --date 2026-03-04 --out 1.ics")
    (ng,), (roy,) = events((tmp_path / "1.ics").read_bytes(), "uid")

    (tmp_path / "cases.csv").write_text(top + rows[1])
    heading, _, kept = (tmp_path / "1.csv").read_bytes().splitlines(keepends=True)
    (tmp_path / "2.csv").write_bytes(heading + kept)
    run("--plan 2.csv --date 2026-03-04 --out 2.ics --plan-version 2 --replaces 1.csv")
    assert events((tmp_path / "2.ics").read_bytes(), "uid", "status", "sequence") == [
        (roy, "CONFIRMED", 2),
        (ng, "CANCELLED", 2),
    ]


def test_each_event_says_what_the_head_of_a_sheet_does(day):
    late = "Ash, whose shift ends at 16:00, starts 1 case after it: 2 at 23:30."
    (text,), _ = events(day_calendar(day, PLAN), "description")
    assert late in text and "Out of date" not in text and "Anesthesia: Lee" in text
    archive = ZipFile(io.BytesIO(calendars_zip(day, PLAN, outdated="a case was added.")))
    ((summary, text),) = events(archive.read("2026-03-04-Lee.ics"), "summary", "description")
    assert summary == "OUT OF DATE: A: case 1"
    assert "\nOut of date: a case was added.\n" in text
