/* The exact trace from one solve for each spherical wave that reaches a body. The waves that barely
 * do are not dropped, since a sharp resonance may live on one: those of an item share a solve, with
 * phases that make their cross terms cancel on average. */
#include "study/thermal/methods.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "base/petsc.h"
#include "study/thermal/pattern.h"
#include "study/thermal/waves.h"

typedef struct {
    Waves *waves;
    Vec e;
    int64_t *strong, *weak;
    int64_t strong_count, weak_count;
} Modes;

/* The mode's mean power on the body where that is largest, over the power of all modes together.
 * The lossless unknowns count as one more body. */
static Status strength_of(const Emitter *emitter, Vec e, double *strength)
{
    const int64_t groups = emitter->task->scene->body_count + 1;
    const Complex *values;
    TRY_PETSC(VecGetArrayRead(e, &values));
    double *power = NEW(double, 2 * groups), *count = power + groups;
    for (PetscInt i = 0; i < emitter->count; i++) {
        const int group = emitter->owners[i].body[0] - OWNER_NONE;
        power[group] += abs2(values[i]);
        count[group]++;
    }
    parallel_sum(emitter->task->comm, power, 2 * groups);
    const double all_modes = pow(creal(emitter->info->k), 3) / (6 * PI);
    *strength = 0;
    for (int64_t g = 0; g < groups; g++)
        if (count[g] > 0)
            *strength = fmax(*strength, power[g] / (count[g] * all_modes));
    free(power);
    return petsc_status(VecRestoreArrayRead(e, &values));
}

static Status sort_modes(const Tally *tally, int64_t item, int64_t items, Modes *modes)
{
    const Emitter *emitter = &tally->emitter;
    const Task *task = emitter->task;
    /* The weak modes are missing from the pattern, which is linear in their amplitudes. */
    const double margin = tally->pattern ? 1e-3 : 1e-1;
    const double least = margin * task->scene->solver.tolerance * emitter_smallness(emitter);
    for (int64_t mode = item; mode < waves_mode_count(modes->waves); mode += items) {
        if (!waves_has_mode(modes->waves, mode))
            continue;
        double strength;
        waves_add_mode(modes->waves, mode, 1);
        TRY(waves_synthesize(modes->waves, modes->e));
        TRY(strength_of(emitter, modes->e, &strength));
        if (strength > least)
            modes->strong[modes->strong_count++] = mode;
        else
            modes->weak[modes->weak_count++] = mode;
    }
    return STATUS_OK;
}

static Status solve_strong(Tally *tally, Modes *modes, int64_t mode)
{
    Vec u;
    waves_add_mode(modes->waves, mode, 1);
    TRY(waves_synthesize(modes->waves, modes->e));
    TRY(tally_solve(tally, modes->e, &u));
    if (tally->pattern) {
        Mat covariance;
        TRY(emitter_covariance(&tally->emitter, &covariance));
        TRY_PETSC(MatMult(covariance, u, modes->e));
        TRY_PETSC(VecConjugate(modes->e));
        TRY(tally_solve_sources(tally, modes->e));
        TRY(pattern_add_mode(&tally->emitter, mode, modes->e, tally->pattern));
    }
    return tally_absorb(tally, u, tally->emission);
}

static Status solve_weak(Tally *tally, Modes *modes)
{
    const RandomStream fixed = {0};
    for (int64_t i = 0; i < modes->weak_count; i++)
        waves_add_mode(modes->waves, modes->weak[i],
                       random_phase(&fixed, (int[]){(int)modes->weak[i], 0, 0}, 0));
    Vec u;
    TRY(waves_synthesize(modes->waves, modes->e));
    TRY(tally_solve(tally, modes->e, &u));
    TRY(tally_absorb(tally, u, tally->remainder));
    for (int b = 0; b < tally->emitter.task->scene->body_count; b++)
        tally->emission[b] += tally->remainder[b];
    return STATUS_OK;
}

static Status solve_step(Tally *tally, void *context, int64_t step)
{
    Modes *modes = context;
    return step < modes->strong_count ? solve_strong(tally, modes, modes->strong[step])
                                      : solve_weak(tally, modes);
}

static Status solve_modes(Tally *tally, int64_t item, int64_t items, Modes *modes)
{
    TRY(system_vector(tally->emitter.system, &modes->e));
    TRY(sort_modes(tally, item, items, modes));
    return tally_run(tally, modes->strong_count + (modes->weak_count > 0), solve_step, modes);
}

Status modal_work(Tally *tally, int64_t item, int64_t items)
{
    Modes modes = {.waves = waves_create(&tally->emitter)};
    const int64_t most = waves_mode_count(modes.waves) / items + 1;
    modes.strong = NEW(int64_t, most);
    modes.weak = NEW(int64_t, most);
    const Status status = solve_modes(tally, item, items, &modes);
    free(modes.weak);
    free(modes.strong);
    VecDestroy(&modes.e);
    waves_destroy(modes.waves);
    return status;
}
