"""What the pages ask and say about the cautious models and the guarantee."""

from dataclasses import replace

import pandas as pd
import pytest

from orasp.dashboard.sections.risk_glance import PAST_RANGES, _misled
from orasp.dashboard.serving.store import open_workspace
from orasp.dashboard.serving.taking import use_log
from orasp.dashboard.widgets import caution
from orasp.files.examples import example_fit
from orasp.model.plan import Booking, Plan
from orasp.solving.solver import assess
from orasp.studies.solved import Solved
from tests.dashboard.test_pages import run, visit, words
from tests.dashboard.working import choose, load


@pytest.fixture
def own(day_files):
    workspace = open_workspace(None)
    load(workspace, day_files, "Small day")
    return workspace


def guards(app):
    keys = {slider.key for slider in app.slider}
    return {key for key in keys if "doubt" in key or "widening" in key}


def test_only_the_controls_of_the_chosen_set_show(own):
    app = visit("plan", own.token)
    assert not guards(app)
    run(app.radio(key="model").set_value("dro-e"))
    assert guards(app) == {"mean_doubt", "spread_doubt"}
    run(app.slider(key="mean_doubt").set_value(8))
    before = own.day
    assert before.options.mean_doubt == 0.08
    run(app.toggle(key="by_range").set_value(True))
    assert (own.day.ambiguity, guards(app)) == ("range", {"support_widening_beside"})
    run(app.toggle(key="by_range").set_value(False))
    assert own.day == before


def test_the_papers_days_begin_on_ranges_whatever_was_chosen(own):
    choose(own, ambiguity="estimates")
    own.open_example("paper-01")
    assert own.day.ambiguity == "range"


def test_the_logs_doubts_are_one_click_away(own, monkeypatch):
    monkeypatch.setattr(caution, "suggested_doubts", lambda history: (0.07, 0.4))
    use_log(own, example_fit())
    app = visit("risk", own.token)
    assert "suggests **7%** and **40%**" in words(app.caption)
    run(app.button(key="use_doubts").click())
    assert own.trials["risk"] == {"mean_doubt": 0.07, "spread_doubt": 0.4}
    assert [app.slider(key=key).value for key in ("mean_doubt", "spread_doubt")] == [7, 40]


def test_ranges_are_blamed_only_where_cases_run_past_them(own):
    dearer = pd.DataFrame({"bad_day": {"sp-e": 100, "dro-cvar": 110}})
    ranged = own.day.with_options(ambiguity="range")
    assert _misled(ranged, dearer) == PAST_RANGES
    assert not _misled(ranged, -dearer) and not _misled(own.day, dearer)
    assert not _misled(ranged.with_options(durations="clipped"), dearer)


@pytest.mark.parametrize(("ratio", "is_loose"), [(1.08, False), (1.2, True)])
def test_the_guarantee_is_folded_away_and_says_if_it_is_loose(own, ratio, is_loose):
    room = own.day.rooms[0].room_id
    rows = (("c1", room, "A1", 480), ("c3", "OR2", "A2", 480), ("c2", room, "A1", 600))
    result = assess(own.day, Plan(tuple(Booking(*row) for row in rows)))
    own.adopt(Solved(replace(result, lower_bound=result.objective / ratio)))
    app = visit("plan", own.token)
    (folded,) = (box for box in app.expander if box.label == "Could a cheaper plan be found?")
    assert not folded.proto.expanded and "above the best possible" in words(folded.markdown)
    assert ("Only a loose guarantee" in words(folded.markdown)) == is_loose
    assert [button.label for button in folded.button] == ["Prove it", "Search longer"]
