PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
READY := .venv/.installed

.PHONY: run test lint install docs pin bench slurm-test

run: $(READY)
	@$(BIN)/physnoise run --no-config --cores $(CORES) $(ARGS)

test: $(READY)
	$(BIN)/pytest -q -n 2 --dist loadfile $(ARGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(BIN)/snakemake --lint
	$(BIN)/snakefmt --check Snakefile workflow

bench: $(READY)
	$(BIN)/python -m pip install --quiet --constraint envs/requirements.txt --editable '.[bench]'
	$(BIN)/python benchmarks/speed.py $(ARGS)

slurm-test:
	bash tests/slurm/run.sh --check
	$(MAKE) run
	bash tests/slurm/run.sh

install: $(READY)

docs: $(READY)
	$(BIN)/python docs/write_reference.py

$(READY): envs/requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "physnoise needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-compile --requirement envs/requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	@# pip would compile on one core. A few packages hold files for other Pythons, which fail.
	$(BIN)/python -m compileall -qq -j0 -x '/tests/' .venv/lib src || true
	$(BIN)/python -m physnoise.precompile
	touch $@

# Needs uv. Run it after changing the dependencies in pyproject.toml.
pin:
	uv pip compile --quiet pyproject.toml --universal --extra peers --extra slurm --extra dev --python-version 3.11 \
		--no-header --no-annotate --output-file envs/requirements.txt
