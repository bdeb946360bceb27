"""Plans for days that expect urgent cases."""

from dataclasses import replace

import pytest

import orasp
from orasp import Anesthesiologist, Case, Day, Room, Urgent
from orasp.files.days.building import build_day
from orasp.files.days.tabulating import day_tables
from orasp.model.holds import whole_rooms
from orasp.model.options import BASELINES, MODELS
from orasp.record.editing import with_plan, with_result
from orasp.record.readings import reading_of
from orasp.record.saved_file import open_saved, record_bytes
from orasp.record.updating import new_record
from orasp.studies.compare import compare, conclusion
from orasp.studies.solved import Solved

PRESSING = Urgent(per_day=4, within_min=30)


def full_day(*urgent, **third_room):
    cases = [Case(case_id=f"C{k}", specialty="A", mean_min=215, sd_min=20) for k in range(4)]
    rooms = [Room(room_id=f"R{k}", specialties=("A",), turnover_min=20) for k in range(3)]
    return Day(
        cases=cases,
        rooms=[*rooms[:2], replace(rooms[2], **third_room)],
        anesthesiologists=[Anesthesiologist(anesthesiologist_id=f"P{k}") for k in range(3)],
        urgent=urgent,
    )


@pytest.mark.parametrize("ambiguity", ["estimates", "range"])
@pytest.mark.parametrize("model", MODELS)
def test_every_model_provides_for_pressing_cases(model, ambiguity):
    day = full_day(PRESSING).with_options(model=model, ambiguity=ambiguity)
    result, blind = orasp.solve(day), orasp.solve(full_day())
    assert (
        orasp.evaluate(day, result.plan).mean_cost < 0.8 * orasp.evaluate(day, blind.plan).mean_cost
    )
    assert result.lower_bound is None
    assert sum(reserve.is_chosen for reserve in result.reserves) == 1
    is_left_out = any("objective leaves out urgent" in note for note in result.notes)
    assert is_left_out == (model.startswith("dro") and ambiguity == "range")
    said = conclusion(compare([Solved(result)]))
    assert is_left_out == ("leaves out urgent cases" in said)


def test_the_objective_is_that_of_days_with_urgent_cases():
    result = orasp.solve(full_day(PRESSING))
    assert result.objective == pytest.approx(
        orasp.evaluate(result.day, result.plan).mean_cost, rel=0.02
    )


def test_rare_cases_get_nothing_held_unless_the_user_asks():
    day = full_day(Urgent(per_day=0.1))
    assert not orasp.solve(day).plan.holds
    assert len(whole_rooms(day, orasp.solve(day, hold="rooms").plan)) == 1


@pytest.mark.parametrize(
    "options",
    [*({"model": name} for name in ("sp-e", *BASELINES)), {"method": "milp", "scenarios": 3}],
)
def test_the_departments_room_is_staffed_and_takes_no_booked_case(options):
    plan = orasp.solve(full_day(Urgent(per_day=0.1), urgent="held"), **options).plan
    (hold,) = (hold for hold in plan.holds if hold.room == "R2")
    assert {"R2", hold.anesthesiologist}.isdisjoint(
        name for b in plan.bookings for name in (b.room, b.anesthesiologist)
    )


def test_a_room_that_takes_no_urgent_case_is_never_held():
    day = full_day(PRESSING, urgent="no")
    held = {hold.room for hold in orasp.solve(day, hold="time").plan.holds}
    assert held and "R2" not in held


@pytest.mark.parametrize("model", MODELS)
def test_a_case_that_is_due_early_starts_in_time(model):
    day = full_day()
    due = replace(day.cases[0], case_id="E", mean_min=40, sd_min=30, start_by=500)
    plan = orasp.solve(replace(day, cases=[*day.cases, due]), model=model).plan
    assert (
        orasp.evaluate(replace(day, cases=[*day.cases, due]), plan).summary()["mean_late_cost"] == 0
    )


def test_holds_outlast_a_schedule_a_saved_file_an_edit_and_a_replan(tmp_path):
    result = orasp.solve(full_day(PRESSING), hold="rooms")
    day, plan = result.day, result.plan
    orasp.write_plan(tmp_path / "plan.csv", day, plan)
    assert orasp.read_plan(tmp_path / "plan.csv", day) == plan
    assert build_day(day_tables(day)).urgent == day.urgent
    record = with_result(new_record(reading_of(day_tables(day))), result)
    record, _ = open_saved("day.orasp", record_bytes(with_plan(record, record.present.plan)))
    assert record.present.plan.holds == plan.holds
    later = orasp.solve(day, keep=plan, now=600)
    assert whole_rooms(later.day, later.plan) == whole_rooms(day, plan)
