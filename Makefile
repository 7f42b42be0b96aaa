# `make help` lists the targets. Each one sets up .venv first if it must.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.installed

.PHONY: help report briefing app test lint installs lowest platforms schema messages stale translated constraints

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / {printf "%-12s %s\n", $$1, $$2}' Makefile

report: $(READY) ## Write the sample reports to reports/
	$(BIN)/reportgen run samples/atnarko-chinook.csv

briefing: $(READY) ## Write a briefing package of the samples to reports/
	$(BIN)/reportgen brief samples/briefing.toml

app: $(READY) ## Open the app in a browser
	$(BIN)/reportgen app

test: $(READY) ## Run the tests
	$(BIN)/python -c "from runsize.kernels.compiling import warm_up; warm_up()"
	OMP_NUM_THREADS=1 $(BIN)/pytest -n auto --dist loadfile -q

lint: $(READY) ## Check the style, the types and the import boundaries
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

installs: $(READY) ## Install from the folder, a wheel and git, and write documents with each
	bash .ci/try-installs $(BIN)/python

lowest: $(READY) ## Run tests with the lowest versions that are allowed
	bash .ci/try-lowest $(BIN)/python

platforms: $(READY) ## Check that the libraries have wheels for Windows, macOS and Linux
	bash .ci/check-platforms $(BIN)/python

schema: $(READY) ## Rewrite the JSON Schema of a saved result
	$(BIN)/python -c "import json, runsize; print(json.dumps(runsize.Result.model_json_schema(), indent=1))" > docs/result.schema.json

messages: $(READY) ## Rewrite the list of messages that a translator starts from
	$(BIN)/python -m reportgen.language.catalogue > templates/languages/messages.pot

stale: $(READY) ## List the English that has changed since it was translated
	$(BIN)/python -m reportgen.language.freshness

translated: $(READY) ## Record that the translations of the templates are up to date
	$(BIN)/python -m reportgen.language.freshness --record

constraints: $(READY) ## Pin the versions that are now installed
	# A pin of shinychat would clash with the limit that pyproject.toml gives it on ARM.
	$(BIN)/pip freeze --exclude-editable --exclude shinychat > constraints.txt

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[app,bayes,cluster,dev]"
	touch $@
