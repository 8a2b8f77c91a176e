# make            the program and the library, in build/; installs nothing
# make demo       solves an example; installs what it lacks on Debian
# make test       the test suite; likewise. ARGS="tests/scene -k units" runs a part
# make validate   the accuracy tables of the manual
# make bench      speed ratios; ADDA=path adds that peer
# make lint       formatters, linters and type checkers
#
# Override any variable below on the command line or in site.mk.

-include site.mk

BUILD ?= build
MPICC ?= mpicc
PKG_CONFIG ?= pkg-config
# Leave ARCH empty for a binary that runs on any processor of the family.
ARCH ?= -march=native
OPENMP ?= -fopenmp
CFLAGS ?= -O2 -g1
WARNINGS ?= -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla \
            -Wno-format-truncation
OBJCOPY ?= objcopy

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all clean FORCE

include tools/make/libraries.mk

# Complex products never hold infinities here, and checking for them costs a call each.
MATH_FLAGS ?= -fno-math-errno $(if $(findstring clang,$(shell $(MPICC) --version 2>&1 || true)),,-fcx-fortran-rules)
MATH_FLAGS := $(MATH_FLAGS)
SOURCE_FLAGS = -std=c11 -D_DEFAULT_SOURCE -Iinclude -Isrc $(LIBRARY_CFLAGS) $(CPPFLAGS)
COMPILE = $(MPICC) $(SOURCE_FLAGS) $(WARNINGS) $(if $(WERROR),-Werror) $(ARCH) $(OPENMP) \
          $(MATH_FLAGS) -ffp-contract=fast -fPIC -fvisibility=hidden $(CFLAGS)
LINK = $(MPICC) $(OPENMP) $(CFLAGS) $(LDFLAGS)

CLI_SOURCES := $(wildcard src/cli/*.c)
LIB_SOURCES := $(filter-out $(CLI_SOURCES),$(wildcard src/*/*.c src/*/*/*.c))
objects = $(patsubst %.c,$(BUILD)/%.o,$(1))
LIB_OBJECTS := $(call objects,$(LIB_SOURCES))

all: $(BUILD)/vmom $(BUILD)/libvmom.a $(BUILD)/libvmom.so

$(BUILD)/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "  CC  $<"
	@$(COMPILE) $(EXTRA_CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/src/toeplitz/engine_%.o: EXTRA_CFLAGS = -funroll-loops

# Rewritten only when the flags change, and only once the libraries have proved to be the right ones.
$(BUILD)/flags: FORCE
	@mkdir -p $(@D)
	@echo '$(COMPILE)' | cmp -s - $@ || \
	    { sh tools/make/check-libraries.sh $(MPICC) $(SOURCE_FLAGS) && echo '$(COMPILE)' > $@; }
FORCE:

# Every symbol, for the tests and the benchmark.
$(BUILD)/internal.a: $(LIB_OBJECTS)
	@rm -f $@
	@$(AR) rcsT $@ $^

# One object in which only the public names are global, so that none of ours can clash with a user's.
$(BUILD)/libvmom.a: $(LIB_OBJECTS)
	@echo "  AR  $@"
	@$(LD) -r $^ -o $(BUILD)/libvmom.o
	@$(OBJCOPY) --localize-hidden $(BUILD)/libvmom.o
	@rm -f $@
	@$(AR) rcs $@ $(BUILD)/libvmom.o

$(BUILD)/libvmom.so: $(LIB_OBJECTS)
	@echo "  LD  $@"
	@$(LINK) -shared -Wl,-soname,libvmom.so.1 $^ $(LIBRARY_LIBS) -o $@.1
	@ln -sf libvmom.so.1 $@

$(BUILD)/vmom: $(call objects,$(CLI_SOURCES)) $(BUILD)/libvmom.a
	@echo "  LD  $@"
	@$(LINK) $^ $(LIBRARY_LIBS) -o $@

clean:
	rm -rf $(BUILD)

include $(filter-out %/libraries.mk,$(sort $(wildcard tools/make/*.mk)))
-include $(shell find $(BUILD)/src $(BUILD)/tests $(BUILD)/tools -name '*.d' 2>/dev/null)
