from orasp.dashboard.serving.store import open_workspace
from orasp.model.holds import whole_rooms
from tests.dashboard.test_pages import PATIENCE, calculate, run, visit, words
from tests.dashboard.working import choose, load


def test_one_figure_brings_urgent_cases_and_their_controls(small):
    app = visit("day", small.token)
    assert len(app.number_input) == 1
    app = run(app.number_input(key="urgent_per_day").set_value(2))
    assert "30% within 1 hour and 70% within 6 hours" in words(app.caption)
    run(app.number_input(key="cancel_chance").set_value(10))
    assert sum(kind.per_day for kind in small.day.expected_urgent) == 2
    assert small.day.cancel_chances == (0.1, 0.1, 0.1)
    assert "leaves out urgent cases" in words(visit("scenarios", small.token).info)


def test_one_click_takes_another_choice_of_what_to_hold(day_files):
    day_files["rooms.csv"] += b"OR3,,20\n"
    day_files["anesthesiologists.csv"] += b"A3,regular\n"
    workspace = load(open_workspace(None), day_files, "Small day")
    choose(workspace, urgent_per_day=1, hold="none")
    app = calculate(visit("plan", workspace.token), "plan")
    assert "**Held for urgent cases:** nothing" in words(app.markdown)
    assert "no bound" in words(app.caption) and "Prove it" not in [b.label for b in app.button]
    run(app.button(key="hold_rooms").click())
    assert all(job.wait(PATIENCE) for job in list(workspace.runs.jobs.values()))
    assert "to closing" in words(run(app).markdown)
    assert whole_rooms(workspace.day, workspace.record.draft)


def test_a_log_with_urgent_cases_is_offered_in_place_of_the_figure(day_files):
    rows = [
        f"2026-03-{day:02},ENT,{minutes},{urgency}\n"
        for day in range(2, 7)
        for minutes, urgency in ((60, "elective"), (70, "elective"), (100, "emergency"))
    ]
    day_files["log.csv"] = "".join(["date,specialty,actual_min,urgency\n", *rows]).encode()
    workspace = load(open_workspace(None), day_files, "Small day")
    choose(workspace, urgent_per_day=5)
    app = run(visit("day", workspace.token).toggle(key="unplanned").set_value(True))
    assert "The case log gives cases of about 100 minutes" in words(app.caption)
    assert sum(kind.per_day for kind in workspace.day.expected_urgent) == 1
