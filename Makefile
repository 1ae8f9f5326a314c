PYTHON ?= python3
BIN := .venv/bin
# `make live` sets this to `base`, which leaves out every extra.
PROFILE ?= full
CORE_TESTS := tests/core tests/analysis tests/games/test_oracles.py tests/agents/test_lemmas.py

.PHONY: setup live test test-lowest lint bench notebooks reference clean

setup: .venv/.$(PROFILE)

live:
	@$(MAKE) --no-print-directory setup PROFILE=base
	$(BIN)/blackwell live $(ARGS)

# Three workers fill two cores, since the browser's tests often wait.
test: setup
	$(BIN)/pytest -n 3 --dist loadfile --no-loadscope-reorder $(ARGS)

# The engine, the solvers and the games again, on the lowest version of each dependency that pyproject.toml allows.
test-lowest:
	$(PYTHON) -m venv .venv-lowest
	$(PYTHON) .ci/lowest.py > .venv-lowest/constraints.txt
	.venv-lowest/bin/pip install --quiet -c .venv-lowest/constraints.txt -e . hypothesis pytest pytest-xdist
	NUMBA_CACHE_DIR=.venv-lowest/numba .venv-lowest/bin/pytest -n 2 --dist loadfile $(CORE_TESTS) $(ARGS)

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npm install --no-audit --no-fund --silent
	npm run --silent lint

bench: setup
	$(BIN)/pip install --quiet -r benchmarks/requirements.txt
	$(BIN)/python -m benchmarks $(ARGS)

# Run the notebooks and store their outputs.
notebooks: setup
	$(BIN)/python -m notebooks.remake

# Make docs/reference.md from the docstrings.
reference: setup
	$(BIN)/python -m docs.make_reference

clean:
	rm -rf .venv dist .mypy_cache .pytest_cache .ruff_cache .hypothesis .import_linter_cache .venv-lowest node_modules

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.base: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -e .
	touch $@

.venv/.full: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install -c constraints.txt -e ".[rl,cluster,lab,dev]"
	touch .venv/.base $@
