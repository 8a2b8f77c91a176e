#include "study/thermal/emitter.h"

#include "base/alloc.h"
#include "base/petsc.h"
#include "study/thermal/plan.h"
#include "study/thermal/spectrum.h"

static double coordinate(const Emitter *emitter, PetscInt i, int axis)
{
    const Site *site = &emitter->sites[i];
    return site->index[axis] + emitter->info->scheme->offset[site->component][axis];
}

static void enclose(Emitter *emitter)
{
    double reach[3][2]; /* the largest of -x and of x */
    for (int a = 0; a < 3; a++) {
        reach[a][0] = reach[a][1] = -INFINITY;
        for (PetscInt i = 0; i < emitter->count; i++) {
            reach[a][0] = fmax(reach[a][0], -coordinate(emitter, i, a));
            reach[a][1] = fmax(reach[a][1], coordinate(emitter, i, a));
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, reach, 6, MPI_DOUBLE, MPI_MAX, emitter->task->comm);
    for (int a = 0; a < 3; a++) {
        emitter->centre[a] = (reach[a][1] - reach[a][0]) / 2;
        const double *longest = reach[emitter->long_axis];
        if (reach[a][0] + reach[a][1] >= longest[0] + longest[1])
            emitter->long_axis = a;
    }
    double farthest[2] = {0}; /* squared, from the centre and from the axis */
    for (PetscInt i = 0; i < emitter->count; i++) {
        double along = 0, across = 0;
        for (int a = 0; a < 3; a++)
            *(a == emitter->long_axis ? &along : &across) +=
                pow(coordinate(emitter, i, a) - emitter->centre[a], 2);
        farthest[0] = fmax(farthest[0], along + across);
        farthest[1] = fmax(farthest[1], across);
    }
    MPI_Allreduce(MPI_IN_PLACE, farthest, 2, MPI_DOUBLE, MPI_MAX, emitter->task->comm);
    emitter->radius = sqrt(farthest[0]) + 0.5;
    emitter->girth = sqrt(farthest[1]) + 0.5;
}

static void warm_up(Emitter *emitter)
{
    const Scene *scene = emitter->task->scene;
    const double frequency = emitter->task->frequency;
    bool *lossy = plan_lossy_bodies(scene, frequency);
    double *theta = NEW(double, scene->body_count);
    for (int b = 0; b < scene->body_count; b++) {
        if (lossy[b])
            theta[b] = spectrum_theta(scene->thermal->warmth.law, frequency,
                                      plan_temperature(scene, b, 0));
        emitter->theta = fmax(emitter->theta, theta[b]);
    }
    emitter->warmth = NEW(double, emitter->count);
    for (PetscInt i = 0; i < emitter->count && emitter->theta > 0; i++) {
        const Owner *owner = &emitter->owners[i];
        for (int part = 0; part < OWNER_PARTS && owner->body[part] != OWNER_NONE; part++)
            emitter->warmth[i] +=
                owner_fraction(owner, part) * (theta[owner->body[part]] / emitter->theta);
    }
    free(theta);
    free(lossy);
}

Status emitter_create(const Task *task, int64_t solves, Emitter *emitter)
{
    *emitter = (Emitter){.task = task};
    TRY(solver_prepare(task->solver, task->scene, task->frequency, solves, task->report));
    emitter->system = solver_system(task->solver);
    emitter->info = system_info(emitter->system);
    TRY(system_k_matrix(emitter->system, &emitter->loss));
    TRY_PETSC(MatImaginaryPart(emitter->loss));
    TRY_PETSC(MatGetLocalSize(emitter->loss, &emitter->count, NULL));
    emitter->sites = NEW(Site, emitter->count);
    system_sites(emitter->system, emitter->sites);
    emitter->owners = NEW(Owner, emitter->count);
    TRY(owners_find(task, emitter->loss, emitter->sites, emitter->owners));
    warm_up(emitter);
    enclose(emitter);
    return STATUS_OK;
}

void emitter_destroy(Emitter *emitter)
{
    MatDestroy(&emitter->loss);
    MatDestroy(&emitter->covariance);
    free(emitter->warmth);
    free(emitter->owners);
    free(emitter->sites);
}

static Status weigh_loss(Emitter *emitter, Vec half, Mat *transposed)
{
    Complex *values;
    TRY_PETSC(VecGetArray(half, &values));
    for (PetscInt i = 0; i < emitter->count; i++)
        values[i] = emitter->warmth[i] / 2;
    TRY_PETSC(VecRestoreArray(half, &values));
    TRY_PETSC(MatDuplicate(emitter->loss, MAT_COPY_VALUES, &emitter->covariance));
    TRY_PETSC(MatDuplicate(emitter->loss, MAT_COPY_VALUES, transposed));
    TRY_PETSC(MatDiagonalScale(emitter->covariance, half, NULL));
    TRY_PETSC(MatDiagonalScale(*transposed, NULL, half));
    return petsc_status(MatAXPY(emitter->covariance, 1, *transposed, SAME_NONZERO_PATTERN));
}

Status emitter_covariance(Emitter *emitter, Mat *covariance)
{
    Status status = STATUS_OK;
    if (!emitter->covariance) {
        Vec half = NULL;
        Mat transposed = NULL;
        TRY(system_vector(emitter->system, &half));
        status = weigh_loss(emitter, half, &transposed);
        MatDestroy(&transposed);
        VecDestroy(&half);
    }
    *covariance = emitter->covariance;
    return status;
}

double emitter_smallness(const Emitter *emitter)
{
    const double square = pow(creal(emitter->info->k) * emitter->radius, 2);
    return square / (1 + square);
}
