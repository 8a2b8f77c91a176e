#include "study/thermal/tally.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "base/petsc.h"
#include "scene/outputs.h"
#include "scene/thermal.h"
#include "study/thermal/maps.h"
#include "study/thermal/pattern.h"

static const char *const GUESS_PATHS[TALLY_STEP_SOLVES] = {"guess_0", "guess_1", "guess_2"};
static const double TIGHTEST_TOLERANCE = 1e-8;

static double *start_sum(Record *record, const Record *partial, const char *path, int64_t count)
{
    const Entry *earlier = partial ? record_find(partial, path) : NULL;
    const void *values = earlier && entry_count(earlier) == count ? earlier->data : NULL;
    return count > 0 ? record_array(record, path, "", 0, VALUE_REAL, 1, &count, values) : NULL;
}

static Status resume(Tally *tally, const Record *partial)
{
    tally->step = (int64_t)record_number(partial, "step");
    tally->solves = (int64_t)record_number(partial, ITEM_SOLVES);
    tally->source_samples = (int64_t)record_number(partial, ITEM_SOURCE_SAMPLES);
    tally->worst = (SolveInfo){.converged = record_number(partial, "converged") != 0,
                               .iterations = (int)record_number(partial, "iterations"),
                               .residual = record_number(partial, "residual")};
    if (record_find(partial, ITEM_HISTORY))
        record_put(tally->record, NULL, record_find(partial, ITEM_HISTORY));
    for (; tally->guesses < TALLY_STEP_SOLVES; tally->guesses++) {
        const Entry *guess = record_find(partial, GUESS_PATHS[tally->guesses]);
        if (!guess)
            break;
        Vec *flux = &tally->flux[tally->guesses];
        TRY(system_vector(tally->emitter.system, flux));
        TRY(system_restrict(tally->emitter.system, &guess->volume, *flux));
    }
    return STATUS_OK;
}

Status tally_create(const Task *task, int64_t expected_solves, int64_t samples,
                    const Record *partial, Record *record, Tally *tally)
{
    const int bodies = task->scene->body_count;
    *tally = (Tally){.record = record, .worst.converged = true};
    TRY(emitter_create(task, expected_solves, &tally->emitter));
    tally->emission = start_sum(record, partial, ITEM_EMISSION, samples * bodies);
    tally->remainder = start_sum(record, partial, ITEM_REMAINDER, bodies);
    tally->pattern = start_sum(record, partial, ITEM_PATTERN, pattern_size(task->scene));
    TRY(system_vector(tally->emitter.system, &tally->shares));
    TRY(system_vector(tally->emitter.system, &tally->scratch));
    if (task->scene->thermal->rms_field)
        TRY(system_vector(tally->emitter.system, &tally->field));
    return partial && record_find(partial, "step") ? resume(tally, partial) : STATUS_OK;
}

void tally_destroy(Tally *tally)
{
    for (int i = 0; i < TALLY_STEP_SOLVES; i++)
        VecDestroy(&tally->flux[i]);
    VecDestroy(&tally->scratch);
    VecDestroy(&tally->field);
    VecDestroy(&tally->shares);
    emitter_destroy(&tally->emitter);
}

typedef Status (*MapAdder)(const Emitter *emitter, Vec values, double scale, Volume *map);

static Status store_map(Tally *tally, const Record *partial, const char *path, MapAdder add,
                        Vec values, double scale)
{
    const Task *task = tally->emitter.task;
    Volume map = map_create(task);
    map_add(task, partial ? record_find(partial, path) : NULL, &map);
    const Status status = add(&tally->emitter, values, scale, &map);
    record_volume(tally->record, path, "", 0, &map);
    return status;
}

static Status store_guesses(Tally *tally)
{
    record_integer(tally->record, "step", 0, tally->step);
    const int count = min_int(max_int(tally->step_solves, tally->guesses), TALLY_STEP_SOLVES);
    for (int i = 0; i < count; i++) {
        Volume guess = {0};
        TRY(system_expand(tally->emitter.system, tally->flux[i], &guess));
        record_volume(tally->record, GUESS_PATHS[i], "", 0, &guess);
    }
    return STATUS_OK;
}

Status tally_store(Tally *tally, const Record *partial, Status status)
{
    if (status != STATUS_OK && status != STATUS_STOPPED)
        return status;
    Record *record = tally->record;
    const SystemInfo *info = tally->emitter.info;
    record_bool(record, "converged", 0, tally->worst.converged);
    record_real(record, "residual", "", 0, tally->worst.residual);
    record_integer(record, "iterations", 0, tally->worst.iterations);
    record_integer(record, ITEM_SOLVES, 0, tally->solves);
    record_integer(record, ITEM_SOURCE_SAMPLES, 0, tally->source_samples);
    const double watts = 4 * tally->emitter.theta;
    if (tally->emission && tally->emitter.task->scene->outputs->fields)
        TRY(store_map(tally, partial, ITEM_SHARES, map_add_shares, tally->shares, watts));
    /* A polarisation in V/m, root mean square, radiates k step^2 p^H (-Im T) p / eta. */
    const double eta = ETA_0 / sqrt(creal(info->background));
    if (tally->source_samples > 0 && tally->field)
        TRY(store_map(tally, partial, ITEM_FIELD, map_add_squares, tally->field,
                      watts * eta / (creal(info->k) * pow(info->grid.step, 2))));
    if (status == STATUS_STOPPED)
        TRY(store_guesses(tally));
    return status;
}

Status tally_run(Tally *tally, int64_t steps, Step step, void *context)
{
    for (; tally->step < steps; tally->step++) {
        TRY(step(tally, context, tally->step));
        tally->solves += tally->step_solves;
        tally->step_solves = tally->guesses = 0;
    }
    return STATUS_OK;
}

Status tally_solve(Tally *tally, Vec e, Vec *u)
{
    const Task *task = tally->emitter.task;
    const int slot = tally->step_solves++;
    if (!tally->flux[slot])
        TRY(system_vector(tally->emitter.system, &tally->flux[slot]));
    *u = tally->flux[slot];
    PetscReal norm;
    TRY_PETSC(VecNorm(e, NORM_2, &norm));
    if (norm == 0)
        return petsc_status(VecZeroEntries(*u));

    /* In a small conductor the residual drives eddy currents as the incident magnetic field does,
     * which is weaker than the electric by kR. */
    double asked = task->scene->solver.tolerance;
    TRY_PETSC(PetscOptionsGetReal(NULL, NULL, "-ksp_rtol", &asked, NULL));
    const double needed =
        fmax(asked * sqrt(emitter_smallness(&tally->emitter)), TIGHTEST_TOLERANCE);
    const SolveOptions options = {.warm = slot < tally->guesses, .tolerance = fmin(asked, needed)};
    SolveInfo info;
    TRY(solver_solve(task->solver, e, *u, &options, &info));
    if (info.iterations > tally->worst.iterations)
        record_array(tally->record, ITEM_HISTORY, "", 0, VALUE_REAL, 1,
                     &(int64_t){info.iterations + 1}, info.history);
    tally->worst.converged &= info.converged;
    tally->worst.iterations = max_int(tally->worst.iterations, info.iterations);
    tally->worst.residual = fmax(tally->worst.residual, info.residual);
    return STATUS_OK;
}

/* A^T = I - X (I + T), so its inverse is I + X A^-1 (I + T). */
Status tally_solve_sources(Tally *tally, Vec s)
{
    System *system = tally->emitter.system;
    Vec u;
    TRY(system_apply_t(system, s, tally->scratch));
    TRY_PETSC(VecAXPY(tally->scratch, 1, s));
    TRY(tally_solve(tally, tally->scratch, &u));
    TRY(system_apply_x(system, u, tally->scratch));
    return petsc_status(VecAXPY(s, 1, tally->scratch));
}

Status tally_absorb(Tally *tally, Vec u, double *emission)
{
    const Emitter *emitter = &tally->emitter;
    const int bodies = emitter->task->scene->body_count;
    const Complex *flux, *lost;
    Complex *shares;
    TRY_PETSC(MatMult(emitter->loss, u, tally->scratch));
    TRY_PETSC(VecGetArrayRead(u, &flux));
    TRY_PETSC(VecGetArrayRead(tally->scratch, &lost));
    TRY_PETSC(VecGetArray(tally->shares, &shares));
    double *sums = NEW(double, bodies);
    for (PetscInt i = 0; i < emitter->count; i++) {
        const Owner *owner = &emitter->owners[i];
        const double term = creal(conj(flux[i]) * lost[i]);
        shares[i] += emitter->warmth[i] * term;
        for (int part = 0; part < OWNER_PARTS && owner->body[part] != OWNER_NONE; part++)
            sums[owner->body[part]] += owner_fraction(owner, part) * term;
    }
    parallel_sum(emitter->task->comm, sums, bodies);
    for (int b = 0; b < bodies; b++)
        emission[b] += 4 * sums[b];
    free(sums);
    TRY_PETSC(VecRestoreArray(tally->shares, &shares));
    TRY_PETSC(VecRestoreArrayRead(tally->scratch, &lost));
    return petsc_status(VecRestoreArrayRead(u, &flux));
}
