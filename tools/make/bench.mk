# make bench [ADDA=path] [ONLY="product whole"] [SIZE=400]

BENCH_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard tools/bench/*.c))

.PHONY: bench bench-programs

bench:
	@$(INSTALL_PACKAGES) build python
	@+$(SUBMAKE) bench-programs
	@$(PYTHON) tools/bench/bench.py --build $(BUILD) $(if $(ADDA),--adda $(ADDA)) \
	    $(if $(SIZE),--largest $(SIZE)) $(ONLY)

bench-programs: all $(BENCH_PROGRAMS)

# So that they cannot rot unnoticed.
test-programs: $(BENCH_PROGRAMS)

$(BENCH_PROGRAMS): %: %.o $(BUILD)/internal.a
	@echo "  LD  $@"
	@$(LINK) $^ $(LIBRARY_LIBS) -o $@
