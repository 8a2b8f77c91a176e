#include "study/thermal/owners.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "base/petsc.h"
#include "scheme/filling.h"
#include "study/thermal/plan.h"

Status owners_row_weight(Mat matrix, PetscInt local_row, double *weight)
{
    PetscInt first, count;
    const Complex *values;
    TRY_PETSC(MatGetOwnershipRange(matrix, &first, NULL));
    TRY_PETSC(MatGetRow(matrix, first + local_row, &count, NULL, &values));
    *weight = 0;
    for (PetscInt i = 0; i < count; i++)
        *weight += fabs(creal(values[i]));
    return petsc_status(MatRestoreRow(matrix, first + local_row, &count, NULL, &values));
}

/* The loss of each body in up to two cells. */
typedef struct {
    int count;
    int16_t body[2 * MIX_CAPACITY];
    double loss[2 * MIX_CAPACITY];
} Claims;

static void add_claims(const Filling *filling, const double centre[3], Claims *claims)
{
    Mix mix;
    raster_mix(filling->raster, centre, &mix);
    for (int p = 0; p < mix.count; p++) {
        const int32_t region = mix.parts[p].region;
        const double loss = -cimag(filling->eps[region]) * mix.parts[p].fraction;
        if (!(loss > 0))
            continue;
        int place = 0;
        while (place < claims->count && claims->body[place] != filling->body[region])
            place++;
        claims->count = max_int(claims->count, place + 1);
        claims->body[place] = filling->body[region];
        claims->loss[place] += loss;
    }
}

static int largest_claim(const Claims *claims, int except)
{
    int largest = -1;
    for (int i = 0; i < claims->count; i++)
        if (i != except && (largest < 0 || claims->loss[i] > claims->loss[largest]))
            largest = i;
    return largest;
}

static Owner sole_owner(int body)
{
    return (Owner){{(int16_t)body, OWNER_NONE}, 0};
}

static Owner owner_of(const Filling *filling, const Site *site)
{
    const double *offset = filling->scheme->offset[site->component];
    const Box box = {{site->index[0], site->index[1], site->index[2]}, {1, 1, 1}};
    int32_t region;
    raster_label(filling->raster, box, offset, true, &region);
    if (region >= 0 && cimag(filling->eps[region]) != 0)
        return sole_owner(filling->body[region]);

    double centre[3];
    for (int a = 0; a < 3; a++)
        centre[a] = site->index[a] + offset[a];
    Claims claims = {0};
    add_claims(filling, centre, &claims);
    if (claims.count == 0) { /* an edge takes loss from the cells of its two nodes as well */
        centre[site->component] -= 0.5;
        add_claims(filling, centre, &claims);
        centre[site->component] += 1;
        add_claims(filling, centre, &claims);
    }
    const int first = largest_claim(&claims, -1), second = largest_claim(&claims, first);
    if (second < 0)
        return sole_owner(first < 0 ? OWNER_NONE : claims.body[first]);
    return (Owner){{claims.body[first], claims.body[second]},
                   (float)(claims.loss[second] / (claims.loss[first] + claims.loss[second]))};
}

/* The one lossy body, or OWNER_NONE if there are several. */
static int only_lossy_body(const Task *task)
{
    bool *lossy = plan_lossy_bodies(task->scene, task->frequency);
    int count = 0, last = OWNER_NONE;
    for (int b = 0; b < task->scene->body_count; b++)
        if (lossy[b]) {
            count++;
            last = b;
        }
    free(lossy);
    return count == 1 ? last : OWNER_NONE;
}

/* Without a filling, all the loss is one body's. */
static Status assign(const Filling *filling, int only, Mat loss, const Site *sites, Owner *owners)
{
    PetscInt count;
    TRY_PETSC(MatGetLocalSize(loss, &count, NULL));
    for (PetscInt i = 0; i < count; i++) {
        double weight;
        TRY(owners_row_weight(loss, i, &weight));
        owners[i] = weight == 0 ? sole_owner(OWNER_NONE)
                    : filling   ? owner_of(filling, &sites[i])
                                : sole_owner(only);
    }
    return STATUS_OK;
}

Status owners_find(const Task *task, Mat loss, const Site *sites, Owner *owners)
{
    const int only = only_lossy_body(task);
    Filling *filling = NULL;
    Status status = STATUS_OK;
    if (only == OWNER_NONE)
        status = filling_create(task->scene, task->frequency, NULL, &filling);
    if (status == STATUS_OK)
        status = assign(filling, only, loss, sites, owners);
    filling_destroy(filling);
    return parallel_agree(task->comm, status);
}
