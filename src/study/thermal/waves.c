/* The nodes lie on rings of one polar angle. The waves of a ring share their dependence on the
 * polar axis, and across it each is a product of two phases, so a ring's sum over one plane is a
 * small matrix product and no site needs a function evaluated. */
#include "study/thermal/waves.h"

#include "base/alloc.h"
#include "base/petsc.h"
#include "fields/direction.h"
#include "study/thermal/harmonics.h"

#include <cblas.h>
#include <petscdt.h>

typedef struct {
    double root_weight;     /* of the rule */
    Complex on_sites[2][3]; /* a theta or phi polarised wave at index zero of the box */
    Complex step[3];        /* its phase from one index to the next */
    Complex amplitude[2];
} Ray;

struct Waves {
    const Emitter *emitter;
    int degree, order; /* the highest of the modes that reach an unknown */
    int rings, spokes;
    double *cosines; /* of each ring */
    Complex *turns;  /* exp(j phi) of each spoke */
    int axes[3];     /* the two across the pole, then the pole's */
    Box box;         /* around this rank's unknowns */
    Ray *nodes;
    Complex *left, *right, *plane, *along; /* work space for one ring */
};

static Box local_box(const Emitter *emitter)
{
    Box box = {.n = {1, 1, 1}};
    for (int a = 0; a < 3 && emitter->count > 0; a++) {
        int lo = emitter->sites[0].index[a], hi = lo;
        for (PetscInt i = 1; i < emitter->count; i++) {
            lo = min_int(lo, emitter->sites[i].index[a]);
            hi = max_int(hi, emitter->sites[i].index[a]);
        }
        box.lo[a] = lo;
        box.n[a] = hi - lo + 1;
    }
    return box;
}

static void place_node(const Waves *waves, Direction polar, double weight, Ray *node)
{
    const Emitter *emitter = waves->emitter;
    const Scheme *scheme = emitter->info->scheme;
    const double k = creal(emitter->info->k);
    Direction from; /* in the grid's axes */
    double travel[3];
    for (int a = 0; a < 3; a++) {
        const int axis = waves->axes[a];
        from.r[axis] = polar.r[a];
        from.theta[axis] = polar.theta[a];
        from.phi[axis] = polar.phi[a];
        node->step[axis] = cexp(I * k * polar.r[a]);
        travel[axis] = -polar.r[a];
    }
    node->root_weight = sqrt(weight);
    Complex map[3][3];
    scheme->wave_map(k, travel, map);
    for (int c = 0; c < 3; c++) {
        double path = 0;
        for (int a = 0; a < 3; a++)
            path += from.r[a] * (waves->box.lo[a] + scheme->offset[c][a] - emitter->centre[a]);
        /* -Im T is k^3/(16 pi^2) times the integral of w w^H over unit waves. */
        const Complex scale = sqrt(weight * k * k * k) / (4 * PI) * cexp(I * k * path);
        node->on_sites[0][c] = scale * component_along(map[c], from.theta);
        node->on_sites[1][c] = scale * component_along(map[c], from.phi);
    }
}

static void place_nodes(Waves *waves)
{
    const double arc = 2 * PI / waves->spokes;
    waves->turns = NEW(Complex, waves->spokes);
    for (int spoke = 0; spoke < waves->spokes; spoke++)
        waves->turns[spoke] = cexp(I * arc * spoke);
    waves->cosines = NEW(double, waves->rings);
    double *weights = NEW(double, waves->rings);
    PetscCallAbort(PETSC_COMM_SELF,
                   PetscDTGaussQuadrature(waves->rings, -1, 1, waves->cosines, weights));
    Ray *node = waves->nodes = NEW(Ray, (int64_t)waves->rings * waves->spokes);
    for (int ring = 0; ring < waves->rings; ring++)
        for (int spoke = 0; spoke < waves->spokes; spoke++) {
            const double z = waves->cosines[ring];
            const Complex turn = waves->turns[spoke];
            place_node(waves, direction_of(z, sqrt(1 - z * z), creal(turn), cimag(turn)),
                       weights[ring] * arc, node++);
        }
    free(weights);
}

/* Beyond this degree, or order, a wave has under about 1e-10 of the power at this distance from the
 * centre, or from the axis. */
static int bandwidth(const Emitter *emitter, double distance)
{
    const double size = creal(emitter->info->k) * distance;
    return (int)(size + 4.5 * cbrt(size) + 3);
}

Waves *waves_create(const Emitter *emitter)
{
    Waves *waves = NEW(Waves, 1);
    const int pole = emitter->long_axis, degree = bandwidth(emitter, emitter->radius);
    const int order = min_int(degree, bandwidth(emitter, emitter->girth) + 1);
    *waves = (Waves){.emitter = emitter,
                     .degree = degree,
                     .order = order,
                     .rings = degree + 2,
                     .spokes = 2 * order + 4,
                     .axes = {(pole + 1) % 3, (pole + 2) % 3, pole},
                     .box = local_box(emitter)};
    place_nodes(waves);
    const int64_t rows = 3 * (int64_t)waves->box.n[waves->axes[0]];
    const int64_t columns = waves->box.n[waves->axes[1]];
    waves->left = NEW(Complex, waves->spokes * rows);
    waves->right = NEW(Complex, waves->spokes * columns);
    waves->plane = NEW(Complex, rows * columns);
    waves->along = NEW(Complex, waves->box.n[pole]);
    return waves;
}

void waves_destroy(Waves *waves)
{
    if (!waves)
        return;
    free(waves->along);
    free(waves->plane);
    free(waves->right);
    free(waves->left);
    free(waves->nodes);
    free(waves->turns);
    free(waves->cosines);
    free(waves);
}

int64_t waves_mode_count(const Waves *waves)
{
    return harmonic_count(waves->degree);
}

bool waves_has_mode(const Waves *waves, int64_t mode)
{
    return abs(harmonic_order(mode)) <= waves->order;
}

void waves_add_mode(Waves *waves, int64_t mode, Complex weight)
{
    const int64_t m = abs(harmonic_order(mode));
    Ray *node = waves->nodes;
    for (int ring = 0; ring < waves->rings; ring++) {
        const double z = waves->cosines[ring];
        Complex value[2];
        harmonic_on_ring(mode, z, sqrt(1 - z * z), value);
        for (int spoke = 0; spoke < waves->spokes; spoke++, node++) {
            const Complex turn = node->root_weight * waves->turns[m * spoke % waves->spokes];
            for (int side = 0; side < 2; side++)
                node->amplitude[side] += weight * creal(value[side] * turn);
        }
    }
}

void waves_add_random(Waves *waves, const RandomStream *stream)
{
    for (int q = 0; q < waves->rings * waves->spokes; q++)
        for (int side = 0; side < 2; side++)
            waves->nodes[q].amplitude[side] +=
                random_phase(stream, (int[]){q / waves->spokes, q % waves->spokes, 0}, side);
}

static void fill_powers(Complex first, Complex ratio, int count, Complex *values)
{
    for (int i = 0; i < count; i++, first *= ratio)
        values[i] = first;
}

/* Leaves the ring's sum as plane[component][first axis][second axis] times along[polar axis]. */
static void sum_ring(Waves *waves, Ray *ring)
{
    const int *axes = waves->axes;
    const int rows = waves->box.n[axes[0]], columns = waves->box.n[axes[1]];
    for (int64_t spoke = 0; spoke < waves->spokes; spoke++) {
        Ray *node = &ring[spoke];
        for (int c = 0; c < 3; c++)
            fill_powers(node->amplitude[0] * node->on_sites[0][c] +
                            node->amplitude[1] * node->on_sites[1][c],
                        node->step[axes[0]], rows, waves->left + (3 * spoke + c) * rows);
        fill_powers(1, node->step[axes[1]], columns, waves->right + spoke * columns);
        node->amplitude[0] = node->amplitude[1] = 0;
    }
    const Complex one = 1, zero = 0;
    cblas_zgemm(CblasRowMajor, CblasTrans, CblasNoTrans, 3 * rows, columns, waves->spokes, &one,
                waves->left, 3 * rows, waves->right, columns, &zero, waves->plane, columns);
    fill_powers(1, ring->step[axes[2]], waves->box.n[axes[2]], waves->along);
}

Status waves_synthesize(Waves *waves, Vec e)
{
    const Emitter *emitter = waves->emitter;
    const int first = waves->axes[0], second = waves->axes[1], pole = waves->axes[2];
    const Box box = waves->box;
    Complex *values;
    TRY_PETSC(VecZeroEntries(e));
    TRY_PETSC(VecGetArray(e, &values));
    for (int64_t ring = 0; ring < waves->rings; ring++) {
        sum_ring(waves, waves->nodes + ring * waves->spokes);
        for (PetscInt i = 0; i < emitter->count; i++) {
            const Site *site = &emitter->sites[i];
            const int64_t row =
                (int64_t)site->component * box.n[first] + site->index[first] - box.lo[first];
            values[i] += waves->plane[row * box.n[second] + site->index[second] - box.lo[second]] *
                         waves->along[site->index[pole] - box.lo[pole]];
        }
    }
    return petsc_status(VecRestoreArray(e, &values));
}
