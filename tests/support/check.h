/* cmocka with what numerical tests on several ranks need. A comment "ranks: 1 2 3" in a test file
 * lists the rank counts that it runs on. */
#ifndef VMOM_TESTS_CHECK_H
#define VMOM_TESTS_CHECK_H

#include "base/alloc.h"
#include "base/constants.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

/* Starts MPI and PETSc, runs the tests and returns main's status. A failure on one of several ranks
 * ends them all. */
int check_run(const struct CMUnitTest *tests, int count);
#define RUN_TESTS(tests) check_run((tests), COUNT_OF(tests))

void check_near(Complex got, Complex expected, double tolerance, const char *file, int line);
void check_below(double got, double limit, const char *file, int line);
void check_status(Status got, Status expected, const char *words, const char *file, int line);

#define assert_near(got, expected, tolerance)                                                      \
    check_near(got, expected, tolerance, __FILE__, __LINE__)
#define assert_below(got, limit) check_below(got, limit, __FILE__, __LINE__)
#define assert_ok(call) check_status(call, STATUS_OK, NULL, __FILE__, __LINE__)
/* The call is refused as bad input, with `words` in the message. */
#define assert_refused(call, words) check_status(call, STATUS_BAD_INPUT, words, __FILE__, __LINE__)

/* A number in [0, 1) that depends on the key alone, and so is the same on every rank. */
double check_random(uint64_t key);

#define UNIT_TEST(name) static void name(void **state __attribute__((unused)))

#endif
