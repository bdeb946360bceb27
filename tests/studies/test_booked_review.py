import pytest

import orasp
from orasp.studies.booked_review import BOOKED, OPTIMISED, RETIMED, review
from orasp.studies.side_by_side import LABELS, REAL

CASES = b"""case_id,specialty,mean_min,sd_min,room,start
1,ENT,100,20,A,08:00
2,ENT,100,20,A,09:00
3,GYN,90,20,A,11:00
4,GYN,90,20,B,07:30
5,GYN,60,10,,
"""
ROOMS = b"room_id,specialties\nA,ENT\nB,GYN\nC,GYN\n"


def test_a_booked_plan_is_checked_completed_retimed_and_beaten():
    found = review(orasp.read_day(("cases.csv", CASES), ("rooms.csv", ROOMS)))
    assert any("does not cover 'GYN'" in text for text in found.broken_rules)
    assert any("before room 'B' opens" in text for text in found.broken_rules)
    assert any(
        text.startswith("A is double-booked: 2 is due at 09:00, 40")
        for text in found.double_bookings
    )
    booked, retimed = (found.plans[name].result.plan.bookings for name in (BOOKED, RETIMED))
    assert {b.case_id: (b.room, b.start) for b in booked}["3"] == ("A", 660)
    assert len({b.anesthesiologist for b in booked if b.room == "A"}) == 1
    for room in "AB":
        assert [b.case_id for b in booked if b.room == room] == [
            b.case_id for b in retimed if b.room == room
        ]
    table = found.finding.table.set_index("Measure")
    assert table[RETIMED]["Expected cost"] < table[BOOKED]["Expected cost"] - 100
    parts = table["Saving"][
        [name for name in table.index if "cost" not in name.lower() and "(" not in name]
    ]
    assert abs(parts.sum() - table["Saving"]["Expected cost"]) <= 2
    assert table[OPTIMISED]["Waiting"] < table[BOOKED]["Waiting"]


@pytest.mark.parametrize("seed", range(4))
def test_the_sentence_and_the_table_give_one_saving(seed):
    day = orasp.read_day(("cases.csv", CASES), ("rooms.csv", b"room_id\nA\nB\nC\n"))
    finding = review(day.with_options(seed=seed)).finding
    saving = finding.table.set_index("Measure")["Saving"]["Expected cost"]
    assert f"The optimised plan saves {saving:,.0f} (" in finding.conclusion


def test_a_day_with_real_times_has_them_beside_the_booking_and_the_plans():
    cases = b"""case_id,specialty,mean_min,sd_min,room,start,actual_start,actual_end
1,ENT,240,1,A,08:00,08:00,12:10
2,ENT,270,1,A,11:00,12:20,16:45
"""
    rooms = b"room_id,opens,closes,turnover_min\nA,08:00,16:00,0\n"
    found = review(orasp.read_day(("cases.csv", cases), ("rooms.csv", rooms)))
    sides = found.sides.set_index("On an average day")
    names = [LABELS[name] for name in ("rooms", "overtime_min", "waiting_min", "starts_changed")]
    assert sides[REAL][names].tolist() == ["1", "45", "80", "1"]
    assert sides[BOOKED][names].tolist() == ["1", "30", "60", "0"]
    assert sides[BOOKED][LABELS["weights_cost"]] == "200"
    assert "Rooms used: 1 in both." in found.outcome
