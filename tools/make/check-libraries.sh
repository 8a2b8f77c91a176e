#!/bin/sh
# Usage: check-libraries.sh COMPILER FLAGS...
# Names every library that is missing or of the wrong kind, before the compiler's errors would.

failed=0
complain() {
    echo "vmom cannot be built: $1" >&2
    failed=1
}
compiler="$*"
compiles() {
    printf '%b\n' "$1" | $compiler -E -x c - >/dev/null 2>&1
}
need() {
    compiles "#include <$1>" && return 0
    complain "$2 was not found (Debian: $3)"
    return 1
}
holds() {
    compiles "#include <$1>\n#if !($2)\n#error\n#endif" || complain "$3"
}

if ! command -v "$1" >/dev/null; then
    complain "the MPI compiler '$1' was not found (Debian: libopenmpi-dev)"
else
    if need petscconf.h PETSc libpetsc-complex-dev; then
        holds petscconf.h 'defined(PETSC_USE_COMPLEX)' \
            'this PETSc is real-valued; it must be complex (Debian: libpetsc-complex-dev)'
        holds petscconf.h 'defined(PETSC_USE_REAL_DOUBLE)' 'this PETSc is not in double precision'
        holds petscversion.h 'PETSC_VERSION_GE(3, 18, 0)' 'this PETSc is older than 3.18'
    fi
    if need H5pubconf.h HDF5 libhdf5-openmpi-dev; then
        holds H5pubconf.h 'defined(H5_HAVE_PARALLEL)' \
            'this HDF5 is serial; it must be parallel (Debian: libhdf5-openmpi-dev)'
    fi
    need fftw3-mpi.h "FFTW's MPI interface" libfftw3-mpi-dev
    need yaml.h libyaml libyaml-dev
    need jansson.h Jansson libjansson-dev
    need lapacke.h LAPACKE liblapacke-dev
    need cblas.h CBLAS libopenblas-dev
    need Random123/philox.h Random123 librandom123-dev
fi
[ $failed = 0 ] || echo "On Debian 'make demo' installs them. Elsewhere, name them in site.mk." >&2
exit $failed
