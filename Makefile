# Each target works alone on a fresh clone: .ci/setup installs what is missing and says so.
SHELL := bash
.SHELLFLAGS := -eu -o pipefail -c
BIN := .venv/bin
DEMO := build/demo

.PHONY: help demo test lint accuracy benchmark

help:
	@echo "make demo       judge a month of orders against a specimen sheet"
	@echo "make test       run the tests, installing Tesseract, Chromium and fonts if missing"
	@echo "make lint       check style, types and import layers"
	@echo "make accuracy   score bvbextract on generated sheets"
	@echo "make benchmark  time both commands against their baselines"

demo: .venv/with-corpus
	@$(BIN)/python -m bvbcorpus demo $(DEMO)
	@printf '\n$$ cd $(DEMO) && bvbextract sheet.pdf | bvbcheck --html report.html\n\n'
	@export PATH="$$PWD/$(BIN):$$PATH"; cd $(DEMO); status="0 0"; \
	bvbextract sheet.pdf | bvbcheck --html report.html || status="$${PIPESTATUS[*]}"; \
	[ "$$status" = "0 1" ] || { echo "The demo failed: exit codes $$status, where 0 1 (a breach) is right." >&2; exit 1; }
	@printf '\nThe breach (exit 1) is the one bad day in the demo. The full report is $(DEMO)/report.html.\n'
	@printf 'To run the commands yourself: source $(BIN)/activate\n'

test: .venv/with-dev
	@bash .ci/setup tools
	$(BIN)/python -m pytest -n 2

lint: .venv/with-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

accuracy benchmark: .venv/with-dev
	@bash .ci/setup tools
	$(BIN)/python -m bvbcorpus $@ $(ARGS)

.venv/with-%: pyproject.toml constraints.txt
	@bash .ci/setup python $*
	@touch $@
