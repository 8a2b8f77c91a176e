/* Text as people save it. Every reader of a text format decodes and reads numbers here. */
#ifndef VMOM_BASE_TEXT_H
#define VMOM_BASE_TEXT_H

#include "base/files.h"

#include <stdbool.h>

/* Turns UTF-8, UTF-16 or a legacy code page, with or without a byte-order mark and with any line
 * ends, into UTF-8 with "\n". The caller frees text->data. */
Status text_decode(const char *data, size_t size, Bytes *text);

/* Reads exactly `length` bytes as one finite number with a decimal point, under any locale. */
bool text_number(const char *text, size_t length, double *value);

/* Equality up to the case of ASCII letters, under any locale. */
bool text_equal(const char *first, const char *second);

static inline char text_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline bool text_is_control(char c)
{
    return (unsigned char)c < ' ' || c == 0x7F;
}

static inline bool text_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

#endif
