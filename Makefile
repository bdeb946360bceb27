PYTHON ?= python3
VENV ?= .venv
SLOW ?= slow
BIN := $(VENV)/bin
# Solves and tests start many processes. Without cached bytecode, each takes twice as long to start.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-slow lint benchmark reproduce

run: $(VENV)/.installed
	$(BIN)/python -m orasp dashboard

test: $(VENV)/.installed-dev
	$(BIN)/python -m pytest --numprocesses 2 --dist worksteal

test-slow: $(VENV)/.installed-dev
	$(BIN)/python -m pytest --numprocesses 2 --dist worksteal -m "$(SLOW)"

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	DENO_NO_UPDATE_CHECK=1 $(BIN)/deno lint
	DENO_NO_UPDATE_CHECK=1 $(BIN)/deno fmt --check
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 16))' || { \
		echo "orasp needs Python 3.11 to 3.15. Install one, then name it, as in: make $(MAKECMDGOALS) PYTHON=python3.11" >&2; \
		exit 1; }
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: requirements.txt | $(BIN)/pip
	$(BIN)/python -m pip install -r requirements.txt
	$(BIN)/python -m pip install --no-deps -e .
	touch $@

$(VENV)/.installed-dev: requirements-dev.txt $(VENV)/.installed
	$(BIN)/python -m pip install -r requirements-dev.txt
	touch $@

# OR-Tools clashes with highspy, so the CP-SAT rival has an environment of its own.
benchmark: $(VENV)/.installed
	$(PYTHON) -m venv $(VENV)/cp-sat
	$(VENV)/cp-sat/bin/python -m pip install -r benchmarks/requirements.txt
	$(BIN)/python -m benchmarks --cp-sat-python $(VENV)/cp-sat/bin/python
	$(BIN)/python -m benchmarks.gate
	$(BIN)/python -m benchmarks.scale

reproduce: $(VENV)/.installed
	$(BIN)/python -m benchmarks.reproduce
