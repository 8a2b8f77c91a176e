/* Voxel lists as text. The lines that only ADDA, DDSCAT or we write are read and blanked here, and
 * what is left is a table like any other. */
#include "geometry/voxel_runs.h"

#include "base/alloc.h"
#include "base/table.h"
#include "base/text.h"

#include <string.h>

enum { DDSCAT_COLUMNS = 7, MAX_NUMBER = 1000000 };

typedef struct {
    const char *path;
    double step, corner[3]; /* in metres, from our own header; the step is zero without one */
    double ddscat_count;    /* the voxels that a DDSCAT header promises, or zero */
} Header;

static char *line_end(char *line)
{
    return line + strcspn(line, "\n");
}

static char *next_line(char *line)
{
    char *end = line_end(line);
    return end + (*end == '\n');
}

/* Reads the numbers that a line begins with, and returns how many there are. */
static int leading_numbers(const char *line, double *numbers, int capacity)
{
    int count = 0;
    for (; count < capacity; count++) {
        line += strspn(line, " \t,");
        const size_t length = strcspn(line, " \t,=\n");
        if (length == 0 || !text_number(line, length, &numbers[count]))
            break;
        line += length;
    }
    return count;
}

/* What follows a keyword at the start of a line, or NULL. */
static const char *after(const char *line, const char *keyword)
{
    line += strspn(line, " \t#");
    for (; *keyword; line++, keyword++)
        if (text_lower(*line) != *keyword)
            return NULL;
    return line + strspn(line, " \t:=");
}

static Status read_own_line(const char *line, bool *ours, Header *header)
{
    const char *rest = after(line, "vmom voxels, format");
    double version = 0;
    if (rest && (leading_numbers(rest, &version, 1) != 1 || version != VOXEL_FORMAT_VERSION))
        return BAD_INPUT("has the format version %g, and this program reads %d", version,
                         VOXEL_FORMAT_VERSION);
    *ours |= rest != NULL;
    rest = *ours ? after(line, "step_m") : NULL;
    if (rest && (leading_numbers(rest, &header->step, 1) != 1 || header->step < 1e-30 ||
                 header->step > 1e30))
        return BAD_INPUT("step_m must be a positive length in metres");
    rest = *ours ? after(line, "corner_m") : NULL;
    if (rest &&
        (leading_numbers(rest, header->corner, 3) != 3 || vector_taxicab(header->corner) > 1e30))
        return BAD_INPUT("corner_m must be three coordinates in metres");
    return STATUS_OK;
}

static void blank(char *line)
{
    memset(line, ' ', (size_t)(line_end(line) - line));
}

/* After a title come the count of voxels, two axes, the lattice's spacings and, from version 7, an
 * offset. The axes only orient DDSCAT's own sources. */
static Status read_ddscat_header(char *text, const char *rows, Header *header)
{
    int vectors = 0, number = 1;
    for (char *line = text; line < rows; line = next_line(line), number++) {
        double values[4];
        const int count = leading_numbers(line, values, 4);
        if (count == 1 && vectors == 0)
            header->ddscat_count = values[0];
        if (count == 3 && header->ddscat_count > 0 && ++vectors == 3 &&
            (values[0] != 1 || values[1] != 1 || values[2] != 1))
            return BAD_INPUT("%s:%d: the lattice's spacings must be 1, got %g, %g and %g",
                             header->path, number, values[0], values[1], values[2]);
    }
    if (vectors < 3)
        header->ddscat_count = 0;
    for (char *line = text; vectors >= 3 && line < rows; line = next_line(line))
        blank(line);
    return STATUS_OK;
}

static Status read_header(char *text, Header *header)
{
    bool ours = false;
    int number = 1, numeric = 0;
    for (char *line = text; *line && numeric < 8; line = next_line(line), number++) {
        double values[DDSCAT_COLUMNS];
        const int count = leading_numbers(line, values, DDSCAT_COLUMNS);
        if (count == DDSCAT_COLUMNS)
            return read_ddscat_header(text, line, header);
        numeric += count > 0;
        const Status status = read_own_line(line, &ours, header);
        if (status != STATUS_OK) {
            error_prefix("%s:%d", header->path, number);
            return status;
        }
        if (after(line, "nmat"))
            blank(line);
    }
    return STATUS_OK;
}

typedef struct {
    int at[3], number, line;
} Voxel;

/* Which columns hold x, y, z and the material number, of which the last may be -1. */
static Status find_columns(const Table *table, const Header *header, int columns[4])
{
    static const char *const names[4] = {"i|x|ix", "j|y|iy", "k|z|iz",
                                         "material|mat|m|domain|icomp|material_number"};
    const bool ddscat = table->columns == DDSCAT_COLUMNS;
    bool named = !ddscat;
    for (int c = 0; c < 4; c++) {
        columns[c] = table_column(table, names[c]);
        named &= c == 3 || columns[c] >= 0;
    }
    if (named && columns[3] < 0 && table->columns == 4)
        columns[3] = 6 - columns[0] - columns[1] - columns[2];
    if (named && (columns[3] >= 0 || table->columns == 3))
        return STATUS_OK;
    if (!ddscat && table->columns != 3 && table->columns != 4)
        return BAD_INPUT("%s:%d: expected three indices and at most a material number in each row, "
                         "or the seven columns of DDSCAT, got %d columns",
                         header->path, table->lines[0], table->columns);
    for (int c = 0; c < 4; c++)
        columns[c] = c < table->columns ? c + ddscat : -1;
    return STATUS_OK;
}

static Status read_voxel(const Table *table, int64_t row, const int columns[4], Voxel *voxel)
{
    const double *values = table_row(table, row);
    for (int a = 0; a < 3; a++) {
        const double index = values[columns[a]];
        if (index != round(index) || fabs(index) > VOXELS_MAX_INDEX)
            return BAD_INPUT("an index must be a whole number within the limit of +-%d, got %.10g",
                             VOXELS_MAX_INDEX, index);
        voxel->at[a] = (int)index;
    }
    const double number = columns[3] < 0 ? 1 : values[columns[3]];
    if (number != round(number) || number < 0 || number > MAX_NUMBER)
        return BAD_INPUT("a material number must be a whole number from 0 to %d, got %.10g",
                         MAX_NUMBER, number);
    if (table->columns == DDSCAT_COLUMNS && (values[5] != number || values[6] != number))
        return BAD_INPUT("anisotropic voxels are not supported, got the materials %g, %g and %g "
                         "along x, y and z",
                         number, values[5], values[6]);
    voxel->number = (int)number;
    voxel->line = table->lines[row];
    return STATUS_OK;
}

static int compare_places(const Voxel *a, const Voxel *b)
{
    for (int i = 0; i < 3; i++)
        if (a->at[i] != b->at[i])
            return a->at[i] - b->at[i];
    return 0;
}

static int compare_voxels(const void *first, const void *second)
{
    const Voxel *a = first, *b = second;
    const int order = compare_places(a, b);
    return order != 0 ? order : a->line - b->line;
}

static Status read_voxels(const Table *table, const Header *header, Voxel *voxels)
{
    if (header->ddscat_count > 0 && header->ddscat_count != (double)table->rows)
        return BAD_INPUT("%s: its header counts %.0f voxels, but it lists %lld", header->path,
                         header->ddscat_count, (long long)table->rows);
    int columns[4];
    TRY(find_columns(table, header, columns));
    for (int64_t row = 0; row < table->rows; row++) {
        if (read_voxel(table, row, columns, &voxels[row]) != STATUS_OK) {
            error_prefix("%s:%d", header->path, table->lines[row]);
            return STATUS_BAD_INPUT;
        }
    }
    qsort(voxels, (size_t)table->rows, sizeof *voxels, compare_voxels);
    bool any = false;
    for (const Voxel *v = voxels; v < voxels + table->rows; v++) {
        any |= v->number > 0;
        if (v > voxels && compare_places(v - 1, v) == 0 && v[-1].number != v->number)
            return BAD_INPUT("%s:%d: voxel (%d, %d, %d) has material %d here and %d on line %d",
                             header->path, v->line, v->at[0], v->at[1], v->at[2], v->number,
                             v[-1].number, v[-1].line);
    }
    return any ? STATUS_OK
               : BAD_INPUT("%s: every voxel is empty, with the material number 0", header->path);
}

static Shape *make_shape(const Voxel *voxels, int64_t count, const Header *header, VoxelSize size)
{
    int32_t *regions = NEW(int32_t, MAX_NUMBER + 1), most = 0, region_count = 0;
    for (const Voxel *v = voxels; v < voxels + count; v++) {
        regions[v->number] = 1;
        most = max_int(most, v->number);
    }
    int32_t *numbers = NEW(int32_t, most);
    for (int32_t n = 1; n <= most; n++) {
        if (regions[n]) {
            numbers[region_count] = n;
            regions[n] = region_count++;
        }
    }
    Runs runs = {0};
    for (const Voxel *v = voxels; v < voxels + count; v++)
        if (v->number > 0 && (v == voxels || compare_places(v - 1, v) != 0))
            runs_append(&runs, v->at, regions[v->number]);
    free(regions);

    double corner[3] = {0};
    for (int a = 0; a < 3 && header->step > 0; a++)
        corner[a] = header->corner[a] / header->step;
    if (size.size == 0)
        size.size = header->step;
    return runs_shape(&runs, region_count, numbers, corner, size);
}

static Status read_text(Bytes *text, const char *path, VoxelSize size, Shape **shape)
{
    int64_t lines = 0;
    for (char *line = text->data; *line; line = next_line(line))
        lines++;
    if (lines > VOXELS_MAX_COUNT)
        return BAD_INPUT("%s: has more than the limit of %d lines", path, VOXELS_MAX_COUNT);
    Header header = {.path = path};
    TRY(read_header(text->data, &header));
    Table table;
    TRY(table_parse(path, text->data, text->size, &table));
    Voxel *voxels = NEW(Voxel, table.rows);
    const Status status = read_voxels(&table, &header, voxels);
    if (status == STATUS_OK)
        *shape = make_shape(voxels, table.rows, &header, size);
    free(voxels);
    table_destroy(&table);
    return status;
}

Status voxels_read(const Bytes *file, const char *path, VoxelSize size, Shape **shape)
{
    Bytes text;
    Status status = text_decode(file->data, file->size, &text);
    if (status != STATUS_OK) {
        error_prefix("%s", path);
        return status;
    }
    status = read_text(&text, path, size, shape);
    free(text.data);
    return status;
}
