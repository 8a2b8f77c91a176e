#include "fields/solution.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "base/petsc.h"
#include "fields/media.h"
#include "scheme/labels.h"

static bool same_parts(MPI_Comm comm, Box first, Box second)
{
    double differing = !box_equal(first, second);
    parallel_sum(comm, &differing, 1);
    return differing == 0;
}

static void move_to_part(MPI_Comm comm, Volume *volume, Box part)
{
    if (same_parts(comm, volume->part, part))
        return;
    Volume moved = volume_redistribute(comm, volume, part);
    volume_destroy(volume);
    *volume = moved;
}

/* What solution_create holds on the way. */
typedef struct {
    Vec p, field;
    Volume inner;
    bool *is_inner;
} Pieces;

/* On the unknowns the field is K u, since in e + T p the solver's residual would swamp a metal's.
 * The order keeps no more than three volumes, or two and their vectors, at any time. */
static Status assemble(System *system, Vec *u, Incident *incident, Pieces *pieces,
                       Solution *solution)
{
    const MPI_Comm comm = solution->info.comm;
    TRY(filling_create(solution->scene, solution->info.frequency, NULL, &solution->filling));
    solution->body_eps = media_body_eps(solution->filling);
    TRY(system_vector(system, &pieces->p));
    TRY(system_vector(system, &pieces->field));
    TRY(system_apply_x(system, *u, pieces->p));
    TRY(system_apply_k(system, *u, pieces->field));
    TRY_PETSC(VecDestroy(u));

    TRY(system_radiate(system, pieces->p, &solution->field));
    if (incident)
        incident_add(incident, &solution->field);
    const Box part = solution->field.part;
    const int64_t count = 3 * box_count(part);
    Complex *field = solution->field.data;

    TRY(system_expand(system, pieces->field, &pieces->inner));
    TRY_PETSC(VecDestroy(&pieces->field));
    move_to_part(comm, &pieces->inner, part);
    const Complex *inner = pieces->inner.data;
    pieces->is_inner = NEW(bool, count);
    for (int64_t i = 0; i < count; i++)
        if (inner[i] != 0) {
            field[i] = inner[i];
            pieces->is_inner[i] = true;
        }
    volume_destroy(&pieces->inner);

    TRY(system_expand(system, pieces->p, &solution->p));
    move_to_part(comm, &solution->p, part);
    const Complex *p = solution->p.data;
    for (int64_t i = 0; i < count; i++)
        if (p[i] != 0 && !pieces->is_inner[i]) /* a perfect conductor */
            field[i] = 0;

    TRY(system_labels(system, &solution->labels));
    move_to_part(comm, &solution->labels, part);
    return STATUS_OK;
}

Status solution_create(System *system, const Scene *scene, Vec *u, Incident *incident,
                       Solution *solution)
{
    *solution = (Solution){.info = *system_info(system), .scene = scene};
    Pieces pieces = {0};
    const Status status = assemble(system, u, incident, &pieces, solution);
    VecDestroy(u);
    VecDestroy(&pieces.p);
    VecDestroy(&pieces.field);
    volume_destroy(&pieces.inner);
    free(pieces.is_inner);
    if (status != STATUS_OK)
        solution_destroy(solution);
    return status;
}

void solution_destroy(Solution *solution)
{
    volume_destroy(&solution->p);
    volume_destroy(&solution->field);
    volume_destroy(&solution->labels);
    free(solution->body_eps);
    filling_destroy(solution->filling);
    solution->body_eps = NULL;
    solution->filling = NULL;
}

void solution_store(Solution *solution, Record *record)
{
    record_volume(record, SOLUTION_POLARISATION, "V/m", 0, &solution->p);
    if (solution->field.components > 0)
        record_volume(record, "currents/e", "V/m", 0, &solution->field);
    record_volume(record, "currents/labels", "", 0, &solution->labels);
    record_array(record, "currents/body_eps", "", 0, VALUE_COMPLEX, 1,
                 &(int64_t){solution->scene->body_count}, solution->body_eps);
    solution_destroy(solution);
}

const Volume *solution_stored_volume(const Record *record, const char *path, Box lattice,
                                     ValueType type)
{
    const Entry *entry = record_find(record, path);
    const bool fits = entry && entry->kind == ENTRY_VOLUME && entry->volume.type == type &&
                      entry->volume.components == 3 && box_equal(entry->volume.whole, lattice);
    return fits ? &entry->volume : NULL;
}

static void add_volume(MPI_Comm comm, Volume *sum, const Volume *term, Complex weight)
{
    Volume moved = {0};
    if (!same_parts(comm, term->part, sum->part)) {
        moved = volume_redistribute(comm, term, sum->part);
        term = &moved;
    }
    Complex *to = sum->data;
    const Complex *from = term->data;
    for (int64_t i = 0; i < 3 * box_count(sum->part); i++)
        to[i] += weight * from[i];
    volume_destroy(&moved);
}

static bool names_no_other_body(const Volume *labels, int body_count)
{
    const int16_t *values = labels->data;
    for (int64_t i = 0; i < 3 * box_count(labels->part); i++)
        if (label_body(values[i]) >= body_count)
            return false;
    return true;
}

Status solution_add(Solution *sum, const Record *record, Complex weight)
{
    const MPI_Comm comm = sum->info.comm;
    const Box lattice = sum->info.lattice;
    const int body_count = sum->scene->body_count;
    if (!record_find(record, SOLUTION_POLARISATION))
        return BAD_INPUT(
            "the result holds no currents, as after `outputs: {fields: false}`; run the "
            "scene again with the outputs that you need");
    const Volume *p = solution_stored_volume(record, SOLUTION_POLARISATION, lattice, VALUE_COMPLEX);
    const Volume *field = solution_stored_volume(
        record, record_find(record, "currents/e") ? "currents/e" : "fields/e", lattice,
        VALUE_COMPLEX);
    const Volume *labels = solution_stored_volume(record, "currents/labels", lattice, VALUE_INT16);
    const Entry *eps = record_find(record, "currents/body_eps");
    const bool fits = p && field && labels && eps && eps->kind == ENTRY_ARRAY &&
                      eps->type == VALUE_COMPLEX && entry_count(eps) == body_count &&
                      names_no_other_body(labels, body_count);
    const Status status = parallel_agree(
        comm, fits ? STATUS_OK : BAD_INPUT("the stored currents do not fit their scene"));
    if (!fits || status != STATUS_OK)
        return status;

    if (!sum->filling) {
        TRY(filling_create(sum->scene, sum->info.frequency, NULL, &sum->filling));
        sum->p = volume_create(lattice, p->part, 3, VALUE_COMPLEX);
        sum->field = volume_create(lattice, p->part, 3, VALUE_COMPLEX);
        sum->labels = volume_redistribute(comm, labels, p->part);
        sum->body_eps = alloc_copy(eps->data, body_count, sizeof(Complex));
    }
    add_volume(comm, &sum->p, p, weight);
    add_volume(comm, &sum->field, field, weight);
    return STATUS_OK;
}
