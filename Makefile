PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

.PHONY: run quick test displays oldest-sqlite compose-postgres image lint types bench clean

run: $(READY)
	$(BIN)/commutant census -n 4 -q 3

# A process that runs out of tests takes over some of another's.
JOBS ?= 2
PYTEST := $(BIN)/pytest -n $(JOBS) --dist worksteal

test: $(READY)
	$(PYTEST)

# The mathematics, the readers, the store, the released interface, and jobs on real workers, less what is marked slow.
QUICK := tests/core tests/readers tests/writers tests/scheduler tests/store/test_jobs.py tests/store/test_queries.py \
	tests/cli/test_commands.py tests/releases/test_surface.py tests/service/test_embedded.py
quick: $(READY)
	$(PYTEST) -m "not slow" -k "not postgresql" $(QUICK)

# Has Octave, R (with Matrix) and Maxima print random matrices, and reads them back. SEED=2 gives other matrices, and
# KEEP=1 renews the sample of their output that `make test` reads.
displays: $(READY)
	SEED=$(SEED) KEEP=$(KEEP) $(BIN)/pytest -s tests/readers/live_displays.py

# Needs PARI/GP and GAP. WHICH="census analyze" runs only some.
WHICH ?= census kernels integers published orbits large_fields within sweep analyze similar jobs start query conditions commuting scaling
bench: $(READY)
	@for name in $(WHICH); do PYTHONPATH=tests/support $(BIN)/python benchmarks/$$name.py || exit; done

# The store's tests on SQLite 3.34. Needs micromamba, and a C compiler for two unused functions that Python links to.
OLDEST := $(CURDIR)/build/sqlite
oldest-sqlite: $(READY)
	micromamba create --quiet --yes --prefix $(OLDEST) --channel conda-forge sqlite=3.34.0
	echo 'int sqlite3_serialize, sqlite3_deserialize;' | $(CC) -shared -x c -o $(OLDEST)/unused.so -
	OLDEST_SQLITE=1 LD_PRELOAD="$(OLDEST)/lib/libsqlite3.so.0 $(OLDEST)/unused.so" $(BIN)/pytest -k "not postgresql" \
		tests/store tests/service/test_databases.py::test_the_oldest_sqlite_migrates_and_runs_jobs

# The tests of the store and of clusters, on the major version of PostgreSQL that docker-compose.yml names. Needs
# micromamba. The folder is outside the checkout, since root runs the server as another user.
MAJOR := $(shell sed -n 's/.*image: postgres:\([0-9]*\).*/\1/p' docker-compose.yml)
POSTGRES ?= /tmp/commutant-postgresql-$(MAJOR)
compose-postgres: $(READY)
	test -d $(POSTGRES) || micromamba create --quiet --yes --prefix $(POSTGRES) --channel conda-forge postgresql=$(MAJOR)
	TEST_POSTGRES=$(POSTGRES)/bin $(BIN)/pytest -m "not slow" -k "not sqlite" tests/service/test_compose.py \
		tests/service/test_shared_cluster.py $(patsubst %,tests/store/test_%.py,copying counters jobs queries schema)

# Builds the Dockerfile with buildah, and runs a census in the image. BASE=debootstrap pulls no image.
image:
	PYTHON=$(PYTHON) tests/image.sh $(BASE)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# mypy and import-linter cannot follow the package-dir mapping, so they read a copy laid out as it installs.
types: $(READY)
	@copy=$$(mktemp -d) && trap 'rm -rf "$$copy"' EXIT && \
	cp -R commutant pyproject.toml "$$copy" && cp -R core migrations scheduler store worker "$$copy/commutant" && \
	cd "$$copy" && "$(CURDIR)/$(BIN)/mypy" --cache-dir "$(CURDIR)/.mypy_cache" -p commutant && \
	"$(CURDIR)/$(BIN)/lint-imports" --no-cache

# Large packages of which little is ever imported. Python compiles that little when it needs it.
LITTLE_USED := debugpy|fontTools|mypyc?|numba|pip|scipy|setuptools|sympy
# Compiling the packages on all cores is quicker than pip's own pass. Some ship files that are not meant to compile.
$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile --editable '.[dev]'
	$(BIN)/python -m compileall -qq -j 0 -x '/(tests|$(LITTLE_USED))/' .venv \
		commutant core migrations scheduler store worker || true
	touch $@

clean:
	rm -rf .venv build dist *.egg-info .*_cache .hypothesis
