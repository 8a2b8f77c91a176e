#include "scene/grid_file.h"

#include "base/alloc.h"
#include "base/checksum.h"
#include "base/h5record.h"
#include "scene/sections.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* The same value typed in other units differs by rounding alone. */
#define SAME_WITHIN 1e-10

static const char *scheme_word(SchemeKind scheme)
{
    return scheme == SCHEME_EDGE ? "edge" : "voxel";
}

Record *grid_file_header(const Scene *scene)
{
    const Grid *grid = &scene->grid;
    const int64_t three = 3, count = scene->frequency_count;
    const int64_t cells[3] = {grid->cells[0], grid->cells[1], grid->cells[2]};
    Record *record = record_create();
    record_array(record, "grid/cells", "", 0, VALUE_INT64, 1, &three, cells);
    record_real(record, "grid/step_m", "m", 0, grid->step);
    record_array(record, "grid/origin_m", "m", 0, VALUE_REAL, 1, &three, grid->origin);
    record_text(record, "grid/scheme", 0, scheme_word(scene->scheme));
    record_array(record, "frequency_hz", "Hz", 0, VALUE_REAL, 1, &count, scene->frequencies);
    Complex *eps = record_array(record, "background_eps", "", 0, VALUE_COMPLEX, 1, &count, NULL);
    for (int i = 0; i < count; i++)
        eps[i] = scene_background_eps(scene, scene->frequencies[i]);
    checksum_seal(MPI_COMM_SELF, record);
    return record;
}

static const void *values(const Record *record, const char *path, ValueType type, int64_t count)
{
    const Entry *entry = record_find(record, path);
    const bool fits =
        entry && entry->kind == ENTRY_ARRAY && entry->type == type && entry_count(entry) == count;
    return fits ? entry->data : NULL;
}

bool grid_recall(const Record *record, Grid *grid, SchemeKind *scheme)
{
    const Entry *word = record_find(record, "grid/scheme");
    const int64_t *cells = values(record, "grid/cells", VALUE_INT64, 3);
    const double *origin = values(record, "grid/origin_m", VALUE_REAL, 3);
    grid->step = record_number(record, "grid/step_m");
    if (!cells || !origin || !isfinite(grid->step) || grid->step <= 0 || !word ||
        word->kind != ENTRY_TEXT)
        return false;
    *scheme = strcmp(word->data, "edge") == 0 ? SCHEME_EDGE : SCHEME_VOXEL;
    if (strcmp(word->data, scheme_word(*scheme)) != 0)
        return false;
    for (int a = 0; a < 3; a++) {
        if (cells[a] < 1 || cells[a] > GRID_MAX_AXIS ||
            !(fabs(origin[a]) <= GRID_FARTHEST * grid->step))
            return false;
        grid->cells[a] = (int)cells[a];
        grid->origin[a] = origin[a];
    }
    return (double)cells[0] * (double)cells[1] * (double)cells[2] <= GRID_MAX_CELLS;
}

static bool unpack(const Record *record, GridFile *header)
{
    const Entry *listed = record_find(record, "frequency_hz");
    const int64_t count = listed ? entry_count(listed) : 0;
    const double *frequencies = values(record, "frequency_hz", VALUE_REAL, count);
    const Complex *background = values(record, "background_eps", VALUE_COMPLEX, count);
    if (!grid_recall(record, &header->grid, &header->scheme) || !frequencies || !background ||
        count < 1 || count > INT_MAX)
        return false;
    header->frequency_count = (int)count;
    header->frequencies = alloc_copy(frequencies, count, sizeof(double));
    header->background = alloc_copy(background, count, sizeof(Complex));
    return true;
}

Status grid_file_read(const char *path, GridFile *header)
{
    *header = (GridFile){0};
    Record *record = record_create();
    H5File file;
    Status status = h5_open(path, GRID_FILE_FORMAT, &file);
    if (status == STATUS_OK)
        status = h5_record_read(&file, "", false, record);
    if (status == STATUS_OK)
        status = checksum_verify(MPI_COMM_SELF, path, record, false);
    if (status == STATUS_OK)
        status = h5_check(&file, unpack(record, header), "its grid");
    status = h5_close(&file, status);
    record_destroy(record);
    if (status != STATUS_OK)
        grid_file_destroy(header);
    return status;
}

void grid_file_destroy(GridFile *header)
{
    free(header->frequencies);
    free(header->background);
    *header = (GridFile){0};
}

static bool same(Complex first, Complex second)
{
    return cabs(first - second) <= SAME_WITHIN * cabs(second);
}

int grid_file_find(const GridFile *header, double frequency)
{
    for (int i = 0; i < header->frequency_count; i++)
        if (same(header->frequencies[i], frequency))
            return i;
    return -1;
}

static Status check_frequency(const GridFile *header, const Scene *scene, double frequency)
{
    const char *name = scene->grid_file;
    const int index = grid_file_find(header, frequency), count = header->frequency_count;
    if (index < 0 && count == 1)
        return BAD_INPUT("%s: was precomputed for a frequency of %.10g Hz, not %.10g Hz", name,
                         header->frequencies[0], frequency);
    if (index < 0)
        return BAD_INPUT("%s: was not precomputed for the frequency %.10g Hz, which is none of its "
                         "%d from %.10g to %.10g Hz",
                         name, frequency, count, header->frequencies[0],
                         header->frequencies[count - 1]);
    const Complex stored = header->background[index], eps = scene_background_eps(scene, frequency);
    if (!same(stored, eps))
        return BAD_INPUT("%s: was precomputed for a background of eps %.10g%+.10gj, not "
                         "%.10g%+.10gj",
                         name, creal(stored), cimag(stored), creal(eps), cimag(eps));
    return STATUS_OK;
}

Status grid_file_check(const GridFile *header, const Scene *scene)
{
    const char *name = scene->grid_file;
    const int *stored = header->grid.cells, *cells = scene->grid.cells;
    if (header->scheme != scene->scheme)
        return BAD_INPUT("%s: was precomputed for the %s scheme, not the %s scheme", name,
                         scheme_word(header->scheme), scheme_word(scene->scheme));
    if (!same(header->grid.step, scene->grid.step))
        return BAD_INPUT("%s: was precomputed for a grid step of %.10g m, not %.10g m", name,
                         header->grid.step, scene->grid.step);
    if (memcmp(stored, cells, sizeof scene->grid.cells) != 0)
        return BAD_INPUT("%s: was precomputed for a grid of %d x %d x %d voxels, not %d x %d x %d",
                         name, stored[0], stored[1], stored[2], cells[0], cells[1], cells[2]);
    for (int i = 0; i < scene->frequency_count; i++)
        TRY(check_frequency(header, scene, scene->frequencies[i]));
    return STATUS_OK;
}
