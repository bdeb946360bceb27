import pytest

from orasp import Anesthesiologist, Case, Day, InputError, Options, Room


def _case(name, **changes):
    return Case(**{"case_id": name, "specialty": "A", "mean_min": 60, "sd_min": 10, **changes})


def test_every_problem_is_listed_at_once_with_its_case_and_a_remedy():
    with pytest.raises(InputError) as caught:
        Day(
            cases=[
                _case("uncovered", specialty="Z"),
                _case("clash", pin_room="late", pin_anesthesiologist="B only"),
                _case("window", latest_start=400),
                _case("range", low_min=90, high_min=70),
                _case("negative", waiting_cost=-1),
                _case("unknown", pin_room="nowhere"),
            ],
            rooms=[Room(room_id="late", specialties=("A",))],
            anesthesiologists=[
                Anesthesiologist(anesthesiologist_id="all"),
                Anesthesiologist(anesthesiologist_id="B only", specialties=("B",)),
            ],
        )
    found = {problem.column: problem for problem in caught.value.problems}
    expected = {
        "specialty": "uncovered",
        "pin_anesthesiologist": "clash",
        "latest_start": "window",
        "low_min": "range",
        "waiting_cost": "negative",
        "pin_room": "unknown",
    }
    assert found.keys() == expected.keys()
    for column, name in expected.items():
        assert f"'{name}'" in found[column].message
        assert found[column].remedy


def test_bad_options_are_listed_together():
    with pytest.raises(InputError) as caught:
        Options(model="best", gamma=1, call_cost=-5, waiting_cost=float("nan"), start_step=2.5)
    assert len(caught.value.problems) == 5


def test_a_held_room_cannot_be_the_only_one_for_a_booked_case():
    rest = {
        "rooms": [Room(room_id="add-on", urgent="held"), Room(room_id="B", specialties=("B",))],
        "anesthesiologists": [Anesthesiologist(anesthesiologist_id="all")],
    }
    with pytest.raises(InputError, match="held for urgent cases, so there is none for 'booked'"):
        Day(cases=[_case("booked"), _case("urgent", start_by=600)], **rest)
    assert Day(cases=[_case("booked", pin_room="add-on")], **rest).cases
