PYTHON ?= python3
BIN := .venv/bin
# `make live` sets this to `base`, which leaves out every extra.
PROFILE ?= full

.PHONY: setup live test lint bench clean

setup: .venv/.$(PROFILE)

live:
	@$(MAKE) --no-print-directory setup PROFILE=base
	$(BIN)/blackwell live $(ARGS)

test: setup
	$(BIN)/pytest -n 2 --dist loadfile $(ARGS)

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: setup
	$(BIN)/pip install --quiet -r benchmarks/requirements.txt
	$(BIN)/python -m benchmarks $(ARGS)

clean:
	rm -rf .venv dist .mypy_cache .pytest_cache .ruff_cache .hypothesis

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.base: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -e .
	touch $@

.venv/.full: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install -c constraints.txt -e ".[rl,cluster,lab,dev]"
	touch .venv/.base $@
