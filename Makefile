# `make serve` runs probelab, `make check` runs the quick tests, and `make test` runs all.
# Each target installs what it lacks: see scripts/setup.

PORT ?= 8080
WEB := scripts/with-web-tools
WASM := --target wasm32-unknown-unknown --features web
TOOLS := $(or $(PROBELAB_TOOLS),$(HOME)/.cache/probelab)
PYTHON := $(TOOLS)/venv/bin
PIP := $(PYTHON)/pip --quiet --disable-pip-version-check
WITH_PACKAGE := PYTHONPATH="$(CURDIR)/target/python"
export PATH := $(TOOLS)/bin:$(PATH)
# The make of macOS looks for a plain command on the old PATH, unless it is given a shell.
SHELL := bash

.PHONY: serve site dist cli package check test lint bench

# Without link-time optimisation the page builds in half the time, and is only larger.
serve:
	@scripts/setup web
	@echo "probelab: building the page, which takes a few minutes the first time. It will be at http://127.0.0.1:$(PORT)/"
	CARGO_PROFILE_WEB_LTO=false CARGO_PROFILE_WEB_CODEGEN_UNITS=16 $(WEB) trunk serve --port $(PORT) --dist dist/serve

site:
	@scripts/setup web
	$(WEB) trunk build

dist: site
	@scripts/setup node
	node scripts/single-file.mjs dist/site dist/probelab.html

cli:
	cargo build --release --locked

# The Python package as a wheel in dist, and installed in target/python for the tests.
package: dist
	@scripts/setup python
	rm -rf dist/probelab-*.whl target/python
	PATH="$(PYTHON):$$PATH" PROBELAB_PAGE=dist/probelab.html $(PIP) wheel --no-deps --no-build-isolation --wheel-dir dist ./python
	$(PIP) install --no-deps --target target/python dist/probelab-*.whl

# For everyday work. With the web feature, clippy sees the page and the command line together, and so finds dead code.
check:
	@scripts/setup linters
	cargo fmt --check
	cargo clippy --locked --all-targets --features web -- -D warnings
	cargo test --locked

test:
	@scripts/setup web node browsers python
	cargo test --locked
	$(MAKE) cli package
	$(WITH_PACKAGE) $(PYTHON)/pytest --quiet python/tests
	npm test

lint:
	@scripts/setup web node python linters
	cargo fmt --all --check
	cargo clippy --locked --all-targets --features web -- -D warnings
	cargo clippy --locked --package probelab-python -- -D warnings
	$(WEB) cargo clippy --locked --all-targets $(WASM) -- -D warnings
	npx eslint .
	npx tsc
	$(PYTHON)/ruff check benches python
	$(PYTHON)/ruff format --check python
	$(PYTHON)/mypy --strict --ignore-missing-imports benches python/probelab python/backend
	shellcheck .ci/run fuzz/run scripts/setup scripts/install-tool scripts/finish-site scripts/with-web-tools scripts/wasm-target-from-debian

# FILE is one more instance for the LP rows, and TYPES a graph to sample Ranking on. See docs/performance.md.
bench: cli package
	@scripts/setup node browsers python
	$(PYTHON)/python benches/lp.py $(FILE)
	$(PYTHON)/python benches/structured.py
	$(PYTHON)/python benches/markets.py
	$(PYTHON)/python benches/reading.py
	$(PYTHON)/python benches/sampling.py $(TYPES)
	$(PYTHON)/python benches/paired.py
	$(WITH_PACKAGE) $(PYTHON)/python benches/from_python.py
	node benches/page.mjs $(FILE)
