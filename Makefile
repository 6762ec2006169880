# Each target sets up what it needs in .venv. Only Python 3.11 or later is required.
PYTHON ?= python3
ARGS ?=
BIN := .venv/bin
PINS := constraints.txt
INSTALL := $(BIN)/uv pip install --quiet --python $(BIN)/python --constraints $(PINS) --build-constraints $(PINS)

export PATH := $(CURDIR)/$(BIN):$(PATH)
export MLFLOW_DISABLE_TELEMETRY := true
# uv leaves bytecode to the first import. Without any, each process would start several times slower.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run ui results test lint check install pins
.NOTPARALLEL:

# As in: make run ARGS="dataset=cinc2013 method=proposed"
run: .venv/.run
	$(BIN)/fecgbench run $(ARGS)
	@echo 'To open MLflow: make ui. To use the commands yourself: source $(BIN)/activate'

ui: .venv/.run
	$(BIN)/mlflow ui --backend-store-uri $(or $(MLFLOW_TRACKING_URI),sqlite:///mlflow.db) $(ARGS)

# Rebuilds the stale parts of results/. As in: make results ARGS=two_channels
results: .venv/.dev
	$(BIN)/dvc repro $(ARGS)

# Each test process compiles the kernels for itself, so more than a few gain nothing.
test: .venv/.dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/mypy

check: lint test

install: .venv/.dev

pins: | $(BIN)/uv
	{ head -n 1 $(PINS) && printf '%s\n' uv hatchling editables | $(BIN)/uv pip compile --quiet pyproject.toml - \
		--extra dev --universal --python-version 3.11 --no-header --no-annotate --output-file .venv/pins --upgrade \
		&& cat .venv/pins; } > .venv/$(PINS)
	mv .venv/$(PINS) $(PINS)

$(BIN)/uv:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed. Name one, as in: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint $(PINS) uv

.venv/.run: pyproject.toml $(PINS) | $(BIN)/uv
	$(INSTALL) --editable .
	@echo 'The first run compiles code, and stays at 0 % for a minute or two.'
	@touch $@

.venv/.dev: pyproject.toml $(PINS) | $(BIN)/uv
	$(INSTALL) --editable '.[dev]'
	@touch $@ .venv/.run
