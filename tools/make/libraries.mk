# Finds each library with pkg-config, unless the site has set its NAME_CFLAGS and NAME_LIBS.

first_package = $(firstword $(foreach name,$(1),$(shell $(PKG_CONFIG) --exists $(name) 2>/dev/null && echo $(name))))
package_flags = $(if $(2),$(shell $(PKG_CONFIG) $(1) $(2)))

define find_library
$(1)_PACKAGE := $$(call first_package,$(2))
$(1)_CFLAGS ?= $$(call package_flags,--cflags,$$($(1)_PACKAGE))
$(1)_LIBS ?= $(3) $$(call package_flags,--libs,$$($(1)_PACKAGE))
endef

# Debian keeps real and complex PETSc side by side, and the name `PETSc` may mean either.
DEBIAN_PETSC := $(if $(PETSC_DIR),,$(wildcard /usr/lib/petscdir/*/*-complex/lib/pkgconfig/PETSc.pc))
SITE_PETSC := $(if $(PETSC_DIR),$(wildcard $(PETSC_DIR)/$(PETSC_ARCH)/lib/pkgconfig/PETSc.pc))

$(eval $(call find_library,PETSC,$(SITE_PETSC) $(DEBIAN_PETSC) PETSc petsc))
$(eval $(call find_library,HDF5,hdf5-openmpi hdf5-mpi hdf5))
$(eval $(call find_library,FFTW,fftw3,-lfftw3_mpi -lfftw3f_mpi -lfftw3f))
$(eval $(call find_library,YAML,yaml-0.1))
$(eval $(call find_library,JANSSON,jansson))
$(eval $(call find_library,LAPACKE,lapacke))
$(eval $(call find_library,BLAS,openblas blas))
$(eval $(call find_library,CMOCKA,cmocka))

LIBRARIES := PETSC HDF5 FFTW YAML JANSSON LAPACKE BLAS
# As system headers, so that our warnings do not apply to them.
LIBRARY_CFLAGS := $(patsubst -I%,-isystem %,$(filter-out -D_FORTIFY_SOURCE% -Wdate-time, \
                  $(foreach name,$(LIBRARIES) RANDOM123,$($(name)_CFLAGS))))
LIBRARY_LIBS := $(foreach name,$(LIBRARIES),$($(name)_LIBS)) -lm $(LDLIBS)
