PYTHON ?= python3
VENV ?= .venv
JOBS ?= 2
BIN := $(abspath $(VENV))/bin
READY := $(VENV)/.ready
export PATH := $(BIN):$(PATH)

.PHONY: book lab test lint course clean

book: $(READY)
	"$(BIN)/python" -m book._tools build

lab: $(READY)
	"$(BIN)/jupyter" lab $(if $(filter 0,$(shell id -u)),--allow-root) \
		--LabApp.default_url=/lab/tree/notebooks/01_seven_instead_of_eight.ipynb

# A notebook's cells share a kernel, so each file stays on one worker.
test: book
	OPENBLAS_NUM_THREADS=1 "$(BIN)/python" -m pytest -n $(JOBS) --dist loadfile -ra --durations 10 \
		--nbval-lax --nbval-current-env tests notebooks

lint: $(READY)
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"

course: book
	"$(BIN)/python" -m book._tools course

clean:
	rm -rf _build

$(READY): requirements.txt pyproject.toml
	test -x "$(BIN)/python" || $(PYTHON) -m venv "$(VENV)"
	"$(BIN)/python" -m pip install --quiet --no-compile --disable-pip-version-check -r requirements.txt -e .
	touch $@
