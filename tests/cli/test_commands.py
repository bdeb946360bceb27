import subprocess
import sys

import pytest


def test_solve_then_evaluate(run_json, tmp_path):
    out = tmp_path / "schedule.csv"
    solved = run_json("solve", "example:paper-01", "--out", out, "--room-fixed-cost", 800)
    assert (solved["model"], solved["rooms_open"], solved["fixed_cost"]) == ("sp-e", 4, 3200)
    assert solved["stopped"] is False
    again = run_json(
        "evaluate", "example:paper-01", "--plan", out, "--setting", "I", "--promised", 1
    )
    assert again["mean_operating_cost"] == pytest.approx(solved["objective"] - 3200, rel=0.02)
    assert again["mean_disappointment"] == pytest.approx(again["mean_cost"] - 1)


def test_check_lists_rows_under_the_file_names(run_json):
    found = run_json("check", "example:paper-01")
    assert len(found["cases"]) == 15
    assert found["rooms"][0]["opens"] == "08:00"
    assert found["anesthesiologists"][-1]["specialties"] == "MED|GASTRO"


def test_check_loads_no_slow_library():
    code = (
        "import sys; from orasp.cli import main\n"
        "main(['check', 'example:paper-01'], standalone_mode=False)\n"
        "print({'numba', 'pyomo', 'streamlit'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).endswith("set()\n")


def test_check_takes_a_case_list_alone(run_json, tmp_path):
    (tmp_path / "cases.csv").write_text("specialty,mean_min,sd_min,count\nENT,74,37,2\n")
    cases = run_json("check", tmp_path / "cases.csv")["cases"]
    assert [round(case["low_min"]) for case in cases] == [44, 44]  # as in the paper's table


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("solve", "missing-folder"), "missing-folder"),
        (("solve", "example:paper-01", "--gamma", 2), "gamma is 2"),
        (("solve", "example:paper-01", "--out", "no/such/place.csv"), "cannot be written"),
        (("evaluate", "example:paper-01", "--plan", "missing.csv"), "missing.csv"),
    ],
)
def test_unusable_input_exits_with_two(run, words, message):
    outcome = run(*words, "--json")
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert message in outcome.stderr


@pytest.mark.parametrize(
    ("words", "rows"),
    [
        (("compare", "--models", "dro-cvar,mean"), 14),
        (("sweep", "--cost", "call-cost", "--rates", "0,5000", "--models", "dro-e"), 2),
        (
            (
                "volume",
                "--specialty",
                "CARD",
                "--margin",
                900,
                "--counts",
                "2,3",
                "--models",
                "sp-e",
            ),
            2,
        ),
        (("worth", "--model", "dro-cvar"), 16),
        (("scenarios", "--replications", 2, "--scenarios", 10), 2),
    ],
)
def test_a_study_prints_and_writes_its_table(run_json, tmp_path, words, rows):
    found = run_json(*words, "example:paper-01", "--out", tmp_path / "table.csv")
    assert found["complete"]
    assert len(found["rows"]) == rows == len((tmp_path / "table.csv").read_text().splitlines()) - 1


def test_a_fitted_table_fills_a_case_list(run_json, tmp_path):
    fitted = run_json("fit", "example:log", "--out", tmp_path / "durations.csv")
    assert fitted["used"] + fitted["dropped"] == 1600
    assert fitted["held_out"]["error_min"] < fitted["held_out"]["average_error_min"]
    (tmp_path / "list.csv").write_text("Unit,Procedure\nENT,Tonsillectomy\n")
    case = run_json("check", tmp_path, "--map", "Unit=specialty")["cases"][0]
    row = next(row for row in fitted["durations"] if row["procedure"] == "Tonsillectomy")
    assert (case["mean_min"], case["high_min"]) == (row["mean_min"], row["high_min"])


def test_backtest_of_one_day(run_json):
    found = run_json("backtest", "example:log", "--from", "2025-04-04")
    assert [row["against"] for row in found["details"]] == ["booked", "mean"]


def test_a_plan_is_saved_exported_briefed_and_kept(run, run_json, tmp_path):
    saved, book, later = (tmp_path / name for name in ("plan.orasp", "plan.xlsx", "later.csv"))
    first = run_json("solve", "example:paper-01", "--model", "dro-e", "--out", saved)
    assert run("export", saved, "--plan", saved, "--out", book).exit_code == 0
    assert run_json("brief", saved, "--plan", book)["briefing"][0].startswith("Open 4 rooms")
    again = run_json("solve", saved, "--keep", book)
    assert (again["objective"], again["changes"]) == (first["objective"], [])
    run_json("solve", saved, "--keep", book, "--now", "11:20", "--out", later)
    assert "actual_start" in later.read_text()
    assert "taken as planned" not in str(
        run_json("solve", saved, "--keep", later, "--now", "11:30")
    )


def test_review_scores_the_booked_plan(run_json):
    assert "The optimised plan saves" in run_json("review", "example:hospital")["conclusion"]
