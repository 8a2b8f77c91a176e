#include "base/alloc.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

static _Noreturn void give_up(int64_t count, size_t size)
{
    fprintf(stderr, "vmom: out of memory: could not allocate %.4g bytes\n",
            (double)count * (double)size);
    _Exit(STATUS_FAILURE);
}

static size_t total_bytes(int64_t count, size_t size)
{
    if (count < 0 || (size > 0 && (size_t)count > PTRDIFF_MAX / size))
        give_up(count, size);
    const size_t bytes = (size_t)count * size;
    return bytes > 0 ? bytes : 1;
}

void *alloc_zeroed(int64_t count, size_t size)
{
    void *items = calloc(1, total_bytes(count, size));
    if (!items)
        give_up(count, size);
    return items;
}

void *alloc_aligned(int64_t count, size_t size)
{
    const size_t bytes = total_bytes(count, size);
    const size_t alignment = bytes >= 2 * (size_t)HUGE_PAGE ? HUGE_PAGE : CACHE_LINE;
    void *items = NULL;
    if (posix_memalign(&items, alignment, bytes) != 0)
        give_up(count, size);
#ifdef MADV_HUGEPAGE
    /* Transposes touch many pages at once, more than the TLB holds small ones. */
    if (alignment == HUGE_PAGE)
        madvise(items, bytes, MADV_HUGEPAGE);
#endif
    return memset(items, 0, bytes);
}

void *alloc_reserve(void *items, int64_t *capacity, int64_t needed, size_t size)
{
    if (items && needed <= *capacity)
        return items;
    const int64_t doubled = 2 * *capacity + 8;
    *capacity = needed > doubled ? needed : doubled;
    void *grown = realloc(items, total_bytes(*capacity, size));
    if (!grown)
        give_up(*capacity, size);
    return grown;
}

void *alloc_copy(const void *items, int64_t count, size_t size)
{
    void *copy = alloc_zeroed(count, size);
    return count > 0 ? memcpy(copy, items, (size_t)count * size) : copy;
}

void alloc_return_large_arrays(void)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_MAX, 65536);
    mallopt(M_MMAP_THRESHOLD, 2 * HUGE_PAGE);
    mallopt(M_TRIM_THRESHOLD, 16 * HUGE_PAGE);
#endif
}

char *alloc_printf(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = NEW(char, (int64_t)length + 1);
    va_start(arguments, format);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    return text;
}
