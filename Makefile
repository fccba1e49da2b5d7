PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint

demo: .venv/product
	$(BIN)/bci demo

# The virtual machine needs one core for minutes and keeps no time, so it runs beside the rest.
test: .venv/tools
	$(BIN)/pytest tests/kernel -q & machine=$$!; \
	$(BIN)/pytest -q -m "not live" -n 2 --dist loadgroup; rest=$$?; \
	wait $$machine && exit $$rest
	$(BIN)/pytest -q -m live --ignore tests/kernel -n 2

lint: .venv/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/product: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/tools: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@
