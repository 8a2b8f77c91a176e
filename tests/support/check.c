#include "support/check.h"

#include "base/parallel.h"
#include "base/petsc.h"

#include <math.h>
#include <string.h>

int check_run(const struct CMUnitTest *tests, int count)
{
    if (PetscInitializeNoArguments() != 0)
        return 1;
    PetscPushErrorHandler(PetscReturnErrorHandler, NULL);
    const bool several = parallel_size(MPI_COMM_WORLD) > 1;
    int failures = 0;
    for (int i = 0; i < count; i++) {
        failures += _cmocka_run_group_tests(tests[i].name, tests + i, 1, NULL, NULL);
        if (failures > 0 && several)
            MPI_Abort(MPI_COMM_WORLD, 1);
    }
    PetscFinalize();
    return failures > 0;
}

void check_near(Complex got, Complex expected, double tolerance, const char *file, int line)
{
    if (cabs(got - expected) <= tolerance)
        return;
    print_error("got %.12g%+.12gj, expected %.12g%+.12gj within %g\n", creal(got), cimag(got),
                creal(expected), cimag(expected), tolerance);
    _fail(file, line);
}

void check_below(double got, double limit, const char *file, int line)
{
    if (got <= limit)
        return;
    print_error("got %.6g, expected at most %.6g\n", got, limit);
    _fail(file, line);
}

void check_status(Status got, Status expected, const char *words, const char *file, int line)
{
    if (got == expected && (!words || strstr(error_message(), words)))
        return;
    print_error("got status %d (%s), expected %d (%s)\n", got, got ? error_message() : "", expected,
                words ? words : "");
    _fail(file, line);
}

double check_random(uint64_t key)
{
    for (int round = 0; round < 3; round++) {
        key = key * 6364136223846793005U + 1442695040888963407U;
        key ^= key >> 29;
    }
    return ldexp((double)(key >> 11), -53);
}
