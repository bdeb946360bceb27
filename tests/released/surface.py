"""Describe what programs can rely on. `python -m tests.released.surface FILE` records a release."""

import inspect
import json
import sys
import tempfile
from dataclasses import MISSING, fields, is_dataclass
from pathlib import Path

import click
from click.testing import CliRunner

import orasp
from orasp import studies
from orasp.cli import main

HERE = Path(__file__).parent
DAY, PLAN = HERE / "day", HERE / "schedule.csv"
TEAMS, TEAMS_PLAN = HERE / "teams", HERE / "teams-schedule.csv"
MODELS = "sp-e sp-cvar dro-e dro-cvar mean sequential ro ro-rath ldr-e ldr-cvar"
SETTINGS = "I IIa IIb IIc IIIa IIIb IIIc IV lognormal"
ONE_MODEL = ["--models", "mean"]
CALLS = {
    "check": [DAY],
    "solve": [DAY],
    "evaluate": [DAY, "--plan", PLAN, "--promised", 3000],
    "brief": [DAY, "--plan", PLAN],
    "review": [DAY],
    "fit": ["example:log"],
    "backtest": ["example:log", "--from", "LAST", "--time-limit", 0.2],
    "compare": [DAY, *ONE_MODEL],
    "sweep": [DAY, "--rates", "100,200", *ONE_MODEL],
    "volume": [DAY, "--specialty", "ENT", "--margin", 500, "--counts", 2, *ONE_MODEL],
    "worth": [DAY, "--model", "mean"],
    "scenarios": [DAY, "--replications", 2, "--scenarios", 10],
    "outlook": [TEAMS, "--plan", TEAMS_PLAN],
    "ratios": [TEAMS],
    "department keep": [TEAMS / "rooms.csv"],
    "department show": [],
    "department backup": ["COPY"],
    "department restore": [HERE / "stored" / "backup.sqlite"],
    "department forget": ["--only", "rooms"],
}
TEAM_RUNS = {
    "paper": ["--preset", "paper"],
    "practice": ["--preset", "practice"],
    "practice, by range": ["--preset", "practice", "--ambiguity", "range"],
}


def arguments(function):
    """Each argument's name, kind and default, in order."""
    return [
        [p.name, p.kind.name, "required" if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def names():
    """The arguments of each public function, class and method; None for a plain attribute."""
    found = {}
    for module in (orasp, studies):
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = arguments(thing)
            members = vars(thing) if inspect.isclass(thing) else {}
            members = {f.name: None for f in fields(thing)} | members if is_dataclass(thing) else {}
            for key, member in members.items():
                if not key.startswith("_"):
                    found[f"{path}.{key}"] = (
                        arguments(member) if inspect.isfunction(member) else None
                    )
    return found


def defaults():
    options = orasp.Options()
    return {f.name: getattr(options, f.name) for f in fields(options) if f.default is not MISSING}


def flags():
    """For each command, each flag or argument with what it takes."""
    return {
        name: {word: _flag(parameter) for parameter in command.params for word in parameter.opts}
        for name, command in _commands(main)
    }


def _commands(group):
    context = click.Context(group)
    for name in group.list_commands(context):
        command = group.get_command(context, name)
        yield name, command
        if isinstance(command, click.Group):
            yield from ((f"{name} {sub}", found) for sub, found in _commands(command))


def _flag(parameter):
    kind = getattr(parameter.type, "item", parameter.type)
    plain = isinstance(parameter.default, str | int | float)
    return {
        "required": parameter.required,
        "many": parameter.multiple or parameter.nargs < 0,
        "switch": getattr(parameter, "is_flag", False),
        "default": parameter.default if plain else None,
        "choices": sorted(getattr(kind, "choices", ())),
    }


def run(command, *words):
    outcome = CliRunner().invoke(main, [command, *map(str, words)], catch_exceptions=False)
    assert outcome.exit_code == 0, outcome.stderr
    return outcome.stdout


def json_keys(command):
    """The keys of a command's answer, and as `key.column` those of its tables."""
    words = CALLS[command]
    if "LAST" in words:
        log = Path(__file__).parents[2] / "data" / "history"
        last = orasp.read_history(next(log.glob("*.csv*"))).dates()[-1]
        words = [last if word == "LAST" else word for word in words]
    with tempfile.TemporaryDirectory() as folder:
        if command.startswith("department"):
            run("department", "restore", *CALLS["department restore"], "--data-dir", folder)
            words = [Path(folder) / "copy" if word == "COPY" else word for word in words]
            words += ["--data-dir", folder]
        answer = json.loads(run(*command.split(), *words, "--json"))
    rows = [(key, row) for key, table in answer.items() if isinstance(table, list) for row in table]
    return sorted({*answer, *(f"{k}.{c}" for k, row in rows if isinstance(row, dict) for c in row)})


def objective(model, *flags, day=DAY, plan=PLAN):
    """The fixed plan's objective, as `orasp export` stores it."""
    with tempfile.TemporaryDirectory() as folder:
        saved = Path(folder) / "plan.orasp"
        run("export", day, "--plan", plan, "--model", model, "--out", saved, *flags)
        return json.loads(saved.read_text("utf-8"))["result"]["objective"]


def simulated(setting):
    day = orasp.read_day(DAY)
    return orasp.evaluate(day, orasp.read_plan(PLAN, day), setting).summary()


def team_costs(name):
    """The four objectives and the simulated costs of a fixed plan for a day with every rule."""
    flags, models = TEAM_RUNS[name], MODELS.split()[:4]
    costs = json.loads(run("evaluate", TEAMS, "--plan", TEAMS_PLAN, *flags, "--json"))
    costs = {key: value for key, value in costs.items() if isinstance(value, int | float)}
    return costs | {m: objective(m, *flags, day=TEAMS, plan=TEAMS_PLAN) for m in models}


def routes():
    return sorted(page.stem for page in (HERE.parents[1] / "pages").glob("*.py"))


if __name__ == "__main__":
    release = {
        "names": names(),
        "defaults": defaults(),
        "flags": flags(),
        "json_keys": {command: json_keys(command) for command in CALLS},
        "routes": routes(),
        "objectives": {model: objective(model) for model in MODELS.split()},
        "simulated": {setting: simulated(setting) for setting in SETTINGS.split()},
        "team_costs": {name: team_costs(name) for name in TEAM_RUNS},
    }
    Path(sys.argv[1]).write_text(json.dumps(release, indent=1) + "\n", "utf-8")
