"""`orasp fill`."""

import json

import pandas as pd
import pytest
from click.testing import CliRunner

from orasp.cli import main

WAITING = """case_id,specialty,mean_min,sd_min,due,ready
A,Eye,100,0,2027-05-03,yes
B,Eye,120,0,2027-05-03,yes
C,Eye,60,0,2027-09-01,yes
D,Eye,10,0,2027-05-01,no
"""
BLOCKS = "weekday,room_id,opens,closes,specialty,turnover_min\nMonday,T1,08:00,12:00,Eye,10\n"
WEEK = ("--from", "2027-05-03", "--to", "2027-05-09")


@pytest.fixture
def orasp(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "waiting.csv").write_text(WAITING)
    (tmp_path / "blocks.csv").write_text(BLOCKS)
    return lambda *words: CliRunner().invoke(main, words)


def test_the_due_are_booked_and_the_rest_have_reasons(orasp):
    result = orasp("fill", "waiting.csv", "blocks.csv", *WEEK, "--out", "booked.csv", "--json")
    summary = json.loads(result.stdout)
    assert (summary["booked"], summary["due_in_time"]) == (2, 2)
    assert [(s["date"], s["cases"], s["spare_min"]) for s in summary["sessions"]] == [
        ("2027-05-03", ["B", "A"], 10)
    ]
    assert [(row["case_id"], row["misses_date"]) for row in summary["left"]] == [
        ("D", True),
        ("C", False),
    ]
    assert list(pd.read_csv("booked.csv")["start"]) == ["08:00", "10:10"]
    assert orasp("check", "booked.csv", "blocks.csv", "--date", "2027-05-03").exit_code == 0


def test_a_department_gives_its_blocks(orasp):
    kept = ("--data-dir", "store")
    assert orasp("department", "keep", "blocks.csv", *kept).exit_code == 0
    assert "--from" in orasp("fill", "waiting.csv", "--department", *kept).stderr
    text = orasp("fill", "waiting.csv", "--department", *kept, *WEEK).stdout
    assert "2 of 4 patients" in text
    assert "Not ready to be booked" in text


def test_solve_sends_a_waiting_list_to_fill(orasp):
    result = orasp("solve", "waiting.csv")
    assert result.exit_code == 2
    assert "orasp fill" in result.stderr
