#include "base/text.h"

#include "base/alloc.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    END_OF_DOS_FILE = 0x1A,
    NO_BREAK_SPACE = 0xA0,
    BYTE_ORDER_MARK = 0xFEFF,
    REPLACEMENT = 0xFFFD,
    LAST_CHARACTER = 0x10FFFF
};

typedef struct {
    const unsigned char *at, *end;
    int width; /* bytes in a code unit */
    bool big_endian;
} Input;

static bool is_surrogate(uint32_t code)
{
    return code >= 0xD800 && code <= 0xDFFF;
}

/* Without a mark, wide text shows by the zero bytes of its ASCII characters. */
static Input detect(const unsigned char *data, size_t size)
{
    Input input = {.at = data, .end = data + size, .width = 1};
    if (size >= 4 && size % 4 == 0 &&
        (memcmp(data, "\xFF\xFE\0\0", 4) == 0 || memcmp(data, "\0\0\xFE\xFF", 4) == 0)) {
        input.width = 4;
        input.big_endian = data[0] == 0;
    } else if (size >= 2 &&
               (memcmp(data, "\xFF\xFE", 2) == 0 || memcmp(data, "\xFE\xFF", 2) == 0)) {
        input.width = 2;
        input.big_endian = data[0] == 0xFE;
    } else {
        const size_t sample = size < 1024 ? size : 1024;
        size_t zeros[2] = {0, 0};
        for (size_t i = 0; i < sample; i++)
            zeros[i % 2] += data[i] == 0;
        input.big_endian = zeros[0] > zeros[1];
        if (zeros[!input.big_endian] > sample / 8 && zeros[input.big_endian] <= sample / 32)
            input.width = 2;
    }
    return input;
}

static uint32_t next_unit(Input *input)
{
    uint32_t code = 0;
    for (int i = 0; i < input->width; i++)
        code = code << 8 | input->at[input->big_endian ? i : input->width - 1 - i];
    input->at += input->width;
    return code;
}

static uint32_t next_wide(Input *input)
{
    const uint32_t code = next_unit(input);
    if (input->width == 2 && code >> 10 == 0xD800 >> 10 && input->end - input->at >= 2) {
        Input ahead = *input;
        const uint32_t low = next_unit(&ahead);
        if (low >> 10 == 0xDC00 >> 10) {
            *input = ahead;
            return 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
        }
    }
    return is_surrogate(code) || code > LAST_CHARACTER ? REPLACEMENT : code;
}

static uint32_t from_windows_1252(unsigned char byte)
{
    static const uint16_t upper[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? upper[byte - 0x80] : byte;
}

/* A byte that starts no valid UTF-8 sequence is taken from the legacy code page, which also serves
 * files that were edited in both. */
static uint32_t next_narrow(Input *input)
{
    static const uint32_t least[4] = {0, 0x80, 0x800, 0x10000};
    const unsigned char first = *input->at++;
    if (first < 0x80)
        return first;
    const int more = first >= 0xF8 ? 0 : (first >= 0xC0) + (first >= 0xE0) + (first >= 0xF0);
    bool valid = more > 0 && input->end - input->at >= more;
    uint32_t code = first & (0x3FU >> more);
    for (int i = 0; valid && i < more; i++) {
        valid = input->at[i] >> 6 == 2;
        code = code << 6 | (input->at[i] & 0x3FU);
    }
    if (!valid || code < least[more] || code > LAST_CHARACTER || is_surrogate(code))
        return from_windows_1252(first);
    input->at += more;
    return code;
}

static char *put_utf8(char *out, uint32_t code)
{
    static const unsigned char lead[4] = {0, 0xC0, 0xE0, 0xF0};
    const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(lead[more] | code >> 6 * more);
    for (int i = more - 1; i >= 0; i--)
        *out++ = (char)(0x80 | (code >> 6 * i & 0x3F));
    return out;
}

Status text_decode(const char *data, size_t size, Bytes *text)
{
    Input input = detect((const unsigned char *)data, size);
    int64_t capacity = 0, length = 0;
    char *out = alloc_reserve(NULL, &capacity, (int64_t)size + 8, 1);
    uint32_t previous = 0;
    bool padded = false;
    while (input.end - input.at >= input.width) {
        const uint32_t code = input.width == 1 ? next_narrow(&input) : next_wide(&input);
        if (code == 0 || code == END_OF_DOS_FILE) {
            padded = true;
            continue;
        }
        if (padded) {
            free(out);
            *text = (Bytes){0};
            return BAD_INPUT("is not a text file: it holds binary data");
        }
        if (length + 5 > capacity)
            out = alloc_reserve(out, &capacity, length + 5, 1);
        const uint32_t plain = code == '\r' ? '\n' : code == NO_BREAK_SPACE ? ' ' : code;
        if (code != BYTE_ORDER_MARK && !(code == '\n' && previous == '\r'))
            length = put_utf8(out + length, plain) - out;
        previous = code;
    }
    out[length] = '\0';
    *text = (Bytes){.data = out, .size = (size_t)length};
    return STATUS_OK;
}

/* Takes a sign, the typographic minus included, and says whether it was negative. */
static bool take_sign(const char **at, const char *end)
{
    if (end - *at >= 3 && memcmp(*at, "\xE2\x88\x92", 3) == 0) {
        *at += 3;
        return true;
    }
    return *at < end && (**at == '+' || **at == '-') && *(*at)++ == '-';
}

/* Fortran writes D for E. */
static bool take_exponent(const char *at, const char *end, int64_t *exponent)
{
    if (at == end)
        return true;
    const char letter = text_lower(*at++);
    const bool negative = take_sign(&at, end);
    if ((letter != 'e' && letter != 'd') || at == end)
        return false;
    int64_t written = 0;
    for (; at < end; at++) {
        if (!text_is_digit(*at))
            return false;
        if (written < 100000)
            written = 10 * written + (*at - '0');
    }
    *exponent += negative ? -written : written;
    return true;
}

/* The digits go to strtod without their point, which is all that a locale changes. */
bool text_number(const char *text, size_t length, double *value)
{
    enum { MOST_DIGITS = 64 };
    const char *at = text, *end = text + length;
    const bool negative = take_sign(&at, end);
    char digits[MOST_DIGITS + 24];
    int count = 0;
    int64_t exponent = 0;
    bool point = false, any = false;
    for (; at < end && (text_is_digit(*at) || (*at == '.' && !point)); at++) {
        if (*at == '.') {
            point = true;
            continue;
        }
        any = true;
        exponent += (count == MOST_DIGITS) - point;
        if (count < MOST_DIGITS && (count > 0 || *at != '0'))
            digits[count++] = *at;
    }
    if (!any || !take_exponent(at, end, &exponent))
        return false;

    double size = 0;
    if (count <= 15 && exponent >= -22 && exponent <= 22) {
        /* Both factors are exact, so the one rounding is the right one. */
        double scale = 1;
        for (int i = 0; i < count; i++)
            size = 10 * size + (digits[i] - '0');
        for (int64_t i = llabs(exponent); i > 0; i--)
            scale *= 10;
        size = exponent < 0 ? size / scale : size * scale;
    } else if (count > 0) {
        snprintf(digits + count, sizeof digits - (size_t)count, "e%lld", (long long)exponent);
        size = strtod(digits, NULL);
    }
    if (!isfinite(size))
        return false;
    *value = negative ? -size : size;
    return true;
}

bool text_equal(const char *first, const char *second)
{
    while (*first && text_lower(*first) == text_lower(*second)) {
        first++;
        second++;
    }
    return *first == *second;
}
