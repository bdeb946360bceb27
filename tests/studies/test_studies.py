from dataclasses import replace

import pytest

import orasp
from orasp import studies
from orasp.model.plan import Booking, Plan
from orasp.solving.solver import assess
from orasp.studies import sensitivity
from orasp.studies.reoptimise import reoptimise
from tests.tiny_days import alike_day, random_plan, tiny_day


@pytest.mark.parametrize("model", ["sp-e", "sp-cvar", "dro-e", "dro-cvar"])
def test_cost_never_falls_as_a_rate_rises_however_noisy_the_search(model, monkeypatch):
    def careless(day, stop=None):
        return assess(day, random_plan(day, int(day.options.waiting_cost)))

    monkeypatch.setattr(sensitivity, "solve_unbounded", careless)
    finding = studies.sweep(
        tiny_day(2, cases=6), "waiting_cost", [200, 201, 202, 203, 204], [model]
    )
    assert finding.table["objective"].is_monotonic_increasing


def test_dearer_waiting_buys_longer_allowances():
    reports = []
    day = alike_day(cases=3, rooms=1)
    finding = studies.sweep(day, "waiting_cost", [20, 2000], ["sp-e"], progress=reports.append)
    first = finding.details.query("position == 1")["allowance_min"].tolist()
    assert first[0] + 20 < first[1]
    assert finding.details.groupby("rate")["allowance_min"].sum().tolist() == [240, 240]
    assert "open rooms stays at 1" in finding.conclusion
    assert [len(r.partial.table) for r in reports if r.partial] == [1, 2]


def test_a_stopped_sweep_keeps_only_finished_points():
    reports = []
    stop = lambda: any(report.partial for report in reports)  # noqa: E731
    finding = studies.sweep(alike_day(), "call_cost", [1, 2, 3], progress=reports.append, stop=stop)
    assert (len(finding.table), finding.complete) == (1, False)


def test_reoptimising_opens_a_room_when_overtime_gets_dear():
    day = alike_day(cases=3, room_overtime_cost=50, waiting_cost=50)
    plan = orasp.solve(day).plan
    kept, found = reoptimise(day.with_options(room_overtime_cost=3000), plan)
    assert found.result.objective < kept.result.objective
    assert sensitivity.what_changed(kept.result, found.result)[0] == "Open R1."


def sure_day(**changes):
    """Cases of exactly two hours, so that a room of four hours takes two."""
    day = alike_day(**changes)
    sure = {"mean_min": 120, "sd_min": 0, "low_min": 120, "high_min": 120}
    return replace(day, cases=[replace(case, **sure) for case in day.cases])


def test_case_volume_matches_arithmetic():
    finding = studies.case_volume(sure_day(), "A", 1000, range(1, 6), ["sp-e"])
    assert finding.table["net_gain"].tolist() == [100, 1100, 1200, 2200, 2000]
    assert "most with 4 A cases" in finding.conclusion


def test_worth_matches_arithmetic():
    finding = studies.resource_worth(sure_day(cases=3, rooms=1, people=2))
    savings = finding.table.set_index(["resource", "change"])["saving"]
    assert savings["room", 1] == 2 * (450 + 150) - 900
    assert savings["anesthesiologist", -1] == savings["anesthesiologist", 1] == 0
    assert "cannot be planned without R0" in finding.conclusion
    assert "You could do without P1 at next to no cost." in finding.conclusion
    assert set(finding.table["hours"]) == {"08:00 to 12:00"}


def test_a_lucky_variant_does_not_make_a_spare_person_look_needed(monkeypatch):
    day = sure_day(cases=1, rooms=1, people=2)
    case = day.cases[0].case_id
    late, early = Plan((Booking(case, "R0", "P0", 720),)), Plan((Booking(case, "R0", "P1", 480),))

    def lucky_once(day, plan, stop=None):
        return assess(day, early if len(day.rooms) > 1 else plan)

    monkeypatch.setattr("orasp.studies.worth.replan", lucky_once)
    assert studies.resource_worth(day, late).table["saving"].dropna().tolist() == [0, 0, 0]


@pytest.mark.parametrize("last_report", ["4 of 4", "A better plan"])
def test_worth_stopped_before_its_figures_are_checked_is_incomplete(monkeypatch, last_report):
    day, reports = sure_day(cases=1, rooms=1, people=2), []
    late, early = (Plan((Booking(day.cases[0].case_id, "R0", "P0", at),)) for at in (720, 480))
    monkeypatch.setattr("orasp.studies.worth.replan", lambda *_, **__: assess(day, early))

    def stop():
        return any(report.message.startswith(last_report) for report in reports)

    finding = studies.resource_worth(day, late, progress=reports.append, stop=stop)
    assert (len(finding.table), finding.complete) == (4, False)


def test_monte_carlo_bounds_bracket_the_optimum_and_tighten():
    day = alike_day(cases=3, rooms=1, people=1)
    optimum = orasp.solve(day).objective
    few, many = (studies.sample_size(day.with_options(scenarios=n), 8) for n in (3, 400))
    for bounds in (few.details.iloc[0], many.details.iloc[0]):
        assert bounds["lower_bound"] - 3 * bounds["lower_bound_error"] <= optimum
        assert bounds["upper_bound"] + 3 * bounds["upper_bound_error"] >= optimum
    assert many.details["gap_error"][0] < few.details["gap_error"][0] / 3
    assert "8 of the 8 plans" in many.conclusion


def test_monte_carlo_marks_the_plans_that_the_milp_proves():
    finding = studies.sample_size(alike_day(cases=3, scenarios=5, method="prove"), 2)
    assert finding.table["optimal"].tolist() == ["proven", "proven"]


def test_planning_for_uncertainty_saves_on_planning_for_averages():
    finding = studies.compare_models(orasp.example_day("paper-01"), ["sp-e", "mean"])
    costs = finding.table.set_index("Measure").loc["Expected cost"]
    assert f"costs {costs['Averages'] - costs['SP-E']:,.0f} more a day" in finding.conclusion
