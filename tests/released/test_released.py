"""Each release's interface still holds. These tests and their records are never edited to pass."""

import json

import pytest

from tests.released import surface

RELEASES = {path.stem: json.loads(path.read_text("utf-8")) for path in surface.HERE.glob("*.json")}
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def each(part):
    cases = [
        pytest.param(key, value, id=f"{name}-{key}")
        for name, release in sorted(RELEASES.items())
        for key, value in release.get(part, {}).items()
    ]
    return pytest.mark.parametrize(("key", "released"), cases)


@pytest.fixture(params=sorted(RELEASES))
def release(request):
    return RELEASES[request.param]


def test_each_release_is_on_record():
    assert {"b307401", "a2ea006"} <= RELEASES.keys()


def test_python_names_keep_their_arguments(release):
    now = surface.names()
    for name, old in release["names"].items():
        new = now[name]
        if old is None:
            assert new is None, name
            continue
        places = [argument for argument in old if argument[1] in POSITIONAL]
        assert new[: len(places)] == places, name
        assert all(argument in new for argument in old), name
        added = [argument for argument in new if argument not in old]
        assert all(d != "required" or k.startswith("VAR") for _, k, d in added), name


def test_options_keep_their_defaults(release):
    assert release["defaults"].items() <= surface.defaults().items()


@each("flags")
def test_commands_keep_their_flags(key, released):
    now = surface.flags()[key]
    for word, old in released.items():
        new = now[word]
        assert set(old["choices"]) <= set(new["choices"]), word
        assert new["required"] <= old["required"] and new["many"] >= old["many"], word
        assert (new["switch"], new["default"]) == (old["switch"], old["default"]), word
    assert not [word for word in now.keys() - released if now[word]["required"]]


@each("json_keys")
def test_commands_keep_their_json_keys(key, released):
    assert set(released) <= set(surface.json_keys(key))


def test_pages_keep_their_routes(release):
    assert set(release["routes"]) <= set(surface.routes())


@each("objectives")
def test_a_fixed_plan_keeps_its_objective(key, released):
    assert surface.objective(key) == pytest.approx(released, abs=0.01)


@each("simulated")
def test_a_fixed_plan_keeps_its_simulated_cost(key, released):
    now = surface.simulated(key)
    assert {name: now[name] for name in released} == pytest.approx(released, abs=0.01)


@each("team_costs")
def test_a_fixed_plan_with_teams_keeps_its_costs(key, released):
    now = surface.team_costs(key)
    assert {name: now[name] for name in released} == pytest.approx(released, abs=0.01)
