"""The back-test on a day with an urgent case and a cancellation, worked by hand."""

from datetime import date

import pytest

import orasp
from orasp.studies.past_days import backtest

HEAD = "Date,Service,Room,Case Class,Status,booked_start,actual_start,actual_min\n"
ROWS = (
    "Elective,Done,08:00,08:10,100",
    "Elective,Done,09:30,10:20,60",
    "Elective,Cancelled,11:00,,",
    "Urgent,Done,15:00,15:20,120",
    "Urgent,Done,,23:00,45",
)


def test_what_really_came_is_replayed():
    text = HEAD + "".join(f"2026-01-{k:02},ENT,OR1,{row}\n" for k in range(1, 21) for row in ROWS)
    finding = backtest(orasp.read_history(("log.csv", text.encode())), date(2026, 1, 20))
    (row,) = finding.table.to_dict("records")
    names = "rooms", "overtime_min", "waiting_min"
    assert (row["cases"], row["urgent_cases"], row["cancelled_cases"]) == (2, 1, 1)
    assert [row[f"real_{name}"] for name in names] == [1, 80, 60]
    assert [row[f"booked_{name}"] for name in names] == [1, 60, 40]  # turnover takes 30 minutes
    assert (row["rooms"], row["overtime_min"]) == (1, 60)
    assert row["forecast_urgent_cases"] == pytest.approx(1, abs=0.05)
    assert "1 cancellation and 1 urgent case" in finding.conclusion
