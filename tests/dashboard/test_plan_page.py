from dataclasses import replace
from functools import partial
from unittest.mock import Mock

import pandas as pd
import pytest

from orasp.charts.draft import draft_html
from orasp.dashboard.model_names import model_label, with_model_labels
from orasp.dashboard.sections.plan import plan_timeline
from orasp.dashboard.serving.jobs import Job
from orasp.dashboard.text import difference
from orasp.model.plan import Plan
from orasp.model.words import money
from orasp.studies.measures import NAMES
from orasp.studies.sensitivity import rate_text
from orasp.studies.solved import make_plan, search_longer
from tests.dashboard.test_pages import PATIENCE, calculate, run, visit, words
from tests.dashboard.working import choose, edit


def test_a_draft_is_drawn_while_the_search_runs(small, monkeypatch):
    small.start("plan", make_plan, small.day)
    job = small.runs.jobs["plan"]
    assert job.wait(PATIENCE) and len(job.draft.bookings) == 3
    monkeypatch.setattr(Job, "wait", Mock(return_value=False))
    app = visit("plan", small.token)
    assert "A draft" in words(app.markdown) and not app.metric
    drawn = "".join(element.proto.body for element in app.get("html"))
    assert drawn.count('class="case"') == 3 and "&lt;b&gt;x" in drawn and "<b>" not in drawn
    assert draft_html(small.day, Plan(job.draft.bookings[:2])).count('class="case"') == 2


@pytest.mark.parametrize(("latest", "is_kept"), [(None, True), (540, False)])
def test_the_booking_is_the_draft_while_the_solver_compiles(small, monkeypatch, latest, is_kept):
    monkeypatch.setattr(plan_timeline, "shared_pool", lambda: Mock(warm=False))
    *others, last = small.day.cases
    day = replace(small.day, cases=(*others, replace(last, start=600, latest_start=latest)))
    job = small.runs.jobs["plan"] = Job(partial(make_plan, day))  # which no worker takes
    drawn = "".join(element.proto.body for element in visit("plan", small.token).get("html"))
    assert drawn.count('class="case"') == 3
    assert (600 in [booking.start for booking in job.draft.bookings]) == is_kept


def test_a_longer_search_keeps_the_cheaper_plan_and_says_so_in_the_currency(small):
    choose(small, currency="$")
    app = calculate(visit("plan", small.token), "plan")
    assert words(app.metric[-1:]).startswith("$")
    solved = small.caches.solved(small.record.result)

    def priced(objective):
        return replace(solved, result=replace(solved.result, objective=objective, lower_bound=0.5))

    kept = search_longer(priced(1))
    assert (kept.result.objective, kept.longer_saving, kept.may_improve) == (1, 0, False)
    small.adopt(priced(2 * solved.result.objective))
    run(run(app).button(key="search_longer").click())
    assert all(job.wait(PATIENCE) for job in list(small.runs.jobs.values()))
    assert "longer search saved **$" in words(run(app).markdown) and not app.warning
    assert small.record.result.objective <= solved.result.objective


def test_amounts_and_models_are_written_one_way():
    amounts = [money(1200.4, "$"), money(-35, "EUR"), money(-0.2)]
    assert amounts == ["$1,200", "-EUR 35", "0"]
    assert with_model_labels("DRO-E beats SP-CVaR in NEURO.") == (
        "Unsure of durations (DRO-E) beats Fewer bad days (SP-CVaR) in NEURO."
    )
    assert with_model_labels("Book 3 RO cases.") == "Book 3 RO cases."
    assert with_model_labels("RO (Rath), RO", NAMES) == ", ".join(
        map(model_label, ("ro-rath", "ro"))
    )
    changes = [difference(value, 99.6, "$") for value in (220.4, 65, 100.4)]
    assert changes == ["+$120", "-$35", ""]
    assert rate_text(1037.5, "EUR") == "EUR 1,037.5"


def test_the_built_in_costs_are_in_dollars_and_a_files_own_are_never_guessed(small):
    assert small.currency == "$"
    edit(small, "rooms", small.record.tables.rooms.assign(fixed_cost="700"))
    assert small.currency == ""
    for name, value, sign in (("call_cost", "800", ""), ("currency", "EUR", "EUR")):
        small.open_day.undo()
        edit(small, "settings", pd.DataFrame([{"name": name, "value": value}]))
        assert small.currency == sign
    small.open_day.undo()
    choose(small, call_cost=800)
    assert small.record.options == {"call_cost": 800, "currency": "$"}
