import json
from contextlib import nullcontext

import pytest
from click.testing import CliRunner

from orasp.cli import main, workers


@pytest.fixture(autouse=True)
def studies_run_here(monkeypatch):
    """Processes take seconds to start. tests/studies/test_executors.py covers them."""
    monkeypatch.setattr(workers, "_processes", nullcontext)


@pytest.fixture
def run():
    return lambda *words: CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


@pytest.fixture
def run_json(run):
    def answer(*words):
        outcome = run(*words, "--json")
        assert outcome.exit_code == 0, outcome.stderr
        return json.loads(outcome.stdout)

    return answer
