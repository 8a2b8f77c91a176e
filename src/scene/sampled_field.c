#include "scene/sampled_field.h"

#include "base/alloc.h"
#include "base/h5image.h"
#include "base/h5value.h"
#include "base/table.h"
#include "base/units.h"
#include "scene/permittivity_array.h"

#include <math.h>
#include <string.h>

typedef struct {
    int64_t count;
    double *positions; /* [count][3], in metres */
    Complex *e;        /* [count][3] */
} Rows;

static Status find_column(const Table *table, int wanted, double length_unit, int *column,
                          double *scale)
{
    static const char *const names[9] = {"x",
                                         "y",
                                         "z",
                                         "ex_re|e_x_re|re_ex",
                                         "ex_im|e_x_im|im_ex",
                                         "ey_re|e_y_re|re_ey",
                                         "ey_im|e_y_im|im_ey",
                                         "ez_re|e_z_re|re_ez",
                                         "ez_im|e_z_im|im_ez"};
    double unit = 0;
    if (!table->header_line)
        *column = table->columns == 9 ? wanted : -1;
    else if (wanted < 3)
        *column = table_quantity(table, names[wanted], unit_of_length, &unit);
    else
        *column = table_column(table, names[wanted]);
    if (*column < 0)
        return BAD_INPUT("needs the nine columns x, y, z, ex_re, ex_im, ey_re, ey_im, ez_re and "
                         "ez_im; '%.*s' is not among its %d",
                         (int)strcspn(names[wanted], "|"), names[wanted], table->columns);
    const Heading *heading = &table->headings[*column];
    if (*heading->unit && (wanted < 3 ? !(unit > 0) : strcmp(heading->unit, "v_m") != 0))
        return BAD_INPUT("the column '%s' is in '%s', and must be in %s", heading->name,
                         heading->unit, wanted < 3 ? "one of " LENGTH_UNIT_NAMES : "V/m");
    *scale = wanted >= 3 ? 1 : unit > 0 ? unit : length_unit;
    return STATUS_OK;
}

static Status rows_of_table(const Table *table, double length_unit, Rows *rows)
{
    if (table->rows > SAMPLED_MAX_POINTS)
        return BAD_INPUT("has more points than the limit of %d", SAMPLED_MAX_POINTS);
    *rows = (Rows){table->rows, NEW(double, 3 * table->rows), NEW(Complex, 3 * table->rows)};
    for (int wanted = 0; wanted < 9; wanted++) {
        int column = 0;
        double scale = 0;
        TRY(find_column(table, wanted, length_unit, &column, &scale));
        for (int64_t i = 0; i < rows->count; i++)
            if (wanted < 3)
                rows->positions[3 * i + wanted] = scale * table_row(table, i)[column];
            else
                ((double *)rows->e)[6 * i + wanted - 3] = table_row(table, i)[column];
    }
    return STATUS_OK;
}

/* As complex numbers, which the caller frees even after a failure. */
static Status read_vectors(hid_t dataset, const char *name, bool is_complex, int64_t *count,
                           Complex **vectors)
{
    hsize_t shape[4];
    const int rank = h5_shape(dataset, 4, shape);
    double points = 1;
    for (int i = 0; i < rank - 1; i++)
        points *= (double)shape[i];
    if (rank < 2 || shape[rank - 1] != 3 || points < 1 || points > SAMPLED_MAX_POINTS)
        return BAD_INPUT("%s: must be an array [point][3] or [x][y][z][3], of at most %d points",
                         name, SAMPLED_MAX_POINTS);
    *count = (int64_t)points;
    Complex *values = *vectors = NEW(Complex, 3 * *count);
    const hid_t type = h5_value_type(is_complex ? VALUE_COMPLEX : VALUE_REAL);
    const bool ok = H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0;
    H5Tclose(type);
    if (!ok)
        return BAD_INPUT("%s: is damaged, or is compressed with a filter other than gzip", name);
    for (int64_t i = 3 * *count - 1; i >= 0; i--) {
        if (!is_complex)
            values[i] = ((const double *)values)[i];
        if (!isfinite(abs2(values[i])))
            return BAD_INPUT("%s: the value of point %d is not finite", name, (int)(i / 3));
    }
    return STATUS_OK;
}

static Status read_array(const H5Image *image, const char *name, int64_t *count, Complex **vectors)
{
    hid_t dataset = H5I_INVALID_HID;
    bool is_complex = false;
    TRY(h5_image_array(image, name, &dataset, &is_complex));
    const Status status = read_vectors(dataset, name, is_complex, count, vectors);
    H5Dclose(dataset);
    return status;
}

static Status rows_of_hdf5(const Bytes *file, Rows *rows)
{
    H5Image image;
    Complex *positions = NULL;
    int64_t count = 0;
    Status status = h5_image_open(file, &image);
    if (status == STATUS_OK)
        status = read_array(&image, "position_m", &count, &positions);
    if (status == STATUS_OK)
        status = read_array(&image, "e", &rows->count, &rows->e);
    h5_image_close(&image);
    rows->positions = NEW(double, 3 * count);
    for (int64_t i = 0; positions && i < 3 * count; i++)
        rows->positions[i] = creal(positions[i]);
    free(positions);
    if (status == STATUS_OK && count != rows->count)
        return BAD_INPUT("has %d points in position_m and %d in e", (int)count, (int)rows->count);
    return status;
}

static int compare_doubles(const void *first, const void *second)
{
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

/* The distinct coordinates; those that differ by rounding alone are one. */
static void find_axis(const Rows *rows, int axis, SampledField *field)
{
    double *sorted = NEW(double, rows->count);
    for (int64_t i = 0; i < rows->count; i++)
        sorted[i] = rows->positions[3 * i + axis];
    qsort(sorted, rows->count, sizeof(double), compare_doubles);
    const double rounding = 1e-6 * (sorted[rows->count - 1] - sorted[0]);
    int count = 1;
    for (int64_t i = 1; i < rows->count; i++)
        if (sorted[i] - sorted[count - 1] > rounding)
            sorted[count++] = sorted[i];
    field->n[axis] = count;
    field->at[axis] = alloc_copy(sorted, count, sizeof(double));
    free(sorted);
}

int sampled_field_below(const SampledField *field, int axis, double coordinate)
{
    int low = 0, high = field->n[axis];
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        if (field->at[axis][middle] <= coordinate)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static Status arrange(const Rows *rows, SampledField *field)
{
    for (int a = 0; a < 3; a++)
        find_axis(rows, a, field);
    const int *n = field->n;
    if ((double)n[0] * n[1] * n[2] != (double)rows->count)
        return BAD_INPUT("its %d points do not fill the grid of their %d x %d x %d coordinates; "
                         "`vmom points` writes a list that does",
                         (int)rows->count, n[0], n[1], n[2]);
    field->e = NEW(Complex, 3 * rows->count);
    bool *seen = NEW(bool, rows->count), any_field = false;
    int64_t repeated = -1;
    for (int64_t i = 0; i < rows->count && repeated < 0; i++) {
        int64_t place = 0;
        for (int a = 0; a < 3; a++)
            place = place * n[a] + sampled_field_below(field, a, rows->positions[3 * i + a]);
        repeated = seen[place] ? i : -1;
        seen[place] = true;
        for (int c = 0; c < 3; c++) {
            field->e[3 * place + c] = rows->e[3 * i + c];
            any_field = any_field || rows->e[3 * i + c] != 0;
        }
    }
    free(seen);
    if (repeated >= 0)
        return BAD_INPUT("its point %d repeats an earlier one", (int)repeated + 1);
    return any_field ? STATUS_OK : BAD_INPUT("holds no field: every value is zero");
}

Status sampled_field_parse(const char *path, const Bytes *file, double length_unit,
                           SampledField *field)
{
    *field = (SampledField){0};
    Rows rows = {0};
    Status status;
    if (bytes_are_hdf5(file))
        status = rows_of_hdf5(file, &rows);
    else {
        Table table;
        TRY(table_parse(path, file->data, file->size, &table));
        status = rows_of_table(&table, length_unit, &rows);
        table_destroy(&table);
    }
    if (status == STATUS_OK)
        status = arrange(&rows, field);
    free(rows.positions);
    free(rows.e);
    if (status != STATUS_OK)
        error_prefix("%s", path);
    return status;
}

void sampled_field_destroy(SampledField *field)
{
    for (int a = 0; a < 3; a++)
        free(field->at[a]);
    free(field->e);
    *field = (SampledField){0};
}
