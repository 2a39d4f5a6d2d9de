# A front for Meson. `make help` lists the targets.

BUILD ?= build
PREFIX ?= /usr/local
RATES = --beta 1 --gamma 0.5 --epsilon 0.01

.PHONY: all demo test install reference paper clean help

all:
	@tools/setup.sh
	@test -f $(BUILD)/build.ninja || meson setup $(BUILD) -Dcommand=enabled -Dtests=enabled
	meson compile -C $(BUILD)

demo: all
	$(BUILD)/tools/ttcme simulate --network ring:9 $(RATES) --duration 500 --step 0.1 \
		> $(BUILD)/demo.csv
	$(BUILD)/tools/ttcme infer $(BUILD)/demo.csv $(RATES) --truth ring \
		--report $(BUILD)/demo.html
	@echo "The report is $(BUILD)/demo.html"

test: all
	meson test -C $(BUILD) --print-errorlogs
	@grep -E '^\[  (PASSED|SKIPPED)' $(BUILD)/meson-logs/testlog.txt

install: all
	meson configure $(BUILD) --prefix=$(PREFIX)
	meson install -C $(BUILD)

# Benchmarks run with their peers, from a Python environment inside the build folder.
bench-%: all
	@tools/setup.sh python
	@test -f $(BUILD)/peers/ready || { python3 -m venv $(BUILD)/peers && \
		$(BUILD)/peers/bin/pip install -q -r benchmarks/requirements.txt && \
		touch $(BUILD)/peers/ready; }
	meson configure $(BUILD) -Dbenchmarks=true
	meson compile -C $(BUILD)
	TTCROSS_BUILD=$(abspath $(BUILD)) OPENBLAS_NUM_THREADS=1 \
		$(BUILD)/peers/bin/python benchmarks/$*.py $(ARGS)

reference:
	@mkdir -p build
	doxygen Doxyfile
	@echo "The reference is build/reference/html/index.html"

paper: bench-paper

clean:
	rm -rf $(BUILD)

help:
	@echo 'make             install missing packages, and build'
	@echo 'make demo        simulate an epidemic, and infer its network'
	@echo 'make test        run the tests'
	@echo 'make install     install under PREFIX (default /usr/local)'
	@echo 'make reference   build the API reference (needs Doxygen)'
	@echo "make paper       repeat the paper's experiment"
	@echo 'make bench-NAME  run benchmarks/NAME.py; see docs/benchmarks.md'
