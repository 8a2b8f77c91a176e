/* T(n) is the integral of g(n + s) (k^2 + grad grad) L(s), with L the product of three hats. The
 * derivatives fall on L: a hat's first is a pair of steps and its second three deltas. What is left
 * are integrals of g times multilinear weights over unit cubes and squares of the lattice. */
#include "scheme/voxel_near.h"

#include "base/alloc.h"
#include "scheme/schemes.h"

#include <petscdt.h>

enum { MOST_POINTS = 12 };

typedef struct {
    int count;
    PetscReal nodes[MOST_POINTS], weights[MOST_POINTS];
} Rule;

/* The integral of g times the weight that is one at a corner and zero at the others. */
typedef struct {
    Complex corner[2][2][2];
} Moments;

/* Squares lie across x, and have only the corners [0]. */
typedef struct {
    Moments cubes[VOXEL_NEAR][VOXEL_NEAR][VOXEL_NEAR];
    Moments squares[VOXEL_NEAR + 1][VOXEL_NEAR][VOXEL_NEAR];
} Integrals;

static void add_point(Moments *moments, Complex k, const int cell[3], const double t[3],
                      double weight)
{
    const double x = cell[0] + t[0], y = cell[1] + t[1], z = cell[2] + t[2];
    const Complex value = weight * green(k, sqrt(x * x + y * y + z * z));
    FOR_BOX (c, ((Box){.n = {2, 2, 2}}))
        moments->corner[c[0]][c[1]][c[2]] +=
            (c[0] ? t[0] : 1 - t[0]) * (c[1] ? t[1] : 1 - t[1]) * (c[2] ? t[2] : 1 - t[2]) * value;
}

/* Duffy's rule for the cell at the origin: each pyramid with its apex there is a stretched cube,
 * whose Jacobian cancels the singularity. */
static void add_pyramids(Moments *moments, Complex k, bool square, const double t[3], double weight)
{
    const double height = t[2];
    for (int apex = square; apex < 3; apex++) {
        double point[3] = {t[0] * height, t[1] * height, height};
        point[2] = point[apex];
        point[apex] = height;
        add_point(moments, k, (int[3]){0}, point, weight * (square ? height : height * height));
    }
}

static Moments integrate(Complex k, const Rule *rule, const int cell[3], bool square)
{
    Moments moments = {0};
    FOR_BOX (q, ((Box){.n = {square ? 1 : rule->count, rule->count, rule->count}})) {
        const double t[3] = {square ? 0 : rule->nodes[q[0]], rule->nodes[q[1]], rule->nodes[q[2]]};
        const double weight =
            (square ? 1 : rule->weights[q[0]]) * rule->weights[q[1]] * rule->weights[q[2]];
        if (cell[0] + cell[1] + cell[2] == 0)
            add_pyramids(&moments, k, square, t, weight);
        else
            add_point(&moments, k, cell, t, weight);
    }
    return moments;
}

static void integrate_all(Complex k, Integrals *integrals)
{
    /* By the cell's distance from the singularity. */
    Rule rules[] = {
        {.count = MOST_POINTS}, {.count = 10}, {.count = 7}, {.count = 6}, {.count = 5}};
    for (int r = 0; r < COUNT_OF(rules); r++)
        (void)PetscDTGaussQuadrature(rules[r].count, 0, 1, rules[r].nodes, rules[r].weights);
    FOR_BOX (n, ((Box){.n = {VOXEL_NEAR + 1, VOXEL_NEAR, VOXEL_NEAR}})) {
        const Rule *rule = &rules[min_int(max_int(n[0], max_int(n[1], n[2])), COUNT_OF(rules) - 1)];
        integrals->squares[n[0]][n[1]][n[2]] = integrate(k, rule, n, true);
        if (n[0] < VOXEL_NEAR)
            integrals->cubes[n[0]][n[1]][n[2]] = integrate(k, rule, n, false);
    }
}

typedef enum { HAT, SLOPE, DELTA } Profile;

/* The integral of g times a product of profiles centred on node n. A delta may be along x only. */
static Complex against(const Integrals *integrals, const int n[3], const Profile profiles[3])
{
    const bool square = profiles[0] == DELTA;
    const Box sides = {.n = {square ? 1 : 2, 2, 2}};
    Complex sum = 0;
    FOR_BOX (below, sides)
        FOR_BOX (corner, sides) {
            int cell[3], c[3], weight = 1;
            for (int a = 0; a < 3; a++) {
                weight *= profiles[a] == SLOPE ? 2 * below[a] - 1 : corner[a] == below[a];
                /* The cell below zero is the mirror image of the one above. */
                cell[a] = max_int(n[a] - below[a], 0);
                c[a] = n[a] < below[a] ? 1 - corner[a] : corner[a];
            }
            const Moments *moments = square ? &integrals->squares[cell[0]][cell[1]][cell[2]]
                                            : &integrals->cubes[cell[0]][cell[1]][cell[2]];
            sum += weight * moments->corner[c[0]][c[1]][c[2]];
        }
    return sum;
}

void voxel_near_fill(Complex k, VoxelNear *near)
{
    Integrals *integrals = NEW(Integrals, 1);
    integrate_all(k, integrals);
    FOR_BOX (n, ((Box){.n = {VOXEL_NEAR, VOXEL_NEAR, VOXEL_NEAR}})) {
        Complex xx = k * k * against(integrals, n, (Profile[3]){HAT, HAT, HAT});
        for (int step = -1; step <= 1; step++)
            xx += (step ? 1 : -2) * against(integrals, (int[3]){abs(n[0] + step), n[1], n[2]},
                                            (Profile[3]){DELTA, HAT, HAT});
        near->xx[n[0]][n[1]][n[2]] = xx;
        near->yz[n[0]][n[1]][n[2]] =
            n[1] && n[2] ? against(integrals, n, (Profile[3]){HAT, SLOPE, SLOPE}) : 0;
    }
    free(integrals);
}
