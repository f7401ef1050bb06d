PYTHON ?= python3
# Only `make run HOST=...` changes this. Some shells and conda export a HOST that means something else.
HOST = 127.0.0.1
PORT ?= 8000
ARGS =

BIN = .venv/bin
START = $(or $(wildcard $(BIN)/python),$(PYTHON)) start.py

.PHONY: run test figures lint lock wheels uv dev

run:
	@exec $(START) --host "$(HOST)" --port "$(PORT)"

test: dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

figures: dev
	$(BIN)/python -m benchmarks "$(or $(WINDSITE_TEST_DATA),$(error Set WINDSITE_TEST_DATA: see docs/validation.md))" $(ARGS)

lint: dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	DJANGO_SETTINGS_MODULE=tests.settings $(BIN)/python -m windsite makemigrations --check --dry-run
	DJANGO_SETTINGS_MODULE=tests.settings $(BIN)/python -m windsite spectacular --validate --fail-on-warn >/dev/null

# Keeps the pins that still fit. ARGS=--upgrade moves them all.
UV ?= $(or $(shell command -v uv),$(BIN)/uv)
lock: uv
	$(UV) pip compile pyproject.toml --quiet --all-extras --universal --python-version 3.11 --no-annotate \
		--custom-compile-command "make lock" --output-file requirements.lock $(ARGS)

# Fails if a system that the README lists would need a compiler.
wheels: uv
	$(BIN)/python -m tests.system.wheels $(UV)

uv: | $(BIN)/python
	@test -x "$$(command -v $(UV))" || $(BIN)/python -m pip install --quiet uv

dev:
	@$(START) --install-dev

$(BIN)/python:
	@$(START) --make-environment
