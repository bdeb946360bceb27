import re
from datetime import date, time
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from orasp.dashboard.serving import jobs, store
from orasp.dashboard.serving.store import open_workspace
from orasp.dashboard.widgets.page import PAGES, TOKEN
from orasp.record.saved_file import record_bytes
from tests.dashboard.working import change, choose, edit, load

ROOT = Path(__file__).parents[2]
PATIENCE = 300  # the first solve may have to compile


def visit(route, token=None):
    """A new browser session that follows a direct link."""
    app = AppTest.from_file(ROOT / "app.py", default_timeout=PATIENCE)
    if token:
        app.query_params[TOKEN] = token
    return run(app.switch_page(f"pages/{route}.py"))


def run(element):
    app = element.run()
    assert not app.exception
    return app


def workspace_of(app):
    return open_workspace(app.session_state[TOKEN])


def calculate(app, name):
    run(app.button(key=f"start_{name}").click())
    assert all(job.wait(PATIENCE) for job in list(workspace_of(app).runs.jobs.values()))
    return run(app)


def upload(app, files):
    app.file_uploader[0].set_value([(name, data, "text/csv") for name, data in files.items()])
    return run(app)


def words(elements):
    return " ".join(element.value for element in elements).replace("\\", "")


def test_the_app_opens_one_click_from_a_plan_of_the_example():
    app = run(AppTest.from_file(ROOT / "app.py", default_timeout=PATIENCE))
    assert app.button(key="start_plan").label == "Make the plan"
    assert workspace_of(app).example == "lists"


@pytest.mark.parametrize("script", sorted((ROOT / "pages").glob("*.py")), ids=lambda s: s.stem)
def test_every_page_works_from_a_direct_link(script):
    if script.stem == "wall":  # without its own key, it shows nothing of any day
        assert not visit("wall").title
        return
    app = visit(script.stem)
    assert app.title[0].value == PAGES[script.stem].title
    assert not app.error


def test_an_example_brings_its_settings_and_other_choices_stay():
    app = visit("day")
    choose(workspace_of(app), start_step=15, model="dro-e")
    run(app.selectbox(key="example").select("paper-01"))
    options = workspace_of(app).day.options
    assert (options.start_step, options.model) == (1, "dro-e")


def test_an_upload_replaces_the_day(day_files):
    app = upload(visit("day"), day_files)
    assert list(workspace_of(app).day.case_by_id) == ["c1", "c2", "c3"]
    assert "3 cases" in words(app.success)


def test_an_unreadable_upload_loses_nothing():
    app = upload(visit("day"), {"broken.xlsx": b"PK\x03\x04 not a workbook"})
    assert "broken.xlsx" in words(app.error)
    assert workspace_of(app).example == "lists"


def test_all_problems_show_at_once_and_block_planning(small):
    edit(small, "cases", small.record.tables.cases.assign(specialty=["ENT", "EYE", "URO"]))
    for route in PAGES.keys() - {"history", "department", "waiting"}:
        app = visit(route, small.token)
        assert "EYE" in words(app.error) and "URO" in words(app.error)
        assert [button.key for button in app.main.button] == ["empty_day"] * (route == "day")


def test_a_plan_survives_a_refresh_and_says_when_it_is_out_of_date(small):
    app = calculate(visit("plan", small.token), "plan")
    assert [metric.value for metric in app.metric[:2]] == ["2 of 2", "0"]
    assert sorted(app.dataframe[0].value["Case"]) == ["c1", "c2", "c3"]
    assert not app.warning
    run(app.slider(key="waiting_cost").set_value(400.0))
    app = visit("plan", small.token)
    assert app.slider(key="waiting_cost").value == 400
    assert "costs or options have changed" in words(app.warning)
    assert not run(app.slider(key="waiting_cost").set_value(200.0)).warning
    edit(small, "cases", small.record.tables.cases.iloc[:2])
    assert "tables have changed" in words(run(app).warning)


def test_eight_users_solve_at_once_and_get_their_own_plans(day_files):
    users = [open_workspace(None) for _ in range(8)]
    for k, user in enumerate(users):
        cases = day_files["cases.csv"].replace(b"\nc", f"\nuser{k}c".encode())
        load(user, (day_files | {"cases.csv": cases}), "Small day")
    apps = [visit("plan", user.token) for user in users]
    for app in apps:
        run(app.button(key="start_plan").click())
    for k, app in enumerate(apps):
        assert sorted(settle(app).dataframe[0].value["Case"]) == [f"user{k}c{n}" for n in "123"]


def test_a_preset_moves_the_sliders(small):
    app = visit("plan", small.token)
    run(app.button_group(key="preset").set_value(3))
    assert app.slider(key="room_idle_cost").value == 300
    assert small.day.options.anesthesiologist_idle_cost == 100


def test_a_dro_promise_names_its_ranges_and_grows_with_them(small):
    app = run(visit("plan", small.token).radio(key="model").set_value("dro-cvar"))
    edit(small, "rooms", small.record.tables.rooms.assign(closes="10:00"))
    run(app.toggle(key="by_range").set_value(True))
    assert "holds only while" in words(calculate(app, "plan").info)
    narrow = small.record.result.objective
    calculate(run(app.slider(key="support_widening_beside").set_value(50)), "plan")
    assert small.record.result.objective > narrow


def test_risk_compares_four_models_and_hands_one_to_the_plan_page(small):
    app = calculate(visit("risk", small.token), "risk")
    before = app.dataframe[0].value
    assert list(before.columns) == [
        "Measure",
        *visit("plan", small.token).radio(key="model").options,
    ]
    assert "Choose" in words(app.success)
    assert "cases run 5% longer and vary 25% more" in words(app.info)
    assert app.table[0].value.shape == (4, 4)
    run(app.selectbox(key="setting").select("longer-wider"))
    assert not app.dataframe[0].value.equals(before)
    run(app.button(key="use_dro-e").click())
    assert (app.title[0].value, app.radio(key="model").value) == ("Plan", "dro-e")
    assert app.metric and not app.warning


def test_a_made_up_token_opens_nobodys_work(small):
    app = visit("day", "guess")
    assert app.session_state[TOKEN] not in ("guess", small.token)
    assert "earlier work is gone" in words(app.info)


def test_an_unused_workspace_expires(small):
    small.last_used -= store.KEEP_HOURS * 3600 + 1
    assert open_workspace(small.token) is not small


def test_prove_it_raises_the_bound_of_the_plan_on_show(small):
    small.open_example("lists")
    app = calculate(visit("plan", small.token), "plan")
    before = small.record.result
    app = calculate(app, "proof")
    after = small.record.result
    assert after.gap <= 0.7 * before.gap
    assert "above the best possible" in words(app.markdown)
    assert "How the proof went" in [expander.label for expander in app.expander]
    assert not app.warning


def test_a_cost_slider_reprices_at_once_and_then_reoptimises(small):
    app = calculate(visit("sensitivity", small.token), "plan")
    app = run(app.slider(key="room_idle_cost").set_value(600.0))
    before, after = (float(re.sub(r"\D", "", metric.value)) for metric in app.metric[:2])
    assert after > before + 5000
    assert all(job.wait(PATIENCE) for job in list(small.runs.jobs.values()))
    assert "What changes" in words(run(app).markdown)


@pytest.mark.parametrize(
    ("route", "job", "view", "sentence"),
    [
        ("sensitivity", "sweep", {"sweep_models": ["dro-cvar"]}, "waiting goes from $50"),
        ("capacity", "volume", {"counts_ENT_2": (1, 2)}, "gains most with 2 ENT cases"),
        ("capacity", "worth", {}, "cannot be planned without"),
        ("scenarios", "scenarios", {"replications": 2}, "optimality index"),
    ],
)
def test_a_study_concludes_and_is_remembered(small, route, job, view, sentence):
    small.view.update(view)
    calculate(visit(route, small.token), job)
    app = visit(route, small.token)
    assert sentence in words(app.success)
    assert app.get("plotly_chart")
    assert f"start_{job}" not in [button.key for button in app.button]


@pytest.mark.parametrize(("rooms", "charted"), [(1, True), (3, False)])
def test_extras_are_charted_only_where_they_save_something(rooms, charted):
    files = {
        "cases.csv": b"case_id,specialty,mean_min,sd_min\n1,ENT,400,10\n2,ENT,400,10\n",
        "rooms.csv": f"room_id,count\nOR,{rooms}\n".encode(),
        "anesthesiologists.csv": b"anesthesiologist_id\nA\nB\n",
    }
    app = upload(visit("day"), files)
    shown = words(calculate(visit("capacity", app.session_state[TOKEN]), "worth").markdown)
    assert "**Without**" in shown and ("One more like" in shown) == charted


def test_a_hospital_export_is_matched_dated_and_ready():
    export = b"Date,Unit,Booked Time\n01/02/26,ENT,60\n02/01/26,GYN,70\n"
    app = upload(visit("day"), {"export.csv": export})
    app = run(app.selectbox(key="match_0_1").set_value("specialty"))
    app = run(app.radio(key="date_order").set_value("day-first"))
    app = run(app.selectbox(key="date").set_value(date(2026, 2, 1)))
    assert [case.specialty for case in workspace_of(app).day.cases] == ["ENT"]
    assert "Rooms (assumed)" in [tab.label for tab in app.tabs]


def test_a_near_miss_is_mended_with_a_click():
    files = {
        "cases.csv": b"Service,Duration\nOrtho,60\n",
        "rooms.csv": b"Room,Specialty\nA,Orthopedics\n",
    }
    app = upload(visit("day"), files)
    assert workspace_of(app).day is None
    assert workspace_of(run(app.button(key="same_0").click())).day is not None


def test_a_log_teaches_the_day_its_durations():
    app = upload(visit("day"), {"list.csv": b"Case,Service\n1,ENT\n"})
    workspace = workspace_of(app)
    assert workspace.day is None
    assert list(workspace.record.tables.cases["specialty"]) == ["ENT"]
    app = upload(
        visit("history", workspace.token), {"log.csv": b"Service,Actual\nENT,50\nENT,70\n"}
    )
    assert "2 past cases are used" in words(app.markdown)
    assert workspace.day.cases[0].mean_min == 60
    assert "This day's durations are learnt from this log" in words(app.success)


@pytest.mark.parametrize(
    ("spread", "said"), [(b"", "1 of this day's 2 cases"), (b"10", "no average is learnt")]
)
def test_history_says_how_much_of_the_day_a_log_teaches(spread, said):
    cases = b"case_id,specialty,mean_min,sd_min\na,ENT,40,%b\nb,GYN,90,\n" % spread
    token = workspace_of(upload(visit("day"), {"list.csv": cases})).token
    app = upload(visit("history", token), {"log.csv": b"Service,Actual\nENT,50\nENT,70\n"})
    assert said in words(app.success)


def test_the_history_page_back_tests_the_synthetic_log(small):
    small.view["replay_2025-01-07_2025-04-04"] = (date(2025, 4, 4), date(2025, 4, 4))
    app = calculate(visit("history", small.token), "backtest")
    assert "free to change rooms, order and start times. Rooms used" in words(app.success)
    assert "than the booked plan" in words(app.markdown)
    assert [metric.value for metric in app.metric[:2]] == ["18.0 min off", "18.4 min off"]


def settle(app):
    assert all(job.wait(PATIENCE) for job in list(workspace_of(app).runs.jobs.values()))
    return run(app)


def booking_of(workspace, name):
    return next(b for b in workspace.record.current.plan.bookings if b.case_id == name)


def test_an_edit_is_priced_checked_pinned_and_undone(small):
    app = calculate(visit("adjust", small.token), "plan")
    original = booking_of(small, "c1")
    app = run(app.selectbox(key="edit_room").set_value("OR2"))
    assert "does not cover 'ENT'" in words(app.error)
    assert booking_of(small, "c1") == original
    app = settle(run(app.button(key="undo").click()))
    assert not app.error
    app = settle(run(app.time_input(key="edit_start").set_value(time(15, 30))))
    assert app.metric[0].delta.startswith("+")
    app = settle(run(app.checkbox(key="pin_start").check()))
    app = settle(run(app.button(key="reoptimise").click()))
    assert booking_of(small, "c1").start == 930


def test_someone_who_is_out_is_planned_around(small):
    app = calculate(visit("adjust", small.token), "plan")
    app = run(app.multiselect(key="force_anesthesiologists_available").set_value(["A1"]))
    assert "not available" in words(app.error)
    app = settle(run(app.button(key="replan").click()))
    assert "is with A2 instead of A1" in words(app.success)


def test_a_saved_plan_reopens_on_another_visit(small):
    choose(small, waiting_cost=310.0)
    before = calculate(visit("plan", small.token), "plan")
    app = upload(visit("day"), {"plan.orasp": record_bytes(small.record)})
    after = visit("plan", workspace_of(app).token)
    assert [metric.value for metric in after.metric] == [metric.value for metric in before.metric]
    assert workspace_of(after).day == small.day
    assert not after.warning


@pytest.mark.slow
def test_the_booked_plan_of_the_example_is_scored(small):
    assert "no booked plan" in words(visit("booked", small.token).info)
    app = calculate(visit("booked"), "review")
    assert "Rooms used" in words(app.success)
    assert "The optimised plan saves" in words(app.markdown)


def test_clearing_forgets_the_day_and_its_token(small):
    app = run(visit("day", small.token).button(key="clear").click())
    assert workspace_of(app).token != small.token
    assert small.example == workspace_of(app).example == "lists"
    assert open_workspace(small.token) is not small


def test_a_full_queue_says_so_and_offers_another_try(small, monkeypatch):
    monkeypatch.setattr(jobs, "MAX_WAITING", 0)
    app = run(visit("plan", small.token).button(key="start_plan").click())
    assert "busy" in words(app.error)
    assert app.button(key="start_plan")


def test_a_full_server_never_drops_somebodys_work(small, monkeypatch):
    monkeypatch.setattr(store, "_workspaces", {small.token: small})
    monkeypatch.setattr(store, "MAX_WORKSPACES", 2)
    first, second = open_workspace(None), open_workspace(None)
    assert set(store._workspaces) == {small.token, second.token} != {small.token, first.token}
    change(second, "rooms", second.day.rooms[0].room_id, closes="18:00")
    assert "Try again later" in words(visit("plan").error)
