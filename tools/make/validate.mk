# Each script prints its tables in Markdown and fails on a miss. ONLY=topic runs one of them.

VALIDATIONS = $(sort $(wildcard tests/validation/validate_$(or $(ONLY),*).py))

.PHONY: validate

validate:
	@test -n "$(VALIDATIONS)" || { echo "there is no tests/validation/validate_$(ONLY).py" >&2; exit 2; }
	@$(INSTALL_PACKAGES) $(TEST_PACKAGES)
	@+$(SUBMAKE) all
	@missed=; for script in $(VALIDATIONS); do \
	    VMOM_BUILD=$(abspath $(BUILD)) PYTHONPATH=tests $(PYTHON) $$script || missed="$$missed $$script"; \
	done; \
	test -z "$$missed" || { echo "missed:$$missed" >&2; exit 1; }
