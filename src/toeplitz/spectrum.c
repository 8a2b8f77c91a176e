/* The kernel's spectrum. Each table is even or odd along each axis, so one octant of offsets gives
 * one octant of frequencies. */
#include "base/alloc.h"
#include "base/parallel.h"
#include "toeplitz/layout.h"

#include <fftw3.h>

enum { LINES = 8 };

Box toeplitz_offsets(Box lattice, KernelForm form)
{
    const int more = form == KERNEL_POTENTIAL; /* the differences reach one further */
    return (Box){.n = {lattice.n[0] + more, lattice.n[1] + more, lattice.n[2] + more}};
}

/* Under a mirror the product keeps the frequencies up to the middle one and adds the image back
 * afterwards, which counts the two that are their own images twice. */
static double weight(const Axis *axis, int frequency)
{
    const bool twice = axis->mirror.active && (frequency == 0 || frequency == axis->half - 1);
    return (twice ? 0.5 : 1.0) / axis->padded;
}

/* What the period leaves out of a table's line, for each kind of stitch. */
static void find_stitches(const Axis *axis, int table, Complex *line, int64_t step)
{
    Complex missing[STITCH_KINDS] = {0};
    for (int s = 0; s < STITCH_KINDS; s++) {
        const int offset = axis->sites - STITCHES[s].back - STITCHES[s].low;
        if (STITCHES[s].table == table)
            missing[s] = line[offset * step] - line[(axis->padded - offset) * step];
    }
    for (int s = 0; s < STITCH_KINDS; s++)
        line[(axis->half + s) * step] = missing[s];
}

/* Transforms one table in place along an axis, of which the volume holds `tabled` values. */
static void transform(Volume *volume, const Axis *axis, KernelForm form, int table)
{
    const int along = axis->along, parity = kernel_parity(form, table, along);
    const int length = axis->padded;
    Complex *in = alloc_aligned(2 * (int64_t)LINES * length, sizeof(Complex));
    Complex *out = in + (int64_t)LINES * length, *data = volume->data;
    fftw_plan plan = fftw_plan_many_dft(1, &length, LINES, in, NULL, 1, length, out, NULL, 1,
                                        length, FFTW_FORWARD, FFTW_ESTIMATE);
    const int64_t step = box_stride(volume->part, along);
    const int64_t line_count = box_count(volume->part) / axis->tabled;
    for (int64_t first = 0; first < line_count; first += LINES) {
        const int count = (int)(line_count - first < LINES ? line_count - first : LINES);
        Complex *line[LINES];
        for (int l = 0; l < count; l++) {
            line[l] = data + (first + l) / step * step * axis->tabled + (first + l) % step;
            if (axis->stitches > 0)
                find_stitches(axis, table, line[l], step);
        }
        for (int i = 0; i < axis->half; i++)
            for (int l = 0; l < count; l++) {
                in[l * length + (i > 0 ? length - i : 0)] = parity * line[l][i * step];
                in[l * length + i] = line[l][i * step];
            }
        fftw_execute(plan);
        for (int i = 0; i < axis->half; i++) {
            const double scale = weight(axis, i);
            for (int l = 0; l < count; l++)
                line[l][i * step] = scale * out[l * length + i];
        }
    }
    fftw_destroy_plan(plan);
    free(in);
}

static void take_part(MPI_Comm comm, Volume *volume, Box part)
{
    if (parallel_size(comm) == 1 && box_equal(part, volume->part))
        return;
    Volume moved = volume_redistribute(comm, volume, part);
    volume_destroy(volume);
    *volume = moved;
}

static void store(Toeplitz *toeplitz, const Volume *volume, int table)
{
    const int *axis = toeplitz->frame.axis, tables = kernel_table_count(toeplitz->form);
    const SpectrumShape shape = toeplitz->shape;
    const Axis *row = &toeplitz->axes[shape.along];
    const int parity = kernel_parity(toeplitz->form, table, row->along);
    const int64_t step = box_stride(volume->part, row->along);
    Complex *stored = toeplitz->spectrum + ALIGNMENT + (int64_t)table * shape.stride;
    int at[3] = {0};
    for (int h = 0; h < toeplitz->half_count; h++)
        for (int k = 0; k < shape.rows; k++) {
            at[axis[ROLE_LINE]] = toeplitz->first_half + h;
            at[axis[shape.across]] = k;
            const Complex *values = volume_complex(volume, at);
            for (int i = 0; i < row->half; i++)
                stored[i] = values[i * step];
            for (int i = row->half; i < shape.waves; i++)
                stored[i] = parity * stored[row->padded - i];
            for (int s = 0; s < row->stitches; s++)
                stored[shape.waves + s] = values[(row->half + s % STITCH_KINDS) * step];
            stored += (int64_t)tables * shape.stride;
        }
}

static void set_table(Toeplitz *toeplitz, const Volume *tables, int table)
{
    const int *axis = toeplitz->frame.axis;
    Box octant = {0};
    for (Role role = ROLE_SLAB; role <= ROLE_LINE; role++)
        octant.n[axis[role]] = toeplitz->axes[role].tabled;
    Volume volume = volume_create(octant, tables->part, 1, VALUE_COMPLEX);
    for (int64_t i = 0; i < box_count(tables->part); i++)
        ((Complex *)volume.data)[i] = ((Complex *)tables->data)[i * tables->components + table];

    take_part(toeplitz->comm, &volume, volume_slab(toeplitz->comm, octant, axis[ROLE_SLAB]));
    for (Role role = ROLE_ROW; role <= ROLE_LINE; role++)
        transform(&volume, &toeplitz->axes[role], toeplitz->form, table);
    Box own = octant;
    own.lo[axis[ROLE_LINE]] = toeplitz->first_half;
    own.n[axis[ROLE_LINE]] = toeplitz->half_count;
    take_part(toeplitz->comm, &volume, own);
    transform(&volume, &toeplitz->axes[ROLE_SLAB], toeplitz->form, table);
    store(toeplitz, &volume, table);
    volume_destroy(&volume);
}

void toeplitz_set_kernel(Toeplitz *toeplitz, const Volume *tables)
{
    const int count = kernel_table_count(toeplitz->form);
    const int64_t rows = (int64_t)toeplitz->half_count * toeplitz->shape.rows * count;
    if (!toeplitz->spectrum)
        toeplitz->spectrum =
            alloc_aligned(rows * toeplitz->shape.stride + 2L * ALIGNMENT, sizeof(Complex));
    for (int table = 0; table < count; table++)
        set_table(toeplitz, tables, table);
}
