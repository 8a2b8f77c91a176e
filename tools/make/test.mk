# Packages are installed first and the rest runs in a second make, which then finds them.

INSTALL_PACKAGES ?= sh tools/setup/install-packages.sh
PYTHON ?= $(shell sh tools/setup/find-python.sh numpy scipy h5py matplotlib yaml)
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
SUBMAKE = $(MAKE) --no-print-directory $(if $(findstring jobserver,$(MAKEFLAGS)),,-j$(JOBS))

UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/*/test_*.c))
TEST_SUPPORT := $(call objects,$(wildcard tests/support/*.c))
# Other fragments add the package groups that their tests need.
TEST_PACKAGES += build python test

.PHONY: test test-programs

test:
	@$(INSTALL_PACKAGES) $(TEST_PACKAGES)
	@+$(SUBMAKE) test-programs
	@VMOM_BUILD=$(abspath $(BUILD)) $$(sh tools/setup/find-python.sh pytest xdist numpy h5py) \
	    -m pytest -c tests/pytest.ini -n 2 $(or $(ARGS),tests)

test-programs: all $(UNIT_TESTS)

$(BUILD)/tests/%.o: EXTRA_CFLAGS = -Itests $(CMOCKA_CFLAGS)

$(BUILD)/tests/support.a: $(TEST_SUPPORT)
	@rm -f $@
	@$(AR) rcsT $@ $^

$(UNIT_TESTS): %: %.o $(BUILD)/tests/support.a $(BUILD)/internal.a
	@echo "  LD  $@"
	@$(LINK) $^ $(CMOCKA_LIBS) $(LIBRARY_LIBS) -o $@
