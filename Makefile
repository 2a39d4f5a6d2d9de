# A front for Meson. `make help` lists the targets.

BUILD ?= build
PREFIX ?= /usr/local

.PHONY: all configured demo test install reference paper clean help

all: configured
	meson compile -C $(BUILD)

# Meson's log is shown only if it fails; otherwise, only its warnings are.
configured:
	@tools/setup.sh
	@test -f $(BUILD)/build.ninja || { \
		log=$$(meson setup $(BUILD) -Dcommand=enabled -Dtests=enabled 2>&1) || \
		{ echo "$$log" >&2; exit 1; }; echo "$$log" | grep WARNING >&2 || true; }

# --quiet hides the progress but not the errors. Ninja has it from release 1.11.
demo: configured
	@echo "Building in $(BUILD)/ ..."
	@ninja $$(ninja --help 2>&1 | grep -o -e --quiet) -C $(BUILD) \
		examples/maximize examples/tune tools/ttcme
	@printf '\n== libttcross: the best of 12^8 points, for the program in the README\n'
	$(BUILD)/examples/maximize
	@printf '\n== libttcross: the three best regression models, from 250 trials\n'
	$(BUILD)/examples/tune
	@printf '\n== libttcme: rates and links, from simulated weekly swabs of 18 horses\n'
	$(BUILD)/tools/ttcme sample examples/stables.csv --missing lost --group Barn --node Horse \
		--sensitivity 0.9 --recovery Age --report $(BUILD)/demo.html --quiet
	@printf '\nThe report is $(BUILD)/demo.html. The tutorials are in docs/.\n'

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
	@echo 'make demo        run the optimiser, and analyse a simulated study'
	@echo 'make test        run the tests'
	@echo 'make install     install under PREFIX (default /usr/local)'
	@echo 'make reference   build the API reference (needs Doxygen)'
	@echo "make paper       repeat the paper's experiment"
	@echo 'make bench-NAME  run benchmarks/NAME.py; see docs/benchmarks.md'
