PYTHON ?= python3
BIN := $(if $(filter Windows_NT,$(OS)),Scripts,bin)
RUN := .venv/$(BIN)/python -m
BENCH := .venv-bench/$(BIN)/python -m
BENCHMARKS ?= fitting mixtures release comparisons verdicts widening accelerated repairs systems availability quadrature reading data_kinds \
	redraw drag startup load neighbours vote forecast_coverage coverage

# Python then compiles what is imported, once, where pip would compile all that is installed.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test lint lint-python lint-javascript programs bench

run: .venv/for-running
	$(RUN) relia_ui.cli $(ARGS)

# Three workers keep two cores busy, since a browser test often waits. The browser's files come first and are the
# longest, so in their own order the short files fill the end. Idle BLAS threads would spin on the others' cores.
test: .venv/for-testing
	@$(MAKE) --no-print-directory -j 3 lint programs
	OPENBLAS_NUM_THREADS=1 $(RUN) pytest -q -n 3 --dist loadfile --no-loadscope-reorder $(ARGS)

programs: .venv/for-testing
	$(RUN) tests.browser.install

lint: lint-python lint-javascript

lint-python: .venv/for-testing
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy

lint-javascript: node_modules/ready
	$(RUN) tests.javascript run --silent lint

bench: .venv-bench/ready
	$(BENCH) tests.browser.install
	@set -e; for name in $(BENCHMARKS); do printf '\n## %s\n\n' $$name; $(BENCH) benchmarks.$$name; done

.venv/pyvenv.cfg .venv-bench/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Relia needs Python 3.11 or later. Try: make run PYTHON=python3.12")'
	$(PYTHON) -m venv $(@D)

.venv/for-running: requirements.txt | .venv/pyvenv.cfg
	$(RUN) pip install --quiet -r requirements.txt
	@touch $@

.venv/for-testing: requirements.txt pyproject.toml | .venv/pyvenv.cfg
	$(RUN) pip install --quiet --no-compile --editable '.[test]'
	@touch $@

# ESLint and TypeScript only check the JavaScript. Nothing is built, so running Relia needs no Node.
node_modules/ready: package.json package-lock.json | .venv/for-testing
	$(RUN) tests.javascript ci
	@touch $@

# The peers have an environment of their own, so that their pins never reach Relia's users.
.venv-bench/ready: requirements.txt benchmarks/requirements.txt | .venv-bench/pyvenv.cfg
	$(BENCH) pip install --quiet -r requirements.txt -r benchmarks/requirements.txt
	@touch $@
