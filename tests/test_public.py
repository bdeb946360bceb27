"""The names that programs rely on, and the example in the docs."""

import re
from pathlib import Path

import orasp
from orasp import studies
from orasp.cli import main


def test_the_example_in_the_docs_runs(tmp_path, monkeypatch):
    page = (Path(__file__).parents[1] / "docs" / "commands.md").read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], names)
    assert orasp.read_plan("schedule.csv", names["day"]) == names["result"].plan


def test_released_names_stay():
    released = {
        orasp: "Anesthesiologist Booking Case Day Evaluation InputError Options Plan Progress "
        "Result Room evaluate example_day read_day read_history read_plan solve write_plan",
        studies: "Finding backtest case_volume compare_models resource_worth sample_size sweep",
    }
    for module, names in released.items():
        assert all(
            name in module.__all__ and callable(getattr(module, name)) for name in names.split()
        )
    commands = "dashboard check solve evaluate brief export review fit backtest "
    commands += "compare sweep volume worth scenarios"
    assert set(commands.split()) <= set(main.commands)
