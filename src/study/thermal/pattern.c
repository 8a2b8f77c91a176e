#include "study/thermal/pattern.h"

#include "base/alloc.h"
#include "fields/far_field.h"
#include "scene/outputs.h"
#include "study/thermal/harmonics.h"

static Angles angles_of(const Scene *scene)
{
    const FarFieldRequest *request = &scene->outputs->far_field;
    return (Angles){request->theta.count, request->phi.count, request->theta.values,
                    request->phi.values};
}

int64_t pattern_size(const Scene *scene)
{
    const Angles angles = angles_of(scene);
    return 2 * (int64_t)angles.theta_count * angles.phi_count;
}

/* The far field of p, scaled so that its square integrates to p^H (-Im T) p. */
static Status radiate(const Emitter *emitter, Vec p, Complex *amplitudes)
{
    const SystemInfo *info = emitter->info;
    const int64_t size = pattern_size(emitter->task->scene);
    Volume volume = {0};
    TRY(system_expand(emitter->system, p, &volume));
    FarField *far = far_field_create(info, &volume);
    volume_destroy(&volume);
    far_field_grid(far, angles_of(emitter->task->scene), amplitudes, amplitudes + size / 2);
    far_field_destroy(far);
    const double scale = 1 / (sqrt(creal(info->k)) * info->grid.step);
    for (int64_t i = 0; i < size; i++)
        amplitudes[i] *= scale;
    return STATUS_OK;
}

Status pattern_add_pair(const Emitter *emitter, Vec first, Vec second, double weight,
                        double *pattern)
{
    const int64_t size = pattern_size(emitter->task->scene);
    Complex *one = NEW(Complex, 2 * size), *other = second == first ? one : one + size;
    Status status = radiate(emitter, first, one);
    if (status == STATUS_OK && other != one)
        status = radiate(emitter, second, other);
    for (int64_t i = 0; i < size; i++)
        pattern[i] += 4 * emitter->theta * weight * creal(one[i] * conj(other[i]));
    free(one);
    return status;
}

/* The wave from a direction is the sum of the modes, each times its harmonic there. So what the
 * body absorbs of it is a double sum over modes, of which the far field of p is the inner one. */
Status pattern_add_mode(const Emitter *emitter, int64_t mode, Vec p, double *pattern)
{
    const Angles angles = angles_of(emitter->task->scene);
    const Grid *grid = &emitter->info->grid;
    const int64_t half = pattern_size(emitter->task->scene) / 2;
    Complex *amplitudes = NEW(Complex, 2 * half);
    const Status status = radiate(emitter, p, amplitudes);
    for (int64_t i = 0; i < half; i++) {
        const Direction to =
            direction_at(angles.theta[i / angles.phi_count], angles.phi[i % angles.phi_count]);
        double harmonic[3], along_theta = 0, along_phi = 0, path = 0;
        harmonic_at(mode, emitter->long_axis, to.r, harmonic);
        for (int a = 0; a < 3; a++) {
            along_theta += harmonic[a] * to.theta[a];
            along_phi += harmonic[a] * to.phi[a];
            path += to.r[a] * (grid->origin[a] / grid->step + emitter->centre[a]);
        }
        const Complex weight = 4 * emitter->theta * cexp(-I * emitter->info->k * path);
        pattern[i] += along_theta * creal(weight * amplitudes[i]);
        pattern[half + i] += along_phi * creal(weight * amplitudes[half + i]);
    }
    free(amplitudes);
    return status;
}

static void record_axis(Record *result, const char *path, const double *radians, int64_t count)
{
    double *degrees =
        record_array(result, path, "deg", SHOW_CSV | SHOW_AXIS, VALUE_REAL, 1, &count, NULL);
    for (int64_t i = 0; i < count; i++)
        degrees[i] = radians[i] / DEGREE;
}

void pattern_record(Record *result, const Scene *scene, const double *pattern)
{
    static const char *const paths[] = {"emission_pattern/theta_polarized",
                                        "emission_pattern/phi_polarized", "emission_pattern/total"};
    const Angles angles = angles_of(scene);
    const int64_t shape[] = {angles.theta_count, angles.phi_count}, half = shape[0] * shape[1];
    record_axis(result, "emission_pattern/theta_deg", angles.theta, shape[0]);
    record_axis(result, "emission_pattern/phi_deg", angles.phi, shape[1]);
    double *columns[3];
    for (int c = 0; c < 3; c++)
        columns[c] =
            record_array(result, paths[c], "W/Hz/sr", SHOW_CSV, VALUE_REAL, 2, shape, NULL);
    /* Truncation and sampling may leave a null slightly below zero. */
    for (int64_t i = 0; i < half; i++) {
        columns[0][i] = fmax(pattern[i], 0);
        columns[1][i] = fmax(pattern[half + i], 0);
        columns[2][i] = columns[0][i] + columns[1][i];
    }
}
