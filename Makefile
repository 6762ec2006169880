# Each target sets up what it needs in .venv. Only Python 3.11 or later is required.
PYTHON ?= python3
ARGS ?=
BIN := .venv/bin
PINS := constraints.txt
# Given a message and a quiet command, it runs the command and repeats the message every two seconds.
WAIT := sh -c 'echo "$$0"; (s=0; while sleep 2 >/dev/null 2>&1 && kill -0 $$$$ 2>/dev/null; \
	do s=$$((s + 2)); echo "$$0, $$s s"; done) & "$$@"; status=$$?; kill $$!; exit $$status'
INSTALL := $(BIN)/uv pip install --quiet --python $(BIN)/python --constraints $(PINS) --build-constraints $(PINS)

export PATH := $(CURDIR)/$(BIN):$(PATH)
export MLFLOW_DISABLE_TELEMETRY := true
# uv leaves bytecode to the first import. Without any, each process would start several times slower.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run ui results verify test lint check docs install pins
.NOTPARALLEL:

# A short comparison of methods, or your own run: make run ARGS="dataset=cinc2013 method=proposed"
run: .venv/.run
	$(BIN)/fecgbench run $(or $(ARGS),experiment=demo)
	@echo 'To open MLflow: make ui. To use the commands yourself: source $(BIN)/activate'

ui: .venv/.run
	$(BIN)/fecgbench ui $(ARGS)

# Rebuilds the stale parts of results/, and skips those whose data is absent. As in: make results ARGS=two_channels
results: .venv/.dev
	$(BIN)/python tools/dvc_stages.py repro $(ARGS)

verify: .venv/.run
	$(BIN)/fecgbench verify $(ARGS)

# Many tests start processes of their own, so more than a few at once gain nothing.
test: .venv/.dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python tools/lint_js.py
	$(BIN)/lint-imports
	$(BIN)/mypy

check: lint test

docs: .venv/.dev
	$(BIN)/python tools/reference.py
	$(BIN)/sphinx-build --quiet --fresh-env --fail-on-warning --conf-dir docs . site

install: .venv/.dev

pins: | $(BIN)/uv
	{ head -n 1 $(PINS) && printf '%s\n' uv hatchling editables | $(BIN)/uv pip compile --quiet pyproject.toml - \
		--extra dev --universal --python-version 3.11 --no-header --no-annotate --output-file .venv/pins --upgrade \
		&& cat .venv/pins; } > .venv/$(PINS)
	mv .venv/$(PINS) $(PINS)

$(BIN)/uv:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed. Name one, as in: make PYTHON=python3.11")'
	@$(WAIT) 'Making .venv' $(PYTHON) -m venv .venv
	@$(WAIT) 'Installing uv' $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint $(PINS) uv

.venv/.run: pyproject.toml $(PINS) | $(BIN)/uv
	@$(WAIT) 'Installing fecgbench and its libraries' $(INSTALL) --editable .
	@touch $@

.venv/.dev: pyproject.toml $(PINS) | $(BIN)/uv
	@$(WAIT) 'Installing fecgbench and its tools' $(INSTALL) --editable '.[dev]'
	@touch $@ .venv/.run
