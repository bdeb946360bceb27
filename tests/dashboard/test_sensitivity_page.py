import re

from orasp.dashboard.serving.store import open_workspace
from tests.dashboard.test_pages import calculate, run, settle, visit, words
from tests.dashboard.working import choose, load


def test_a_cautious_plan_is_re_optimised_by_its_own_measure(small):
    choose(small, model="sp-cvar")
    app = calculate(visit("sensitivity", small.token), "plan")
    app = settle(run(app.slider(key="waiting_cost").set_value(0.0)))
    said = re.search(r"minimises the cost of a bad day, which (.+?)\.", words(app.info))
    figures = [int(figure.replace(",", "")) for figure in re.findall(r"\d[\d,]*", said[1])]
    assert figures[-1] <= figures[0]
    assert not app.metric[2].delta


def test_a_cost_that_the_rows_override_is_said_to_change_nothing(day_files):
    rooms = b"room_id,overtime_cost\nOR1,300\nOR2,300\n"
    own = load(open_workspace(None), day_files | {"rooms.csv": rooms}, "Own costs")
    app = visit("sensitivity", own.token)
    assert not app.warning
    app = run(app.slider(key="room_overtime_cost").set_value(900.0))
    assert "All rooms have their own overtime cost" in words(app.warning)
    app = run(app.selectbox(key="sweep_cost").select("room_overtime_cost"))
    assert len(app.warning) == 2 and "start_sweep" not in [button.key for button in app.button]
