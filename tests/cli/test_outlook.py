import pytest

FILES = {
    "cases.csv": "case_id,specialty,mean_min,sd_min\na,ENT,120,0\nb,ENT,180,0\n",
    "rooms.csv": "room_id\nR1\nR2\n",
    "anesthesiologists.csv": "anesthesiologist_id,shift_end\nAsh,16:00\nElm,16:00\nOak,20:00\n",
}
PLAN = "case_id,room,anesthesiologist,start\na,R1,Ash,08:00\nb,R2,Elm,14:00\n"


@pytest.fixture
def command(tmp_path):
    (folder := tmp_path / "day").mkdir()
    for name, text in FILES.items():
        (folder / name).write_text(text)
    (tmp_path / "plan.csv").write_text(PLAN)
    return "outlook", folder, "--plan", tmp_path / "plan.csv"


def test_json(run_json, command):
    found = run_json(*command, "--recovery-beds", 0)
    running = {row["time"]: row["rooms_running"] for row in found["hours"]}
    assert [running[time] for time in ("08:00", "10:00", "17:00")] == [2, 1, 0]
    home = [(row["person"], row["likely_time"]) for row in found["going_home"]]
    assert home == [("Ash", "10:00"), ("Elm", "16:00"), ("Oak", "17:00")]
    assert (found["clash_chance"], found["recovery"]["chance_over"]) == (0, 1)


def test_text_from_a_time_and_without_teams(run, command):
    text = run(*command, "--now", "14:30").stdout
    for phrase in ("as planned until 14:30", "Oak could relieve Elm", "go now: Ash", "advice only"):
        assert phrase in text
    assert not any(word in text for word in ("Clash", "Role", "physician", "Lunch"))


def test_a_day_that_is_over(run, command):
    assert "Free to go now: Ash, Elm and Oak" in run(*command, "--now", "23:00").stdout


def test_a_bad_time_is_refused(run, command):
    assert run(*command, "--now", "soon").exit_code == 2
