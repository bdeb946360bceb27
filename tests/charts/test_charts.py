import html

import numpy as np
import pandas as pd
import pytest

from orasp.charts.cdf import cdf
from orasp.charts.durations import fitted_histogram
from orasp.charts.gantt import gantt
from orasp.charts.studies import lines
from orasp.charts.style import chart_text, fills
from orasp.evaluation.simulation import CaseOutlook
from orasp.model.day import Day
from orasp.model.plan import Booking, Plan
from orasp.model.records import Anesthesiologist, Block, Case, Room, Surgeon

MARKUP = "<b>x</b>"
DAY = Day(
    cases=(
        Case(case_id="a", specialty="ENT", mean_min=60, sd_min=10, surgeon="S1"),
        Case(case_id=MARKUP, specialty=MARKUP, mean_min=90, sd_min=10, procedure=MARKUP),
    ),
    rooms=(Room(room_id=MARKUP, turnover_min=20, closes=900), Room(room_id="closed")),
    anesthesiologists=(
        Anesthesiologist(anesthesiologist_id="busy", shift_end=840),
        Anesthesiologist(anesthesiologist_id="idle"),
        Anesthesiologist(anesthesiologist_id="called", duty="on-call"),
        Anesthesiologist(anesthesiologist_id="home", duty="on-call"),
    ),
)
PLAN = Plan((Booking("a", MARKUP, "busy", 480), Booking(MARKUP, MARKUP, "called", 570)))
OUTLOOKS = {"a": CaseOutlook(480, 540, 555), MARKUP: CaseOutlook(571, 661, 1000)}


def traces(by):
    return {trace.name: trace for trace in gantt(DAY, PLAN, OUTLOOKS, by).data}


def spans(trace):
    return [(start, start + length) for start, length in zip(trace.base, trace.x, strict=True)]


def test_a_room_shows_its_cases_hours_turnover_and_late_ends():
    drawn = traces("room")
    assert spans(drawn["Cases"]) == [(480, 540), (570, 660)]
    assert spans(drawn["Turnover"]) == [(540, 560)]
    assert spans(drawn["Opening hours"]) == [(480, 900)]
    assert drawn["Closing time"].x == (900,)
    assert drawn["May run until (9 days in 10)"].x == (540, 555, None, 660, 1000, None)


def test_people_have_shifts_and_no_turnover():
    drawn = traces("anesthesiologist")
    assert spans(drawn["Shift"])[0] == (480, 840)
    assert drawn["Cases"].y == (0, 2)
    assert "Turnover" not in drawn


@pytest.mark.parametrize(
    ("by", "labels"),
    [
        ("room", ("&lt;b&gt;x&lt;/b&gt;",)),
        ("anesthesiologist", ("busy", "idle", "called (called in)")),
        ("surgeon", ("S1", "No surgeon named (&lt;b&gt;x&lt;/b&gt;)")),
    ],
)
def test_rows_are_what_is_in_use(by, labels):
    assert gantt(DAY, PLAN, OUTLOOKS, by).layout.yaxis.ticktext == labels


def test_the_clock_axis_reaches_the_latest_end():
    axis = gantt(DAY, PLAN, OUTLOOKS, "room").layout.xaxis
    assert (axis.tickvals[0], axis.ticktext[0]) == (480, "08:00")
    assert axis.range[1] > 1000


def test_markup_in_names_stays_text():
    drawn = traces("room")
    shown = [*map(str, drawn), *drawn["Cases"].text, *drawn["Cases"].hovertext]
    assert not any(MARKUP in text for text in shown)


@pytest.mark.parametrize("name", ["#000001", "Case #000040", "#0000123 &#35;"])
def test_a_name_is_hidden_from_streamlits_colour_codes(name):
    assert "#0000" not in chart_text(name)
    assert html.unescape(chart_text(name)) == name


@pytest.mark.parametrize("counts", [[0, 0], [0.0, None], [1, 3]])
def test_an_axis_of_counts_has_whole_steps_and_nothing_below_zero(counts):
    table = pd.DataFrame({"cases": counts, "people": counts, "model": "SP-E"})
    layout = lines(table, {"cases": "Cases", "people": "People"}, "model").layout
    few = fitted_histogram(np.array([50.0, 70.0]), 60, 14).layout
    for axis in (layout.xaxis, layout.yaxis, few.yaxis):
        assert (axis.rangemode, axis.dtick) == ("nonnegative", 1)


def test_a_loss_stays_in_view():
    table = pd.DataFrame({"cases": [1, 2], "gain": [-5, 3], "model": "SP-E"})
    assert lines(table, {"cases": "", "gain": ""}, "model").layout.yaxis.rangemode == "normal"


def test_many_specialties_each_look_different():
    assert len(set(fills(f"S{k}" for k in range(40)).values())) == 40


def test_a_cdf_gives_the_share_of_days_at_or_below_a_value():
    days = np.random.default_rng(0).exponential(100, 5000)
    (curve,) = cdf({"plan": days}, "Cost").data
    assert [(days <= cost).mean() for cost in curve.x] == pytest.approx(curve.y, abs=1e-3)


def lists_chart(by, colour=None):
    """Two surgeons share a case, and two cases need no anesthesiologist at the same time."""
    ent = {"specialty": "ENT", "mean_min": 60, "sd_min": 0}
    day = Day(
        cases=(
            Case(case_id="a", surgeon="Ash|Elm", procedure="Septoplasty", **ent),
            Case(case_id="b", surgeon="Ash", procedure="Long " * 30, anesthesia="none", **ent),
            Case(case_id="c", anesthesia="none", **ent),
        ),
        rooms=(
            Room(room_id="R1", blocks=(Block(specialty="ENT", opens=480, closes=720),)),
            Room(room_id="R2"),
        ),
        anesthesiologists=(Anesthesiologist(anesthesiologist_id="A1"),),
        surgeons=(Surgeon(surgeon="Elm", ends=600),),
    )
    rows = (("a", "R1", "A1", 480), ("b", "R2", "", 560), ("c", "R1", "", 560))
    plan = Plan(tuple(Booking(*row) for row in rows))
    outlooks = {name: CaseOutlook(start, start + 60, start + 60) for name, *_, start in rows}
    figure = gantt(day, plan, outlooks, by, colour=colour)
    return figure.layout.yaxis.ticktext, {trace.name: trace for trace in figure.data}


def test_bars_name_the_procedure_and_take_the_surgeons_colour():
    _, drawn = lists_chart("room")
    cases = drawn["Cases"]
    assert cases.customdata == ("a", "c", "b")
    assert cases.text[0] == "Septoplasty<br>Ash &amp; Elm" and "Case a" in cases.hovertext[0]
    assert cases.text[2].endswith("…<br>○ Ash") and "No anesthesiologist" in cases.hovertext[2]
    assert cases.marker.color[0] == cases.marker.color[2] != cases.marker.color[1]
    assert len(set(lists_chart("room", "specialty")[1]["Cases"].marker.color)) == 1
    assert spans(drawn["Block"]) == [(480, 720)]


def test_a_shared_case_is_in_both_surgeons_lanes():
    labels, drawn = lists_chart("surgeon")
    assert labels == ("Ash (changes room)", "Elm", "No surgeon named (R1)")
    assert (drawn["Cases"].customdata, drawn["Cases"].y) == (("a", "b", "a", "c"), (0, 0, 1, 2))
    assert (drawn["Due to finish"].x, drawn["Due to finish"].y) == ((600,), (1,))


def test_cases_without_an_anesthesiologist_get_a_lane_for_each_room():
    labels, drawn = lists_chart("anesthesiologist")
    assert labels == ("A1", "None needed (R1)", "None needed (R2)")
    assert drawn["Cases"].customdata == ("a", "c", "b")
