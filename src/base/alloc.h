/* Allocation that never returns NULL; release with free(). Large needs are checked against the
 * memory at hand beforehand, so a failure here is the machine's and cannot be agreed on among
 * ranks: it prints one line and ends the process, and with it the job, with status 1. */
#ifndef VMOM_BASE_ALLOC_H
#define VMOM_BASE_ALLOC_H

#include "base/error.h"

#include <stdint.h>
#include <stdlib.h>

#define NEVER_NULL __attribute__((returns_nonnull))

void *alloc_zeroed(int64_t count, size_t size) NEVER_NULL;
/* Zeroed, and aligned for any vector instruction. */
void *alloc_aligned(int64_t count, size_t size) NEVER_NULL;
/* Makes room for `needed` items in a growing array; new items are not initialised. */
void *alloc_reserve(void *items, int64_t *capacity, int64_t needed, size_t size) NEVER_NULL;
void *alloc_copy(const void *items, int64_t count, size_t size) NEVER_NULL;
char *alloc_printf(const char *format, ...) PRINTF_LIKE(1, 2) NEVER_NULL;

/* Makes large arrays go back to the system when they are freed, which the memory model counts on.
 * SuperLU_DIST, which PETSc may link, turns that off for the whole process as it is loaded. */
void alloc_return_large_arrays(void);

#define NEW(type, count) ((type *)alloc_zeroed((count), sizeof(type)))
#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

#endif
