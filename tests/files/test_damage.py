"""Damaged files give a result or an `InputError`, from every reader."""

import io
import json
import zipfile
from functools import cache
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import orasp
from orasp.durations.fitting import Fit
from orasp.files.days.tabulating import day_tables
from orasp.files.writing import day_workbook

CASES = (
    b"Case,Date,Service,Surgeon,Room,Start,End,Duration,sd_min,count,earliest_start\n"
    b"1,13/01/2026,ENT,S1,A,7:30 AM,9:00,90,20,1,08:00\n2,13/01/2026,GYN,S2,B,0900,10:15,,,2,\n"
)
TABLES = {
    "cases.csv": CASES,
    "rooms.csv": b"room_id,specialties,opens,closes,turnover_min,fixed_cost\n"
    b"A,ENT,07:00,15:00,20,900\nB,,,,,\n",
    "anesthesiologists.csv": b"anesthesiologist_id,duty,shift_start,must_call\n"
    b"P,on-call,07:00,yes\nQ,,,\n",
    "durations.csv": b"specialty,procedure,mean_min,sd_min,low_min,high_min\nGYN,,60,15,40,80\n",
    "settings.csv": b"name,value\ngamma,0.9\nstart_step,5\nmodel,dro-e\n",
    "blocks.csv": b"Room;Day;Type;Start\nA;Tuesday;ENT;07:00\nB;Tuesday;GYN;08:00\n",
    "matching.csv": b"heading,column\nService,specialty\n",
    "log.csv": (
        b"Service,Procedure,Room,Booked Time,Wheels In,Wheels Out,Emergency\n"
        b"ENT,x,A,60,12/01/2026 08:00,12/01/2026 09:10,No\n"
        b"GYN,y,A,45,13/01/2026 09:30,13/01/2026 10:10,No\n"
    ),
}
SCHEDULE = (
    b"case_id,room,anesthesiologist,start,sequence\n"
    b"1,A,P,08:00,1\n2-1,B,Q,09:00,2\n2-2,B,Q,11:00,3\n"
)
SAVED = Path(__file__).parents[1] / "record" / "saved"
ODDITIES = [
    "", " ", "-1", "0", "1e99", "9" * 400, "nan", "inf", "²", "٣", "99:99", "47:59", "31/02/2026",
    "01/01/0001", "9999-12-31", "|", '"', "\0", "\r", "=1+1", "0,001", "Total", "1e-99", "*",
]  # fmt: skip
QUICK = settings(derandomize=True, deadline=None, database=None, max_examples=25)


@st.composite
def damaged(draw, content):
    """Cut short, with bytes changed or dropped, or with odd values in place of cells."""
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, max(len(content) - 1, 0)))
        how = draw(st.sampled_from(["cell", "cell", "cell", "splice", "cut"]))
        if how == "cut":
            content = content[:at]
        elif how == "splice":
            content = (
                content[:at] + draw(st.binary(max_size=4)) + content[at + draw(st.integers(0, 4)) :]
            )
        else:
            first = max(content.rfind(mark, 0, at) for mark in b",;\n") + 1
            last = min((k for mark in b",;\n" if (k := content.find(mark, at)) >= 0), default=at)
            content = content[:first] + draw(st.sampled_from(ODDITIES)).encode() + content[last:]
    return content


@cache
def sound_day():
    return orasp.read_day(*TABLES.items())


@cache
def workbook():
    return day_workbook(day_tables(sound_day()))


def zipped():
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in TABLES.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def test_the_samples_are_sound():
    assert len(orasp.read_plan(("s.csv", SCHEDULE), sound_day()).bookings) == 3
    assert orasp.read_day(("day.zip", zipped())) == sound_day()


def read_or_refuse(read):
    try:
        assert read() is not None
    except orasp.InputError as error:
        assert error.problems
        assert all(problem.message and problem.remedy for problem in error.problems)


@pytest.mark.parametrize("name", TABLES)
@QUICK
@given(data=st.data())
def test_a_damaged_table(name, data):
    files = TABLES | {name: data.draw(damaged(TABLES[name]))}
    read_or_refuse(lambda: orasp.read_day(*files.items()))


@QUICK
@given(cases=damaged(CASES), log=damaged(TABLES["log.csv"]), schedule=damaged(SCHEDULE))
def test_a_damaged_list_log_or_schedule_alone(cases, log, schedule):
    read_or_refuse(lambda: orasp.read_day(("list.csv", cases)))
    read_or_refuse(lambda: Fit(orasp.read_history(("log.csv", log))).table())
    read_or_refuse(lambda: orasp.read_plan(("schedule.csv", schedule), sound_day()))


@QUICK
@given(data=st.data())
def test_a_damaged_zip_or_workbook(data):
    for name, content in (("day.zip", zipped()), ("day.xlsx", workbook())):
        at, byte = (
            data.draw(st.integers(0, 4000)) % len(content),
            data.draw(st.binary(min_size=1, max_size=1)),
        )
        broken = content[:at] + byte + content[at + 1 :]
        read_or_refuse(lambda: orasp.read_day((name, broken)))  # noqa: B023


@pytest.mark.parametrize("version", [1, 3])
@settings(QUICK, max_examples=150)
@given(data=st.data())
def test_a_damaged_saved_plan(version, data):
    saved = (SAVED / f"version-{version}.orasp").read_bytes()
    content = node = json.loads(saved)
    while True:
        key = data.draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
        if (
            not (isinstance(node[key], dict | list) and node[key])
            or data.draw(st.integers(0, 5)) == 5
        ):
            break
        node = node[key]
    node[key] = data.draw(
        st.sampled_from([None, -1, 10**30, 1e300, float("nan"), "", "x", [], {}, [[]]])
    )
    if data.draw(st.integers(0, 5)) == 5:
        node.pop(key)
    for broken in (json.dumps(content).encode(), data.draw(damaged(saved))):
        read_or_refuse(lambda: orasp.read_day(("plan.orasp", broken)))  # noqa: B023
        read_or_refuse(lambda: orasp.read_plan(("plan.orasp", broken), sound_day(), check=False))  # noqa: B023
