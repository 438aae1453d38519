# Everything uses the release profile, so that FLINT is built once.
CARGO_TARGET_DIR ?= target
export CARGO_TARGET_DIR
export CONFIG_SITE ?= $(CURDIR)/scripts/flint.site
PYTHON = $(CARGO_TARGET_DIR)/python/bin

.PHONY: audit test wheel test-wheel lint bench fuzz valgrind packages python

audit: packages
	cargo run --release --locked -- check

test: packages
	@scripts/need "the tests open the HTML report in a browser" chromium
	cargo test --release --locked

WHEELS = $(CARGO_TARGET_DIR)/wheels
wheel: packages python
	$(PYTHON)/pip install --quiet 'maturin>=1.9.4,<2'
	rm -f $(WHEELS)/obelus-*.whl
	$(PYTHON)/maturin build --out $(WHEELS)

test-wheel: wheel
	scripts/test-wheel $(WHEELS)/obelus-*.whl

lint: packages python
	$(PYTHON)/pip install --quiet ruff mypy pytest
	cargo fmt --check
	cargo clippy --release --locked --all-targets -- -D warnings
	cargo clippy --release --locked --features python -- -D warnings
	$(PYTHON)/ruff check
	$(PYTHON)/ruff format --check
	$(PYTHON)/mypy benches scripts src/python

bench: packages python
	@scripts/need "PARI/GP is a peer, and GNU time measures memory" gp:pari-gp /usr/bin/time:time
	$(PYTHON)/pip install --quiet -r benches/peers/requirements.txt
	cargo build --release --locked
	$(PYTHON)/python benches/compare.py $(CARGO_TARGET_DIR)/release/obelus $(ONLY)
	$(PYTHON)/python benches/everyday.py $(CARGO_TARGET_DIR)/release/obelus $(ONLY)

SECONDS ?= 60
fuzz: packages
	for reader in audit latex document prism; do \
	    cargo run --release --locked --example fuzz -- $$reader $(SECONDS) || exit 1; \
	done

# Through the library, since the command has an allocator of its own.
valgrind: packages
	@scripts/need "it checks the memory use of the FLINT wrappers" valgrind
	cargo build --release --locked --example check_file
	valgrind --error-exitcode=9 --leak-check=full --errors-for-leak-kinds=definite \
	    --show-leak-kinds=definite --quiet \
	    $(CARGO_TARGET_DIR)/release/examples/check_file fuzz/wrappers.audit

packages:
	@command -v cargo >/dev/null || { echo "obelus needs Rust 1.95 or later: see https://rustup.rs" >&2; exit 1; }
	@scripts/need "GMP, MPFR and FLINT are built from source" cc:gcc m4 autoconf automake libtoolize:libtool
	@ls -d $(CARGO_TARGET_DIR)/release/deps/libflint3_sys-* >/dev/null 2>&1 || \
	    echo "The first build compiles GMP, MPFR and FLINT, and takes about 12 minutes on two cores."

python:
	@scripts/need "the benchmark scripts are in Python" python3
	@python3 -c 'import ensurepip' 2>/dev/null || scripts/need "Python's tools go in their own environment" python3-venv
	@test -x $(PYTHON)/pip || python3 -m venv $(CARGO_TARGET_DIR)/python
