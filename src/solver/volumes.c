/* Between vectors of unknowns and volumes over the whole body. */
#include "base/alloc.h"
#include "base/parallel.h"
#include "base/petsc.h"
#include "solver/operator.h"

#include <string.h>

static bool has_mirrors(const Frame *frame)
{
    return frame->mirror[0].active || frame->mirror[1].active || frame->mirror[2].active;
}

/* Along one axis: where each index of a component is kept, and the factor that goes with that. */
typedef struct {
    int64_t place;
    double weight;
} Image;

static Image *images_along(const Frame *frame, int axis, Box part, Box kept)
{
    Frame alone = {0};
    alone.mirror[axis] = frame->mirror[axis];
    Image *images = NEW(Image, 3 * (int64_t)part.n[axis]);
    for (int i = 0; i < 3 * part.n[axis]; i++) {
        int index[3] = {0};
        index[axis] = part.lo[axis] + i / 3;
        images[i].weight = frame_fold(&alone, i % 3, index);
        images[i].place = 3 * box_stride(kept, axis) * (index[axis] - kept.lo[axis]);
    }
    return images;
}

/* The kept planes that hold the images of a part. */
static Box images_of(const Frame *frame, Box part)
{
    const int slab = frame->axis[ROLE_SLAB];
    int lowest = frame->kept.lo[slab] + frame->kept.n[slab], end = frame->kept.lo[slab];
    for (int i = 0; i < 3 * part.n[slab]; i++) {
        int index[3] = {0};
        index[slab] = part.lo[slab] + i / 3;
        frame_fold(frame, i % 3, index);
        lowest = min_int(lowest, index[slab]);
        end = max_int(end, index[slab] + 1);
    }
    return frame_planes(frame, lowest - frame->kept.lo[slab], max_int(end - lowest, 0));
}

/* Replaces a volume over the kept sites by one over all. Labels are copied, and fields weighted. */
static void unfold(MPI_Comm comm, const Frame *frame, Volume *volume)
{
    if (!has_mirrors(frame))
        return;
    const Box part = volume_slab(comm, frame->whole, frame->axis[ROLE_SLAB]);
    Volume kept = volume_redistribute(comm, volume, images_of(frame, part));
    volume_destroy(volume);
    *volume = volume_create(frame->whole, part, 3, kept.type);
    Image *images[3];
    for (int a = 0; a < 3; a++)
        images[a] = images_along(frame, a, part, kept.part);
    int64_t to = 0;
    FOR_BOX (at, ((Box){.n = {part.n[0], part.n[1], part.n[2]}}))
        for (int c = 0; c < 3; c++, to++) {
            const Image x = images[0][3 * at[0] + c], y = images[1][3 * at[1] + c],
                        z = images[2][3 * at[2] + c];
            const int64_t from = x.place + y.place + z.place + c;
            if (kept.type == VALUE_COMPLEX)
                ((Complex *)volume->data)[to] =
                    x.weight * y.weight * z.weight * ((Complex *)kept.data)[from];
            else
                ((int16_t *)volume->data)[to] = ((int16_t *)kept.data)[from];
        }
    for (int a = 0; a < 3; a++)
        free(images[a]);
    volume_destroy(&kept);
}

static Volume spread(const Medium *medium, const Run *runs, int64_t run_count,
                     const Complex *values)
{
    Volume volume = volume_create(medium->frame.kept, medium->labels.part, 3, VALUE_COMPLEX);
    const int64_t step = 3 * box_stride(volume.part, medium->frame.axis[ROLE_LINE]);
    for (const Run *run = runs; run < runs + run_count; run++) {
        Complex *site = volume_complex(&volume, run->index) + run->component;
        for (int i = 0; i < run->length; i++)
            site[i * step] = *values++;
    }
    return volume;
}

Status system_expand(const System *system, Vec vector, Volume *volume)
{
    const Medium *medium = system->medium;
    const Complex *values = NULL;
    toeplitz_release(system->toeplitz);
    TRY_PETSC(VecGetArrayRead(vector, &values));
    *volume = spread(medium, medium->runs, medium->run_count, values);
    unfold(medium->comm, &medium->frame, volume);
    return petsc_status(VecRestoreArrayRead(vector, &values));
}

Status system_restrict(const System *system, const Volume *volume, Vec vector)
{
    const Medium *medium = system->medium;
    const int along = medium->frame.axis[ROLE_LINE];
    Complex *values = NULL;
    TRY_PETSC(VecGetArrayWrite(vector, &values));
    Volume own = volume_redistribute(medium->comm, volume, medium->labels.part);
    Complex *value = values;
    for (const Run *run = medium->runs; run < medium->runs + medium->run_count; run++) {
        int at[3] = {run->index[0], run->index[1], run->index[2]};
        for (int i = 0; i < run->length; i++, at[along]++)
            *value++ = volume_complex(&own, at)[run->component] /
                       frame_fold(&medium->frame, run->component, at);
    }
    volume_destroy(&own);
    return petsc_status(VecRestoreArrayWrite(vector, &values));
}

Status system_labels(const System *system, Volume *labels)
{
    const Medium *medium = system->medium;
    *labels = volume_redistribute(medium->comm, &medium->labels, medium->labels.part);
    unfold(medium->comm, &medium->frame, labels);
    return STATUS_OK;
}

/* The number of a run's row among all rows of this rank's planes. */
static int64_t row_of(const Frame *frame, Box part, const Run *run)
{
    const int slab = frame->axis[ROLE_SLAB], across = frame->axis[ROLE_ROW];
    return (3 * (int64_t)(run->index[slab] - part.lo[slab]) + run->component) * part.n[across] +
           run->index[across] - part.lo[across];
}

static Run *every_row(const Frame *frame, Box part, int64_t count)
{
    const int along = frame->axis[ROLE_LINE];
    Run *rows = NEW(Run, count);
    Box starts = part;
    starts.n[along] = 1;
    FOR_BOX (at, starts)
        for (int c = 0; c < 3; c++) {
            const Run row = {{at[0], at[1], at[2]}, c, part.n[along]};
            rows[row_of(frame, part, &row)] = row;
        }
    return rows;
}

Status system_radiate(System *system, Vec p, Volume *field)
{
    const Medium *medium = system->medium;
    const Frame *frame = &medium->frame;
    const Box part = medium->labels.part;
    const int along = frame->axis[ROLE_LINE];
    const int64_t row_count = 3 * box_count(part) / part.n[along];
    const Complex *values = NULL;
    TRY_PETSC(VecGetArrayRead(p, &values));
    toeplitz_release(system->toeplitz);
    Complex *dense = alloc_aligned(3 * box_count(part), sizeof(Complex));
    const Complex *value = values;
    for (const Run *run = medium->runs; run < medium->runs + medium->run_count; run++) {
        memcpy(dense + row_of(frame, part, run) * part.n[along] + run->index[along] -
                   part.lo[along],
               value, (size_t)run->length * sizeof(Complex));
        value += run->length;
    }
    Run *rows = every_row(frame, part, row_count);
    Mask *mask = mask_create(system->toeplitz, rows, row_count);
    system_convolve(system, mask, system->radiation, dense, dense);
    mask_destroy(mask);
    toeplitz_release(system->toeplitz);
    *field = spread(medium, rows, row_count, dense);
    free(rows);
    free(dense);
    unfold(medium->comm, frame, field);
    return petsc_status(VecRestoreArrayRead(p, &values));
}
