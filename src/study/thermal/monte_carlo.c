/* A realization lights the bodies from all sides with random phases. By reciprocity what each
 * unknown absorbs is an unbiased sample of what it emits, whatever the signs in Im K, and that one
 * solve serves every body and temperature. The field and the pattern need the random sources
 * themselves. */
#include "study/thermal/methods.h"

#include "base/petsc.h"
#include "study/thermal/pattern.h"
#include "study/thermal/waves.h"

enum { STREAM_ILLUMINATION = 1, STREAM_SOURCES = 2 };

typedef struct {
    Batch batch;
    Waves *waves;
    Vec first, second;
} Sampler;

static RandomStream stream_of(const Tally *tally, int64_t realization, uint32_t purpose)
{
    const Task *task = tally->emitter.task;
    return (RandomStream){task->scene->thermal->seed, task->frequency, realization, purpose};
}

/* A covariance C that smoothing has made indefinite has no square root. For random phases z and a
 * diagonal W, the pair W z and C z/W has the mean product C all the same. With W^2 the moduli of
 * C summed by rows, the two are equal where C is diagonal, and one solve will do. */
static Status draw_sources(Tally *tally, Sampler *sampler, int64_t realization, bool *equal)
{
    Emitter *emitter = &tally->emitter;
    const RandomStream stream = stream_of(tally, realization, STREAM_SOURCES);
    Mat covariance;
    Complex *times, *over;
    TRY(emitter_covariance(emitter, &covariance));
    TRY_PETSC(VecGetArray(sampler->first, &times));
    TRY_PETSC(VecGetArray(tally->scratch, &over));
    for (PetscInt i = 0; i < emitter->count; i++) {
        double weight;
        TRY(owners_row_weight(covariance, i, &weight));
        const Site *site = &emitter->sites[i];
        const Complex phase = random_phase(&stream, site->index, site->component);
        times[i] = phase * sqrt(weight);
        over[i] = weight > 0 ? phase / sqrt(weight) : 0;
    }
    TRY_PETSC(VecRestoreArray(tally->scratch, &over));
    TRY_PETSC(VecRestoreArray(sampler->first, &times));
    TRY_PETSC(MatMult(covariance, tally->scratch, sampler->second));

    PetscReal size, difference;
    TRY_PETSC(VecWAXPY(tally->scratch, -1, sampler->first, sampler->second));
    TRY_PETSC(VecNorm(sampler->first, NORM_2, &size));
    TRY_PETSC(VecNorm(tally->scratch, NORM_2, &difference));
    *equal = difference <= 1e-10 * size;
    return STATUS_OK;
}

/* The field of the impressed and the induced polarisation together is T p. Spoils both vectors. */
static Status add_field(Tally *tally, Vec first, Vec second)
{
    System *system = tally->emitter.system;
    TRY(system_apply_t(system, first, tally->scratch));
    if (second == first)
        TRY_PETSC(VecCopy(tally->scratch, first));
    else
        TRY(system_apply_t(system, second, first));
    TRY_PETSC(VecConjugate(first));
    TRY_PETSC(VecPointwiseMult(first, first, tally->scratch));
    TRY_PETSC(VecRealPart(first));
    return petsc_status(VecAXPY(tally->field, 1, first));
}

static Status sample_sources(Tally *tally, Sampler *sampler, int64_t realization, bool for_pattern)
{
    bool equal;
    TRY(draw_sources(tally, sampler, realization, &equal));
    Vec first = sampler->first, second = equal ? first : sampler->second;
    TRY(tally_solve_sources(tally, first));
    if (!equal)
        TRY(tally_solve_sources(tally, second));
    tally->source_samples++;
    if (for_pattern)
        TRY(pattern_add_pair(&tally->emitter, first, second, 1, tally->pattern));
    return tally->field ? add_field(tally, first, second) : STATUS_OK;
}

static Status realize(Tally *tally, void *context, int64_t step)
{
    Sampler *sampler = context;
    const Scene *scene = tally->emitter.task->scene;
    const int64_t realization = sampler->batch.first + step;
    Vec u = NULL;
    if (tally->emission) {
        const RandomStream stream = stream_of(tally, realization, STREAM_ILLUMINATION);
        waves_add_random(sampler->waves, &stream);
        TRY(waves_synthesize(sampler->waves, sampler->first));
        TRY(tally_solve(tally, sampler->first, &u));
    }
    const bool for_pattern = tally->emission && tally->pattern;
    if (for_pattern || (tally->field && realization < scene->thermal->field_realizations))
        TRY(sample_sources(tally, sampler, realization, for_pattern));
    return u ? tally_absorb(tally, u, tally->emission + step * scene->body_count) : STATUS_OK;
}

static Status sample(Tally *tally, Sampler *sampler)
{
    TRY(system_vector(tally->emitter.system, &sampler->first));
    TRY(system_vector(tally->emitter.system, &sampler->second));
    return tally_run(tally, sampler->batch.count, realize, sampler);
}

Status monte_carlo_work(Tally *tally, Batch batch)
{
    Sampler sampler = {.batch = batch, .waves = waves_create(&tally->emitter)};
    const Status status = sample(tally, &sampler);
    VecDestroy(&sampler.second);
    VecDestroy(&sampler.first);
    waves_destroy(sampler.waves);
    return status;
}
