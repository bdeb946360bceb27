import pytest


@pytest.fixture
def day_files():
    """A small synthetic day, with a room whose name is markup."""
    return {
        "cases.csv": (
            b"case_id,specialty,surgeon,mean_min,sd_min\n"
            b"c1,ENT,S1,90,20\nc2,ENT,S1,60,15\nc3,GYN,S2,120,30\n"
        ),
        "rooms.csv": (
            b"room_id,specialties,turnover_min\n"
            b"[a](b) <b>x</b> :smile: www.x.test,ENT,20\nOR2,GYN,20\n"
        ),
        "anesthesiologists.csv": b"anesthesiologist_id,duty\nA1,regular\nA2,regular\n",
    }
