# make fuzz       libFuzzer on each reader for FUZZ_SECONDS; ONLY="stl table" picks some
# make sanitize   the test suite under the address and undefined-behaviour sanitizers

FUZZ_SECONDS ?= 600
FUZZ_CC ?= clang
SANITIZERS ?= -fsanitize=address,undefined -fsanitize=float-cast-overflow -fno-sanitize-recover=all \
              -fno-omit-frame-pointer
FUZZERS := $(or $(ONLY),$(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c)))
# The browser tests are slow, and those of the install build a plain copy of their own.
UNSANITIZED ?= tests/tools/test_gui_browser.py tests/install
FUZZ_SUPPORT := $(filter-out tests/fuzz/fuzz_%,$(wildcard tests/fuzz/*.c)) tests/sanitize/keep_plugins.c
LEAK_OPTIONS := suppressions=$(abspath tests/sanitize/leaks.txt):print_suppressions=0

.PHONY: fuzz fuzzers sanitize

fuzz:
	@$(INSTALL_PACKAGES) build test fuzz
	@+$(SUBMAKE) BUILD=$(BUILD)/fuzz OMPI_CC="$(FUZZ_CC)" MPICH_CC="$(FUZZ_CC)" \
	    MATH_FLAGS= WARNINGS=-w CFLAGS="-O1 -g -fsanitize=fuzzer-no-link $(SANITIZERS)" fuzzers
	@+$(MAKE) --no-print-directory $(addprefix fuzz-,$(FUZZERS))

fuzzers: $(addprefix $(BUILD)/fuzz_,$(FUZZERS))

$(BUILD)/fuzz_%: $(BUILD)/tests/fuzz/fuzz_%.o $(call objects,$(FUZZ_SUPPORT)) $(BUILD)/tests/support.a \
                 $(BUILD)/internal.a
	@echo "  LD  $@"
	@$(LINK) -fsanitize=fuzzer $^ $(CMOCKA_LIBS) $(LIBRARY_LIBS) -o $@

# What a fuzzer learns stays in its corpus for the next run, beside any input that fails.
fuzz-%: FORCE
	@mkdir -p $(BUILD)/fuzz/corpus/$*
	@if OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 LSAN_OPTIONS=$(LEAK_OPTIONS) \
	    $(BUILD)/fuzz/fuzz_$* -max_total_time=$(FUZZ_SECONDS) -timeout=30 \
	    -max_len=4096 -print_funcs=0 -dict=tests/fuzz/words.dict -artifact_prefix=$(BUILD)/fuzz/$*- \
	    $(BUILD)/fuzz/corpus/$* tests/fuzz/seeds/$* > $(BUILD)/fuzz/$*.log 2>&1; \
	then echo "$*: $$(tail -n 1 $(BUILD)/fuzz/$*.log)"; \
	else tail -n 60 $(BUILD)/fuzz/$*.log; exit 1; fi

# A finding ends the program with a status that none of ours shares.
sanitize:
	@+VMOM_SANITIZED=1 ASAN_OPTIONS=exitcode=99:allocator_may_return_null=1 \
	    UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 \
	    LSAN_OPTIONS=$(LEAK_OPTIONS) \
	    $(MAKE) --no-print-directory BUILD=$(BUILD)/sanitize CFLAGS="-O1 -g $(SANITIZERS)" \
	    LDFLAGS="$(LDFLAGS) $(abspath tests/sanitize/keep_plugins.c)" \
	    ARGS="$(or $(ARGS),tests $(addprefix --ignore=,$(UNSANITIZED)))" test
