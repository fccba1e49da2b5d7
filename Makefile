PYTHON ?= python3
BIN := .venv/bin
ARM := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/bci-appliance/arm

.PHONY: demo test test-arm test-kiosk lint

demo: .venv/product
	$(BIN)/bci demo

# The virtual machine needs one core for minutes and keeps no time, so it runs beside the rest.
test: .venv/tools
	$(BIN)/pytest tests/kernel -q & machine=$$!; \
	nice $(BIN)/pytest -q -m "not live" -n 2 --dist loadgroup; rest=$$?; \
	wait $$machine && exit $$rest
	$(BIN)/pytest -q -m live --ignore tests/kernel -n 3

# These two emulate a processor for many minutes, so are no part of CI.
test-arm: $(ARM)/bin/python
	.ci/test-arm $<

test-kiosk: .venv/tools
	.ci/fetch-kernel
	BCI_KIOSK_PICTURES=dist/kiosk $(BIN)/pytest tests/kiosk -q -x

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

$(ARM)/bin/python: pyproject.toml .ci/fetch-arm | $(BIN)/pip
	.ci/fetch-arm $(ARM)
