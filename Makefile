PYTHON ?= python3
BIN := .venv/bin
# Lints and formats the report's scripts. npx fetches it once; only `lint` and `format` need Node.js.
BIOME := npx --yes --prefer-offline @biomejs/biome@2.6.9

.PHONY: benchmark demo docs setup run test node lint format validate frozen-peers freeze-release

# pip compiles what it installs, but not an editable package, and where Python may not write bytecode nothing else does.
setup: .venv/installed
	@$(BIN)/python -m compileall -q python_udfs

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable '.[dev]'
	touch $@

run: setup
	$(BIN)/cancer-survival refresh

test: setup
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile

node:
	@command -v npx >/dev/null || (echo "Checking the report's scripts needs Node.js: apt-get install nodejs npm"; exit 1)

lint: setup node
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIOME) ci --error-on-warnings
	$(BIN)/sqlfmt --check --quiet models macros tests

format: setup node
	$(BIN)/ruff check --fix --exit-zero --quiet .
	$(BIN)/ruff format --quiet .
	$(BIOME) format --write
	@! grep -rn --include='*.sql' '//' models macros tests || (echo "sqlfmt turns // into a comment: write divide(a, b)"; exit 1)
	$(BIN)/sqlfmt --quiet models macros tests

demo: setup
	$(BIN)/python -m cancer_survival.simulation.demo seeds/demo

docs: setup
	$(BIN)/python tests/support/results_page.py

benchmark: setup
	$(BIN)/python benchmarks/survival.py
	$(BIN)/python benchmarks/regressions.py

validate: setup
	PYTHONPATH=tests $(BIN)/python -m validation $(SECTIONS)

frozen-peers: setup
	PYTHONPATH=tests $(BIN)/python -m validation.peers

freeze-release: setup
	$(BIN)/python tests/release/freeze.py $(REVISION)
