C_FILES ?= $(shell find src include tests tools -name node_modules -prune -o \
                   \( -name '*.c' -o -name '*.h' \) -print)
MPI_CFLAGS ?= $(patsubst -I%,-isystem %,$(shell $(MPICC) --showme:compile 2>/dev/null))
# Other fragments add their own prerequisites to `lint-all` and their groups to this list.
LINT_PACKAGES += build python test lint

.PHONY: lint lint-all lint-c lint-python format

lint:
	@$(INSTALL_PACKAGES) $(LINT_PACKAGES)
	@$(MAKE) --no-print-directory lint-all

lint-all: lint-c lint-python

lint-c:
	@clang-format --dry-run --Werror $(C_FILES)
	@printf '%s\n' $(filter %.c,$(C_FILES)) | xargs -r -P $(JOBS) -I {} \
	    clang-tidy --quiet {} -- $(SOURCE_FLAGS) $(MPI_CFLAGS) -Itests $(OPENMP) -fno-caret-diagnostics

lint-python:
	@$(PYTHON) -m flake8 tests tools

format:
	@clang-format -i $(C_FILES)
