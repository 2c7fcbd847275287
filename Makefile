PYTHON ?= python3
# Colab has Python 3.13. Name one as COLAB_PYTHON, or its packages run on this Python.
COLAB := $(if $(COLAB_PYTHON),--colab-python "$(COLAB_PYTHON)")
BIN := $(CURDIR)/.venv/bin
INSTALL = $(BIN)/python -m pip install --quiet --no-compile
# Many containers set this. Each of our many processes would then compile SymPy anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: book test check versions weekly lab refresh handouts pdf bench clean

book: .venv/pdf.done .venv/compiled
	$(BIN)/jupyter-book build . --all --warningiserror --keep-going
	@echo "Open _build/html/index.html in your browser."

test: .venv/dev.done .venv/compiled
	$(BIN)/python -m tools.test

check: .venv/dev.done .venv/compiled
	$(BIN)/python -m tools.test --quick

versions: .venv/dev.done
	$(BIN)/python -m tools.versions $(COLAB) $(if $(ONLY),--only "$(ONLY)")

weekly: .venv/dev.done .venv/compiled
	$(BIN)/python -m tools.test --scheduled
	$(BIN)/python -m tools.versions --only lowest
	$(BIN)/python -m tools.versions --notebooks $(COLAB)

lab: .venv/book.done .venv/compiled
	$(BIN)/jupyter lab --ServerApp.root_dir=. book/welcome.ipynb

refresh: .venv/book.done .venv/compiled
	$(BIN)/python -m tools.refresh $(NOTEBOOKS)

handouts: .venv/book.done .venv/compiled
	$(BIN)/python -m tools.handouts $(if $(CHAPTERS),--chapters "$(CHAPTERS)") $(if $(BOXES),--boxes "$(BOXES)")

pdf: .venv/pdf.done
	$(BIN)/python -m tools.pdf $(if $(PAPER),--paper "$(PAPER)")

bench: .venv/dev.done .venv/compiled
	$(BIN)/python -m benchmarks $(ONLY)

clean:
	rm -rf _build

.venv/pyvenv.cfg:
	@$(PYTHON) tools/check_platform.py
	$(PYTHON) -m venv .venv

.venv/%.done: $(wildcard requirements*.txt) pyproject.toml | .venv/pyvenv.cfg
	$(INSTALL) -r requirements-$*.txt -e .
	@# Build matplotlib's font cache now, or its notice lands in a chapter's output.
	$(BIN)/python -c "import matplotlib.pyplot"
	touch $@

# Numba recompiles a function when its own file changes, but not when a callee's does.
.venv/compiled: $(wildcard seirs_lib/*.py seirs_lib/*/*.py) | .venv/pyvenv.cfg
	find seirs_lib -name '*.nb[ci]' -delete
	touch $@
