#include "geometry/stl.h"

#include "base/alloc.h"
#include "base/text.h"
#include "geometry/mesh.h"

#include <float.h>
#include <string.h>

enum { HEADER_BYTES = 80, FIRST_RECORD = 84, RECORD_BYTES = 50 };

static uint32_t little_endian(const char *bytes)
{
    const unsigned char *b = (const unsigned char *)bytes;
    return b[0] | (uint32_t)b[1] << 8 | (uint32_t)b[2] << 16 | (uint32_t)b[3] << 24;
}

static Status too_many(void)
{
    return BAD_INPUT("has more than the limit of %d triangles", STL_MAX_TRIANGLES);
}

static Status read_binary(const Bytes *file, size_t count, Triangles *mesh)
{
    if (count > STL_MAX_TRIANGLES)
        return too_many();
    for (int32_t t = 0; t < (int32_t)count; t++) {
        /* A record begins with a normal, which adds nothing to the order of the corners. */
        const char *number = file->data + FIRST_RECORD + (size_t)t * RECORD_BYTES + 12;
        for (int c = 0; c < 3; c++) {
            double point[3];
            for (int a = 0; a < 3; a++, number += 4) {
                const uint32_t bits = little_endian(number);
                float value;
                memcpy(&value, &bits, sizeof value);
                if (!isfinite(value))
                    return BAD_INPUT("triangle %d has a coordinate that is not a finite number",
                                     t + 1);
                point[a] = value;
            }
            triangles_add_point(mesh, point);
        }
        triangles_add(mesh, 3 * t, 3 * t + 1, 3 * t + 2);
    }
    return STATUS_OK;
}

/* Restores the decimal that a single-precision number was most likely rounded from. */
static double as_typed(double value)
{
    if (value == 0)
        return 0;
    const double scale = pow(10, 6 - floor(log10(fabs(value))));
    const double decimal = round(value * scale) / scale;
    return (float)decimal == (float)value ? decimal : value;
}

typedef struct {
    const char *at;
    int line;
    char word[64]; /* in lower case, cut short if need be, and empty at the end */
} Scanner;

static bool is_blank(char c)
{
    return c == ' ' || (c != '\0' && text_is_control(c));
}

static void next_word(Scanner *scanner)
{
    for (; is_blank(*scanner->at); scanner->at++)
        scanner->line += *scanner->at == '\n';
    size_t length = 0;
    for (; *scanner->at && !is_blank(*scanner->at); scanner->at++)
        if (length + 1 < sizeof scanner->word)
            scanner->word[length++] = text_lower(*scanner->at);
    scanner->word[length] = '\0';
}

static bool word_is(const Scanner *scanner, const char *word)
{
    return strcmp(scanner->word, word) == 0;
}

static Status unexpected(const Scanner *scanner, const char *expected)
{
    if (!scanner->word[0])
        return BAD_INPUT("expected %s, but the file ends", expected);
    return BAD_INPUT("expected %s, got '%s'", expected, scanner->word);
}

static Status read_vertex(Scanner *scanner, Triangles *mesh)
{
    double point[3];
    for (int a = 0; a < 3; a++) {
        next_word(scanner);
        const size_t length = strlen(scanner->word);
        char *comma = strchr(scanner->word, ',');
        if (comma && comma[1])
            *comma = '.';
        if (length + 1 == sizeof scanner->word || !text_number(scanner->word, length, &point[a]) ||
            fabs(point[a]) > FLT_MAX)
            return unexpected(scanner, "a finite coordinate");
    }
    triangles_add_point(mesh, point);
    return STATUS_OK;
}

/* Reads from just after "facet" to "endfacet". The normal, which may be anything, is passed over.
 */
static Status read_facet(Scanner *scanner, Triangles *mesh)
{
    if (mesh->count == STL_MAX_TRIANGLES)
        return too_many();
    for (int words = 0; words < 7 && !word_is(scanner, "vertex"); words++)
        next_word(scanner);
    for (int c = 0; c < 3; c++) {
        if (!word_is(scanner, "vertex"))
            return unexpected(scanner, "'vertex'");
        TRY(read_vertex(scanner, mesh));
        next_word(scanner);
    }
    if (!word_is(scanner, "endloop"))
        return unexpected(scanner, "'endloop' after three vertices");
    next_word(scanner);
    if (!word_is(scanner, "endfacet"))
        return unexpected(scanner, "'endfacet'");
    triangles_add(mesh, mesh->point_count - 3, mesh->point_count - 2, mesh->point_count - 1);
    return STATUS_OK;
}

/* Other lines are passed over: titles, names and colours. A damaged facet leaves a hole. */
static Status read_facets(Scanner *scanner, Triangles *mesh)
{
    for (next_word(scanner); scanner->word[0]; next_word(scanner)) {
        if (word_is(scanner, "facet"))
            TRY(read_facet(scanner, mesh));
        else
            scanner->at += strcspn(scanner->at, "\n");
    }
    return STATUS_OK;
}

static Status read_ascii(const Bytes *file, const char *path, Triangles *mesh)
{
    Bytes text;
    Status status = text_decode(file->data, file->size, &text);
    if (status != STATUS_OK) {
        error_prefix("%s", path);
        return status;
    }
    Scanner scanner = {.at = text.data, .line = 1};
    status = read_facets(&scanner, mesh);
    if (status != STATUS_OK)
        error_prefix("%s:%d", path, scanner.line);
    free(text.data);
    return status;
}

static bool is_zero(const Bytes *file, size_t from)
{
    while (from < file->size && file->data[from] == 0)
        from++;
    return from == file->size;
}

/* The word "solid" proves nothing, since binary files begin with it too. But as a count of
 * triangles, four bytes of text promise more than any file within the limit holds. */
static Status read_triangles(const Bytes *file, const char *path, Triangles *mesh)
{
    const bool has_header = file->size >= FIRST_RECORD;
    const uint32_t count = has_header ? little_endian(file->data + HEADER_BYTES) : 0;
    const size_t room = has_header ? (file->size - FIRST_RECORD) / RECORD_BYTES : 0;
    /* Some writers pad the file, and some never go back to fill in the count. */
    const size_t used = FIRST_RECORD + (size_t)count * RECORD_BYTES;
    const bool uncounted = count == 0 && room > 0 && (file->size - used) % RECORD_BYTES == 0;
    if (uncounted || (count > 0 && count <= room && (count == room || is_zero(file, used)))) {
        const Status status = read_binary(file, uncounted ? room : count, mesh);
        if (status != STATUS_OK) {
            error_prefix("%s", path);
            return status;
        }
        mesh_weld(mesh);
        for (int32_t p = 0; p < mesh->point_count; p++)
            for (int a = 0; a < 3; a++)
                mesh->points[p][a] = as_typed(mesh->points[p][a]);
        return STATUS_OK;
    }
    const Status status = read_ascii(file, path, mesh);
    if (mesh->point_count == 0 && has_header && memchr(file->data, 0, file->size))
        return BAD_INPUT("%s: is no ASCII STL file, and as a binary one it is damaged: its header "
                         "counts %u triangles, but it holds %zu",
                         path, count, room);
    TRY(status);
    if (mesh->count == 0)
        return BAD_INPUT("%s: holds no triangles; is it an STL file?", path);
    mesh_weld(mesh);
    return STATUS_OK;
}

static Status make_shape(Triangles *mesh, const char *path, double scale, Report *report,
                         Shape **shape)
{
    TRY(mesh_close(mesh));
    int32_t *shells = NEW(int32_t, mesh->count);
    const Status status = mesh_orient(mesh, path, report, shells);
    if (status != STATUS_OK) {
        free(shells);
        return status;
    }
    for (int32_t p = 0; p < mesh->point_count; p++)
        for (int a = 0; a < 3; a++)
            mesh->points[p][a] *= scale;
    *shape = mesh_shape(mesh, shells);
    return STATUS_OK;
}

Status stl_read(const Bytes *file, const char *path, double scale, Report *report, Shape **shape)
{
    Triangles mesh = {0};
    Status status = read_triangles(file, path, &mesh);
    if (status == STATUS_OK) {
        status = make_shape(&mesh, path, scale, report, shape);
        if (status != STATUS_OK)
            error_prefix("%s", path);
    }
    triangles_release(&mesh);
    return status;
}
