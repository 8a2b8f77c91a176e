# make gui   builds the GUI's page into the Python package. Only this and its checks need Node.

GUI_PAGE := tools/python/vmom/gui/static/index.html
GUI_MODULES := tools/gui/node_modules/.package-lock.json
GUI_SOURCES := $(shell find tools/gui/src -type f) tools/gui/build.js tools/gui/package-lock.json
GUI_BIN := tools/gui/node_modules/.bin
WEB_FILES := tools/gui/src tools/gui/*.js tests/tools/web
TEST_PACKAGES += gui browser
LINT_PACKAGES += gui types

.PHONY: gui gui-modules gui-for-tests lint-mypy lint-web format-web

gui: $(GUI_PAGE)

# The modules are no prerequisite, so that a tarball, whose page is built, needs no Node.
$(GUI_PAGE): $(GUI_SOURCES)
	@$(MAKE) --no-print-directory gui-modules
	@echo "  JS  $(@D)"
	@node tools/gui/build.js

gui-modules: $(GUI_MODULES)
	@:

$(GUI_MODULES): tools/gui/package-lock.json
	@{ command -v node && command -v npm; } >/dev/null || $(INSTALL_PACKAGES) node
	@command -v npm >/dev/null || { echo "The GUI is built with Node.js 18 or later and npm." >&2; exit 1; }
	@echo "  NPM tools/gui"
	@cd tools/gui && npm ci --loglevel=error
	@touch $@

# One after the other, or two jobs would fetch the modules at once.
test-programs: gui-for-tests
gui-for-tests: gui-modules
	@$(MAKE) --no-print-directory gui

lint-all: lint-mypy lint-web

lint-mypy:
	@$(PYTHON) -m mypy --config-file tools/python/pyproject.toml \
	    $$(find tools -name node_modules -prune -o -name build -prune -o -name '*.py' -print)

lint-web: gui-modules
	@$(GUI_BIN)/prettier --config tools/gui/package.json --log-level warn --check $(WEB_FILES)
	@$(GUI_BIN)/eslint --config tools/gui/eslint.config.js --max-warnings 0 .
	@$(GUI_BIN)/tsc -p tools/gui

format-web: gui-modules
	@$(GUI_BIN)/prettier --config tools/gui/package.json --log-level warn --write $(WEB_FILES)
