SHELL := bash
.SHELLFLAGS := -euo pipefail -c
export PATH := $(CURDIR)/target/release:$(PATH)
CHECKS := target/python/checks/bin

.PHONY: build demo test lint

build:
	@scripts/setup build
	cargo build --release --locked --workspace

demo: build
	props testdata/models/arch.json | stiffness | loads --influence | displace | forces | influence | \
		envelope --live hs20 --format table

test:
	@scripts/setup build
	@scripts/setup test
	cargo test --locked --workspace

lint:
	@scripts/setup build
	@scripts/setup python
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- -D warnings
	$(CHECKS)/ruff check --config scripts/pyproject.toml .
	$(CHECKS)/ruff format --check --config scripts/pyproject.toml .
	$(CHECKS)/mypy --config-file scripts/pyproject.toml
