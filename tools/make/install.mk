# make install     into PREFIX, staged under DESTDIR if that is set; GUI=no needs no Node
# make uninstall   removes it again, given the same variables
# make dist        a tarball of the sources with the GUI's page built, so that it needs no Node

PREFIX ?= /usr/local
GUI ?= yes
RELEASE := $(shell sed -n 's/.*VMOM_RELEASE "\(.*\)"/\1/p' src/base/version.h)
DIST_NAME := vmom-$(RELEASE)
DIST_FOLDER ?= .
DIST_CONTENTS := $(wildcard Makefile README.md LICENSE* .ci .clang-format .clang-tidy .flake8 \
                   .gitignore configs docs include jobs src tests tools)
PACK = tar -c $(addprefix --exclude=,node_modules __pycache__ .mypy_cache *.egg-info)

# The script reads these from its environment, where a path may hold any character.
install uninstall: export VMOM_PREFIX = $(PREFIX)
install uninstall: export VMOM_DESTDIR = $(DESTDIR)
install: export VMOM_RELEASE = $(RELEASE)
install: export VMOM_PACK = $(PACK)
install: export VMOM_STATIC_LIBS = $(strip $(OPENMP) $(LIBRARY_LIBS))
install: export VMOM_MPI_CFLAGS = $(shell $(MPICC) --showme:compile 2>/dev/null)
install: export VMOM_MPI_LIBS = $(shell $(MPICC) --showme:link 2>/dev/null)

.PHONY: install uninstall dist

# A machine without Node or a network still gets all the rest.
install: all
	@[ "$(GUI)" = no ] || $(MAKE) --no-print-directory gui || \
	    echo "warning: the GUI's page could not be built, so 'vmom gui' will not work." \
	         "The tarball of 'make dist' has it ready." >&2
	@sh tools/setup/install.sh install $(BUILD)

uninstall:
	@sh tools/setup/install.sh uninstall

dist: gui
	@$(PACK) -z -f "$(DIST_FOLDER)/$(DIST_NAME).tar.gz" --sort=name --owner=0 --group=0 \
	    --numeric-owner --transform='s,^,$(DIST_NAME)/,S' $(DIST_CONTENTS)
	@echo "$(DIST_FOLDER)/$(DIST_NAME).tar.gz"
