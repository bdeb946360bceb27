"""Sessions: who may start in one, and its chance of overrun."""

import json
from dataclasses import replace

import numpy as np
import pytest
from click.testing import CliRunner

import orasp
from orasp.cli import main
from orasp.durations.sampling import draw
from orasp.evaluation.indicators import indicators
from orasp.handouts.sheet import day_sheet
from orasp.model.arrays.instance import Instance
from orasp.model.checks.plan_check import plan_problems
from orasp.model.errors import InputError
from orasp.model.plan import Booking, Plan
from orasp.model.records import Anesthesiologist, Block, Case, Room
from orasp.studies.briefing import briefing
from tests import oracle
from tests.solving.milp.test_models import ALL, assert_meets, risk_of, solved

SESSIONS = """Date,Theatre,Start,End,Consultant,Specialty,Turnover
03/02/2027,T1,08:00,12:00,Dr North,General,10
03/02/2027,T1,12:00,18:00,Dr South,General,10
03/02/2027,T2,08:00,12:00,TBC,Eyes,
15/02/2027,T1,08:00,12:00,Dr North,General,10
"""
CASES = """Case ID,Date,Session,Consultant,Specialty,mean_min,sd_min
a,03/02/2027,AM,Dr North,General,120,40
b,03/02/2027,Morning,dr north,Breast,100,30
c,03/02/2027,PM,Dr South,General,60,20
"""
PLAN = Plan(
    tuple(Booking(c, "T1", "A", start) for c, start in {"a": 480, "b": 600, "c": 740}.items())
)


def read(folder, cases=CASES, sessions=SESSIONS):
    (folder / "list.csv").write_text(cases)
    (folder / "sessions.csv").write_text(sessions)
    (folder / "roster.csv").write_text("anesthesiologist_id,shift_end\nA,18:00\n")
    return orasp.read_day(folder)


def test_sessions_are_read_with_their_surgeons_and_turnovers(tmp_path):
    day = read(tmp_path)
    assert str(day.date) == "2027-02-03"
    assert [case.session for case in day.cases] == ["am", "am", "pm"]
    owners = [block.surgeon for room in day.rooms for block in room.blocks]
    assert owners == ["Dr North", "Dr South", ""]
    assert [room.turnover_min for room in day.rooms] == [10, 10]
    assert any("no turnover for room 'T2'" in note for note in day.warnings)


def test_a_room_whose_sessions_differ_has_the_longest_turnover(tmp_path):
    day = read(tmp_path, sessions=SESSIONS.replace("South,General,10", "South,General,30"))
    assert day.rooms[0].turnover_min == 30
    assert any("30 minutes, the longest" in note for note in day.warnings)


@pytest.mark.parametrize(
    ("old", "new", "column"), [("Dr South", "Dr West", "surgeon"), (",PM,", ",AM,", "session")]
)
def test_a_case_without_a_session_is_refused(tmp_path, old, new, column):
    with pytest.raises(InputError) as caught:
        read(tmp_path, CASES.replace(old, new))
    assert [(p.origin.row, p.column) for p in caught.value.problems] == [(4, column)]


def test_a_case_may_not_start_in_the_session_of_another_surgeon(tmp_path):
    day = read(tmp_path, CASES.replace(",PM,", ",,"))
    early = Plan((*PLAN.bookings[:2], replace(PLAN.bookings[2], start=715)))
    assert not list(plan_problems(day, PLAN))
    assert "no session for 'Dr South'" in next(iter(plan_problems(day, early))).message


def test_the_figures_are_those_of_an_independent_simulation(tmp_path):
    day, rng = read(tmp_path), np.random.default_rng(5)
    ends, lengths, free = [], [], 0
    for booking, case in zip(PLAN.bookings, day.cases, strict=True):
        variance = np.log(1 + (case.sd_min / case.mean_min) ** 2)
        minutes = rng.lognormal(np.log(case.mean_min) - variance / 2, variance**0.5, 200_000)
        ends.append(np.maximum(booking.start, free) + minutes)
        lengths.append(minutes)
        free = ends[-1] + 10
    morning, afternoon, empty = indicators(day, PLAN).sessions
    for session, end in ((morning, ends[1]), (afternoon, ends[2])):
        assert session.chance_overrun == pytest.approx((end > session.closes).mean(), abs=0.015)
        assert session.spare_min == pytest.approx(session.closes - end.mean(), abs=1.5)
    packed = (lengths[0] + 10 + lengths[1] > 240).mean()
    assert morning.chance_back_to_back == pytest.approx(packed, abs=0.015)
    assert (empty.cases, empty.chance_overrun, empty.spare_min) == (0, 0, 240)


def test_a_morning_that_overruns_is_named_though_its_room_ends_in_time(tmp_path):
    day = read(tmp_path)
    measured = indicators(day, PLAN)
    text = " ".join(briefing(day, PLAN, measured))
    assert measured.rooms["chance_of_overtime"].max() < 0.01
    assert "Most likely to run over: T1 08:00 to 12:00, Dr North" in text
    assert "No room is likely" not in text
    assert day_sheet(day, PLAN).decode().count("chance of overrun") == 2


def test_the_briefing_has_sessions_as_json(tmp_path):
    (folder := tmp_path / "day").mkdir()
    read(folder)
    plan = tmp_path / "plan.csv"
    rows = ["case_id,room,anesthesiologist,start", "a,T1,A,08:00", "b,T1,A,10:00", "c,T1,A,12:20"]
    plan.write_text("\n".join(rows))
    result = CliRunner().invoke(main, ["brief", str(folder), "--plan", str(plan), "--json"])
    first = json.loads(result.stdout)["sessions"][0]
    assert {"chance_overrun", "spare_min"} < first.keys()
    said = [first[name] for name in ("room", "opens", "closes", "specialty", "surgeon")]
    assert said == ["T1", "08:00", "12:00", "General", "Dr North"]


def one_specialty_day(seed):
    """Cases that only their surgeon, or their half of the day, keeps apart."""
    rng = np.random.default_rng(seed)
    early, late = rng.permutation(["X", "Y"]).tolist()
    blocks = (
        Block(specialty="S", opens=480, closes=720, surgeon=early),
        Block(specialty="S", opens=720, closes=960, surgeon=late),
    )
    whole = (Block(specialty="S", opens=480, closes=960, surgeon="X"),) * (seed % 2)
    cases = tuple(
        Case(case_id=f"C{k}", specialty="S", mean_min=int(rng.integers(60, 200)), sd_min=20, **own)
        for k, own in enumerate(
            [{"surgeon": "X"}, {"surgeon": "Y"}, {"session": ("pm", "am", "pm")[seed % 3]}]
        )
    )
    rooms = (Room(room_id="R0", blocks=blocks), Room(room_id="R1", blocks=whole))
    staff = tuple(Anesthesiologist(anesthesiologist_id=name) for name in "AB")
    return orasp.Day(cases=cases, rooms=rooms, anesthesiologists=staff).with_options(gap=0)


@pytest.mark.parametrize("seed", range(4))
def test_the_search_and_the_milp_meet_brute_force(seed):
    day = one_specialty_day(seed)
    scenarios = draw(day, "lognormal", 4)
    risk = risk_of(day, scenarios)
    optimum, best = oracle.brute_force(day, risk)[0], solved(day, ALL, scenarios)
    assert_meets(best, optimum)
    instance = Instance.of(day)
    assert oracle.keeps_rules(day, exact := instance.plan(instance.on_step(best.layout)))
    found = orasp.solve(day).plan
    assert oracle.keeps_rules(day, found)
    assert orasp.evaluate(day, found).mean_cost <= 1.01 * orasp.evaluate(day, exact).mean_cost
