import numpy as np
import pytest

import orasp
from orasp.durations.fitting import Fit, support
from orasp.durations.sampling import draw


def log(header, rows):
    return "log.csv", "\n".join([header, *(",".join(map(str, row)) for row in rows)]).encode()


def fit_of(header, rows):
    return Fit(orasp.read_history(log(header, rows)))


def test_a_large_group_keeps_its_own_moments_and_percentiles():
    rng = np.random.default_rng(0)
    minutes = {"A": rng.gamma(4, 25, 2000).round() + 1, "B": rng.gamma(9, 20, 2000).round()}
    fit = fit_of("Service,Actual Duration", [(k, m) for k, v in minutes.items() for m in v])
    for name, values in minutes.items():
        estimate = fit.estimate(name.lower())
        assert estimate[:2] == pytest.approx((values.mean(), values.std(ddof=1)), rel=0.003)
        assert support(estimate, 20) == pytest.approx(np.percentile(values, [20, 80]), rel=0.02)


def test_a_thin_group_leans_on_its_parent_and_never_lacks_variance():
    rng = np.random.default_rng(1)
    rows = [("A", f"P{k % 10}", round(rng.normal(100 + k % 10, 25))) for k in range(400)]
    fit = fit_of("Service,Procedure,Actual Duration", rows + [("A", "rare", 150)] * 2)
    rare = fit.estimate("A", "rare")
    assert 105 < rare.mean_min < 145
    assert rare.sd_min > 20
    assert "2 past cases of the procedure" in rare.source
    assert "402 past cases of the specialty" in fit.estimate("A", "unseen").source


CATALOGUE = [("A", "common", 29 + k % 3) for k in range(200)]
CATALOGUE += [("A", f"rare {k}", 100 + 20 * k) for k in range(4) for _ in range(2)]


def test_a_new_procedure_is_like_the_other_procedures_and_not_like_the_commonest():
    fit = fit_of("Service,Procedure,Actual Duration", CATALOGUE)
    new = fit.estimate("A", "new")
    assert new.mean_min == pytest.approx((30 + 100 + 120 + 140 + 160) / 5, rel=0.02)
    assert 45 < new.sd_min < 65
    assert "for a new procedure" in new.source
    assert fit.estimate("A").mean_min == pytest.approx(34, abs=0.5)


def test_a_few_named_procedures_do_not_speak_for_a_specialty_of_unnamed_ones():
    fit = fit_of("Service,Procedure,Actual Duration", CATALOGUE + [("A", "", 60)] * 300)
    assert fit.estimate("A", "new") == fit.estimate("A")


@pytest.mark.parametrize(("others", "minutes"), [("common", 110), ("named otherwise", 34)])
def test_unknown_procedures_are_new_only_if_the_list_uses_the_names_of_the_log(others, minutes):
    cases = "Service,Procedure\nA,unknown\n" + f"A,{others}\n" * 5
    history = log("Service,Procedure,Actual Duration", CATALOGUE)
    day = orasp.read_day(("tomorrow.csv", cases.encode()), history)
    assert day.cases[0].mean_min == pytest.approx(minutes, rel=0.02)


def test_booked_time_and_surgeon_sharpen_the_estimate():
    rng = np.random.default_rng(2)
    rows = []
    for k in range(600):
        booked, pace = rng.choice([60, 120, 180]), (0.9, 1.1)[k % 2]
        rows.append(("A", f"S{k % 2}", booked, round(1.2 * booked * pace * rng.lognormal(0, 0.1))))
    fit = fit_of("Service,Surgeon,Booked Time,Actual Duration", rows)
    slow = fit.estimate("A", surgeon="S1", booked=100)
    assert slow.mean_min == pytest.approx(100 * 1.2 * 1.1, rel=0.03)
    assert slow.sd_min < fit.estimate("A").sd_min / 2
    assert "for the surgeon" in slow.source


STAMPED = "Service,Room,Wheels In,Wheels Out,Urgency"


def test_dropped_rows_are_counted_by_reason():
    rows = [
        ("A", 1, "13/01/2026 23:30", "14/01/2026 00:30", "Elective"),
        ("A", 1, "14/01/2026 08:00", "14/01/2026 09:00", "Emergency"),
        ("A", 1, "14/01/2026 10:00", "14/01/2026 09:00", ""),
        ("A", 1, "14/01/2026 10:00", "17/01/2026 11:00", ""),
        ("A", 1, "14/01/2026 10:00", "", ""),
        ("", 1, "14/01/2026 10:00", "14/01/2026 11:00", ""),
    ]
    history = orasp.read_history(log(STAMPED, rows))
    assert history.cases["actual_min"].tolist() == [60]
    assert list(history.dropped.values()) == [1] * 5
    assert len(orasp.read_history(log(STAMPED, rows), include_emergencies=True).cases) == 2


def test_turnover_is_the_median_gap_without_breaks():
    starts = [(8, 0), (9, 20), (10, 40), (12, 10), (13, 30), (17, 0), (18, 15)]
    rows = [("A", 1, f"2026-01-05 {h}:{m:02}", f"2026-01-05 {h + 1}:{m:02}", "") for h, m in starts]
    assert orasp.read_history(log(STAMPED, rows)).turnovers()[""] == 20


def test_a_log_beside_the_list_is_resampled():
    history = log("Service,Actual Duration", [("ENT", 40)] * 150 + [("ENT", 120)] * 50)
    day = orasp.read_day(("tomorrow.csv", b"Case,Service\n1,ent\n"), history)
    assert day.options.durations == "history"
    drawn = draw(day, "history", 4000)[0]
    assert (abs(drawn - 120) < 2).mean() == pytest.approx(0.25, abs=0.02)
    assert (abs(drawn - 40) < 2).mean() == pytest.approx(0.75, abs=0.02)
