"""`orasp department update` and `stored:DATE`."""

import csv

import pytest

from orasp.department.store import Department

DAY = "stored:2026-03-02"
HEAD = "case_id,date,specialty,surgeon,mean_min,sd_min,room,start,actual_start,actual_end\n"
ROWS = [f"K{k},2026-03-02,ENT,S{k},60,10,R{k % 2},{8 + k}:00," for k in range(4)]


@pytest.fixture
def update(run_json, tmp_path):
    def call(rows, *flags):
        path = tmp_path / "export.csv"
        path.write_text(HEAD + "\n".join(rows))
        return run_json("department", "update", path, *flags)

    return call


@pytest.fixture(autouse=True)
def store(tmp_path, monkeypatch):
    monkeypatch.setenv("ORASP_DATA_DIR", str(tmp_path / "kept"))
    return Department()


def test_a_stored_day_follows_its_exports_and_no_command_moves_its_past(
    update, run, run_json, store, tmp_path
):
    assert update([f"{row}," for row in ROWS])["added"] == ["K0", "K1", "K2", "K3"]
    assert "without a plan" in run("evaluate", DAY, "--plan", DAY).stderr
    newer = [f"{ROWS[0]}08:20,09:25", f"{ROWS[1]}09:10,", f"{ROWS[2]},"]
    found = update([*newer, "K9,2026-03-02,ENT,S9,30,5,,,,"], "--now", "09:40")
    assert (found["added"], found["cancelled"], found["timed"]) == (["K9"], ["K3"], ["K0", "K1"])
    assert store.summary()["log_cases"] == 1

    out = tmp_path / "schedule.csv"
    run_json("solve", DAY, "--out", out)
    rows = {row["case_id"]: row for row in csv.DictReader(out.read_text().splitlines())}
    past = [rows["K0"][name] for name in ("room", "start", "expected_end", "actual_end")]
    assert past == ["R0", "08:20", "09:25", "09:25"] and rows["K1"]["start"] == "09:10"
    assert min(rows[name]["start"] for name in ("K2", "K9")) >= "09:40"
    assert run_json("outlook", DAY, "--plan", out)["now"] == "09:40"
    for words in (
        ("worth",),
        ("review",),
        ("compare", "--models", "sp-e,dro-e"),
        ("sweep", "--rates", "100,300", "--models", "sp-e"),
        ("volume", "--specialty", "ENT", "--margin", 500, "--counts", "1,3", "--models", "sp-e"),
        ("scenarios", "--replications", 2),
    ):
        assert run_json(*words, DAY)["rows"]


def test_a_saved_plan_is_stored_once_and_is_then_the_days_plan(run, run_json, store, tmp_path):
    listed, saved = tmp_path / "list.csv", tmp_path / "plan.orasp"
    listed.write_text(HEAD + ",\n".join(ROWS) + ",")
    objective = run_json("solve", listed, "--out", saved)["objective"]
    run_json("department", "update", saved)
    assert "stored already" in run("department", "update", saved).stderr
    where = "--data-dir", store.folder
    cost = run_json("evaluate", DAY, "--plan", DAY, *where)["mean_cost"]
    assert cost == run_json("evaluate", listed, "--plan", DAY, *where)["mean_cost"]
    assert cost == pytest.approx(objective, rel=0.02)
    assert run_json("solve", DAY, "--keep", DAY, "--now", "08:01")["changes"] == []


def test_a_faulty_export_is_refused_and_changes_nothing(update, run, store, tmp_path):
    update([f"{row}," for row in ROWS])
    before, path = store.days(), tmp_path / "faulty.csv"
    path.write_text(HEAD + ",\n".join(ROWS).replace("S2,60", "S2,long") + ",")
    outcome = run("department", "update", path)
    assert outcome.exit_code == 2 and "faulty.csv, row 4, column mean_min" in outcome.stderr
    path.write_text("case_id,specialty,mean_min\nK1,ENT,60\n")
    assert "--date" in run("department", "update", path).stderr
    assert store.days() == before
    for name, words in (("stored:2026-03-09", "No day is stored"), ("stored:soon", "no date")):
        assert words in run("check", name).stderr
