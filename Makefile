PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
EXAMPLE_PLUGIN := plugins/example

.PHONY: demo test lint package benchmarks

demo: $(VENV)/.core ## Test the example data
	$(BIN)/objspace test --example mortality
	$(BIN)/objspace test --example elnino
	$(BIN)/objspace test --example emg

test: $(VENV)/.test ## Run the tests
	$(BIN)/pytest -q -n 2 --dist loadfile tests $(EXAMPLE_PLUGIN)/tests

lint: $(VENV)/.test ## Run ruff on everything, and mypy and the import contracts on the source
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

package: $(VENV)/.test ## Install a wheel, and then a git URL, outside the checkout
	PYTHON="$(abspath $(BIN))/python" bash .ci/package

benchmarks: $(VENV)/.test ## Print the ratios of docs/performance.md
	$(BIN)/python -m benchmarks

$(VENV)/.core: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable .
	touch $@

# scikit-fda cannot be installed everywhere. Without it, the tests that need it are skipped.
# dcor compiles when it is first imported, and two test processes that do so at once can crash on its half-written cache.
$(VENV)/.test: $(VENV)/.core $(EXAMPLE_PLUGIN)/pyproject.toml
	$(BIN)/pip install --quiet --editable '.[dev]' --editable $(EXAMPLE_PLUGIN)
	$(BIN)/pip install --quiet --editable '.[fda]' || echo "Going on without scikit-fda."
	$(BIN)/python -c "import dcor"
	touch $@
