PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
EXAMPLE_PLUGIN := plugins/example

.PHONY: demo test lint docs pages package versions benchmarks

demo: $(VENV)/.core ## Test the example data, and say why one of them fails
	$(BIN)/objspace test --example elnino --seed 1
	$(BIN)/objspace test --example emg --seed 1
	$(BIN)/objspace test --example mortality --seed 1
	$(BIN)/objspace diagnose --example mortality --seed 1

test: $(VENV)/.test ## Run the tests
	$(BIN)/pytest -q -n 2 --dist loadfile tests $(EXAMPLE_PLUGIN)/tests

lint: $(VENV)/.test ## Run ruff on everything, and mypy and the import contracts on the source
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

docs: $(VENV)/.test ## Build the site in build/site
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env --doctree-dir build/doctrees docs build/site

pages: $(VENV)/.test ## Rewrite the manual's tables, pictures and printed output
	$(BIN)/python -m studies.pages
	OBJSPACE_REWRITE=1 $(BIN)/pytest -q tests/test_docs.py -k examples

versions: $(VENV)/.test ## Run the quick tests at the lower bounds, and with the newest Python, NumPy and pandas
	$(BIN)/python .ci/versions.py

package: $(VENV)/.test ## Install a wheel, and then a git URL, outside the checkout
	PYTHON="$(abspath $(BIN))/python" bash .ci/package

benchmarks: $(VENV)/.test ## Measure the ratios of docs/performance.md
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
