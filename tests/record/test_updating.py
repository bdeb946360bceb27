"""Newer files come into a record, and what users did stays."""

import pytest

from orasp.files.reading import NO_CHOICES, read_upload
from orasp.model.plan import Booking, Plan
from orasp.record import editing
from orasp.record.merging import merge
from orasp.record.readings import read, read_for
from orasp.record.rows import in_use
from orasp.record.settling import settled
from orasp.record.updating import new_record, stale_corrections, with_files
from tests.records import reopened

HEAD = "case_id,specialty,procedure,surgeon,mean_min,room,status,actual_start,actual_end\n"
ROWS = {
    "a": "a,ENT,Ear,Ash,60,R1,Booked,,\n",
    "b": "b,ENT,Nose,Ash,60,R1,Booked,,\n",
    "c": "c,ENT,Lip,Elm,60,R2,Booked,,\n",
    "d": "d,ENT,Chin,Elm,60,R2,Booked,,\n",
}
TABLES = {"rooms.csv": "room_id\nR1\nR2\n", "roster.csv": "anesthesiologist_id\nP\nQ\nS\n"}
PLAN = Plan(
    (
        Booking("a", "R1", "P", 480),
        Booking("c", "R2", "Q", 480),
        Booking("b", "R1", "P", 560),
        Booking("d", "R2", "Q", 560),
    )
)


def upload(files):
    return read_upload([(name, text.encode()) for name, text in files.items()], NO_CHOICES)


def first(files):
    return new_record(read(upload(files), NO_CHOICES))


def updated(record, files, now=None):
    after, update = with_files(record, read_for(record, upload(files), NO_CHOICES), now)
    return settled(record, after), update


def export(head=HEAD, **rows):
    return {"newer.csv": head + "".join((ROWS | rows).values())}


def places(record):
    return {b.case_id: (b.room, b.anesthesiologist, b.start) for b in record.present.plan.bookings}


@pytest.fixture
def planned():
    return editing.with_plan(first({"list.csv": HEAD + "".join(ROWS.values()), **TABLES}), PLAN)


def test_an_export_adds_cancels_and_times_and_a_second_one_changes_nothing(planned):
    files = export(
        a="a,ENT,Ear,Ash,60,r2,Completed,08:10,09:00\n",
        b="b,ENT,Nose,Ash,60,R1,Cancelled,,\n",
        c="",
        e="e,ENT,Jaw,Oak,30,R1,Booked,,\n",
    )
    record, update = updated(planned, files)
    assert (update.added, update.cancelled, update.timed) == (("e",), ("b", "c"), ("a",))
    assert places(record)["a"][::2] == ("R2", 490) and record.now == 540
    assert places(record)["e"][::2] == ("R1", 540) and record.is_valid
    assert not updated(reopened(record), files)[1].lines()


def test_what_users_did_stays_and_a_contradiction_is_named(planned):
    record = editing.with_cells(planned, "cases", "b", mean_min="90")
    record = editing.with_absent(editing.with_times(record, "a", 485, None), ["S"])
    record = editing.with_use(record, "cases", "d", False)
    record, name = editing.with_row(record, "cases", {"specialty": "ENT", "mean_min": "20"})
    files = export(
        a="a,ENT,Ear,Ash,60,R1,Completed,08:15,09:00\n", b="b,ENT,Nose,Ash,70,R1,Booked,,\n"
    )
    record, update = updated(record, files | TABLES)
    assert list(record.day.case_by_id) == ["a", "b", "c", name]
    assert record.day.case_by_id["b"].mean_min == 90
    assert record.actuals["a"].measured_times == [485, 540]
    assert not record.day.anesthesiologist_by_id["S"].available
    assert "gives b the mean_min '70'. Your '90' stays" in update.warnings[0]
    assert "other real times for 'a'" in update.warnings[1]


def test_a_case_that_has_begun_is_never_cancelled_or_untimed(planned):
    record = updated(planned, export(a="a,ENT,Ear,Ash,60,R1,Booked,08:10,09:00\n"))[0]
    for row in ("", "a,ENT,Ear,Ash,60,R1,Cancelled,,\n", ROWS["a"]):
        after, update = updated(record, export(a=row))
        assert not update.cancelled and after.actuals == record.actuals
        assert places(after)["a"] == ("R1", "P", 490)


def test_times_after_now_wait_and_a_night_case_ends_on_the_next_day(planned):
    files = export(
        a="a,ENT,Ear,Ash,60,R1,Booked,08:00,09:30\n", b="b,ENT,Nose,Ash,60,R1,Booked,23:00,00:30\n"
    )
    record, update = updated(planned, files, now=540)
    assert (update.timed, record.actuals["a"].end, record.now) == (("a",), None, 540)
    record = updated(record, files)[0]
    assert record.actuals["b"].measured_times == [1380, 1470] and record.day


def test_a_file_of_real_times_alone_cancels_nothing_and_finds_cases_without_ids(planned):
    times = "room,specialty,procedure,actual_start,actual_end\nR2,ENT,Nose,09:30,11:45\n"
    record, update = updated(planned, {"times.csv": times})
    assert (update.added, update.cancelled, update.timed) == ((), (), ("b",))
    assert record.listed.case_by_id["b"] == planned.listed.case_by_id["b"]
    assert (record.actuals["b"].room, record.actuals["b"].anesthesiologist) == ("R2", "")


def test_a_list_that_lacks_most_cases_only_adds(planned):
    record, update = updated(planned, {"more.csv": HEAD + "e,ENT,Jaw,Oak,30,R1,Booked,,\n"})
    assert (update.added, update.cancelled) == (("e",), ())
    assert "not cancelled" in update.warnings[0] and len(record.day.cases) == 5


def test_a_column_that_the_export_lacks_stays_and_one_that_it_clears_goes():
    def listed(text):
        return {"list.csv": f"case_id,specialty,mean_min,position\na,ENT,60,{text}\n"}

    record = first(listed("first"))
    short = {"list.csv": "case_id,specialty,mean_min\na,ENT,70\n"}
    assert updated(record, short)[0].day.cases[0].position == "first"
    assert updated(record, listed(""))[0].day.cases[0].position == ""


def test_a_case_added_here_is_recognised_when_the_export_catches_up(planned):
    cells = {"specialty": "ENT", "procedure": "jaw", "mean_min": "30"}
    record, name = editing.with_row(planned, "cases", cells)
    record, update = updated(record, export(e="901,ENT,Jaw,Oak,40,R1,Booked,,\n"))
    assert not update.added and len(record.day.cases) == 5
    record, update = updated(record, export(e="901,ENT,Jaw repair,Oak,40,R1,Booked,08:00,\n"))
    assert (update.added, update.timed) == ((), (name,))


def test_a_like_case_under_another_name_is_added_with_a_warning(planned):
    record, name = editing.with_row(planned, "cases", {"specialty": "ENT", "procedure": "Jaw"})
    update = updated(record, export(e="901,ENT,Mandible,Oak,40,R1,Booked,,\n"))[1]
    assert update.added == ("901",) and f"added here as {name}" in update.warnings[0]


def test_no_id_is_used_twice():
    def listed(*names):
        return {"l.csv": "specialty,procedure,mean_min\n" + "".join(f"ENT,{n},60\n" for n in names)}

    start = first(listed("Ear", "Nose", "Lip"))
    record = updated(updated(start, listed("Ear", "Nose"))[0], listed("Jaw", "Nose", "Ear"))[0]
    assert {c.procedure: c.case_id for c in record.day.cases} == {
        "Jaw": "C04", "Nose": "C02", "Ear": "C01"
    }  # fmt: skip
    added, name = editing.with_row(record, "cases", {"specialty": "ENT", "mean_min": "5"})
    undone = merge(added, record, reopened(added))[0]
    assert name not in undone.rows["cases"]
    assert editing.with_row(undone, "cases", {"specialty": "ENT"})[1] != name


def test_two_cases_that_are_added_at_once_both_stay(planned):
    mine, theirs = (
        settled(planned, editing.with_row(planned, "cases", {"specialty": "ENT", **own})[0])
        for own in ({"mean_min": "20"}, {"mean_min": "30"})
    )
    merged, clashes = merge(planned, mine, theirs)
    assert [(c.case_id, c.mean_min) for c in merged.day.cases[4:]] == [("ADD1", 30), ("ADD2", 20)]
    assert not clashes and merged.is_valid


def test_a_correction_whose_row_is_gone_is_shown_and_returns_with_it(planned):
    record = editing.with_absent(planned, ["S"])
    short = updated(record, {"roster.csv": "anesthesiologist_id\nP\nQ\n"})[0]
    assert "Your change to S (available 'no')" in stale_corrections(short)["anesthesiologists", "s"]
    again = updated(short, {"roster.csv": TABLES["roster.csv"]})[0]
    assert not stale_corrections(again) and not again.day.anesthesiologist_by_id["S"].available


def test_a_cancelled_row_is_put_back_edited_and_left_out_after_reopening():
    text = (
        "specialty,procedure,mean_min,room,status\nGYN,Cyst,60,R1,Booked\nENT,Ear,60,R2,Cancelled\n"
    )
    record = reopened(first({"list.csv": text}))
    record = editing.with_plan(record, Plan((Booking("C01", "R1", "Anesthesiologist 1", 480),)))
    record = settled(record, editing.with_use(record, "cases", "C02", True))
    assert record.is_valid and places(record)["C02"][0] == "R2"  # an assumed room now takes it
    assert not [note for note in record.day.warnings if "left out" in note]
    record = editing.with_cells(record, "cases", "C02", mean_min="45")
    record = editing.with_use(record, "cases", "C02", False)
    assert list(record.day.case_by_id) == list(places(record)) == ["C01"]


def test_times_taken_as_planned_give_way_to_the_export(planned):
    record = editing.with_others_as_planned(editing.with_times(planned, "a", 480, 570))
    assert [places(record)[name][2] for name in "abcd"] == [480, 570, 480, 560]
    assert not record.actuals["c"].measured_times and "b" not in record.actuals
    record, update = updated(record, export(c="c,ENT,Lip,Elm,60,R2,Booked,08:20,09:10\n"))
    assert update.timed == ("c",) and record.actuals["c"].measured_times == [500, 550]


def test_an_edited_table_becomes_corrections_and_a_count_becomes_rows(planned):
    rows = [(origin, dict(cells)) for origin, cells in planned.tables.rows("cases")]
    rows[0][1]["mean_min"], rows[1][1]["count"] = "75", "2"
    record = editing.with_table(planned, "cases", rows[:3])[0]
    assert list(in_use(record.rows["cases"])) == ["a", "b", "c", "b-2"]
    assert record.corrections["cases"]["a"].cells == {"mean_min": "75"}


def test_a_case_that_begins_as_an_export_cancels_it_stays(planned):
    started, dropped = (
        editing.with_times(planned, "a", 485, None),
        updated(planned, export(a=""))[0],
    )
    for sides in ((started, dropped), (dropped, started)):
        assert places(merge(planned, *sides)[0])["a"] == ("R1", "P", 485)
