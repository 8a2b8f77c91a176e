#include "solver/maxwell.h"

#include "base/petsc.h"
#include "solver/yee.h"

/* A preconditioner needs only a rough absorber, and each cell more costs dearly in the factor. */
enum { LAYER = 2 };
/* At the outer wall, times k. The real part swallows evanescent fields. */
static const Complex STRETCH = 1.0 - 2.0 * I;

typedef struct {
    const Frame *frame;
    Box inner, box;
    Complex k;
} Domain;

/* Its outermost nodes lie in a conducting wall. */
Box maxwell_box(const Frame *frame, Box unknowns)
{
    Box box = box_grow(unknowns, LAYER);
    for (int a = 0; a < 3; a++)
        if (frame->mirror[a].active)
            box.n[a] = frame->kept.lo[a] + frame->kept.n[a] - box.lo[a];
    return box;
}

static Complex stretch(const Domain *domain, int axis, double position)
{
    const double lowest = domain->inner.lo[axis], highest = lowest + domain->inner.n[axis] - 1;
    const Mirror *mirror = &domain->frame->mirror[axis];
    const double beyond =
        mirror->active ? lowest - mirror->sum[(axis + 1) % 3] + position : position - highest;
    const double depth = fmax(0, fmax(lowest - position, beyond)) / LAYER;
    return 1 + STRETCH * depth * depth / domain->k;
}

/* What stretching the coordinates does to the permittivity, and to the permeability, along an axis.
 */
static Complex anisotropy(const Domain *domain, int axis, const double position[3])
{
    const int b = (axis + 1) % 3, c = (axis + 2) % 3;
    return stretch(domain, b, position[b]) * stretch(domain, c, position[c]) /
           stretch(domain, axis, position[axis]);
}

/* The edge's row and its weight there, or -1 for an edge in or beyond the outer wall. */
static PetscInt locate(const Domain *domain, Site edge, double *weight)
{
    *weight = frame_fold(domain->frame, edge.component, edge.index);
    const Box box = domain->box;
    if (*weight == 0 || !box_contains(box, edge.index))
        return -1;
    for (int a = 0; a < 3; a++) {
        const bool lowest = edge.index[a] == box.lo[a] && a != edge.component;
        const bool highest =
            !domain->frame->mirror[a].active && edge.index[a] == box.lo[a] + box.n[a] - 1;
        if (lowest || highest)
            return -1;
    }
    return maxwell_row(box, &edge);
}

static Status add_row(const Domain *domain, PetscInt row, Complex contrast, Mat matrix)
{
    const Box box = domain->box;
    Site edge = {.component = (int)(row % 3)};
    double position[3], own = 0;
    for (int a = 0; a < 3; a++) {
        edge.index[a] = box.lo[a] + (int)(row / 3 / box_stride(box, a) % box.n[a]);
        position[a] = edge.index[a] + (a == edge.component ? 0.5 : 0);
    }
    if (locate(domain, edge, &own) != row)
        return petsc_status(MatSetValue(matrix, row, row, 1, ADD_VALUES));
    PetscInt columns[17] = {row};
    Complex values[17] = {-domain->k * domain->k *
                          (contrast + anisotropy(domain, edge.component, position))};
    for (int which = 0, n = 1; which < 4; which++) {
        const Face face = yee_face(&edge, which);
        const Complex reluctance = 1 / anisotropy(domain, face.normal, face.centre);
        for (int e = 0; e < 4; e++, n++) {
            double weight = 0;
            columns[n] = locate(domain, face.edges[e], &weight);
            values[n] = face.signs[e] * weight / own * reluctance;
        }
    }
    return petsc_status(MatSetValues(matrix, 1, &row, 17, columns, values, ADD_VALUES));
}

Status maxwell_assemble(const Frame *frame, Box unknowns, Complex k, Vec contrast, Mat *matrix)
{
    const Domain domain = {frame, unknowns, maxwell_box(frame, unknowns), k};
    PetscInt first = 0, end = 0;
    const Complex *contrasts = NULL;
    TRY_PETSC(VecGetOwnershipRange(contrast, &first, &end));
    TRY_PETSC(MatCreateSBAIJ(PetscObjectComm((PetscObject)contrast), 1, end - first, end - first,
                             PETSC_DETERMINE, PETSC_DETERMINE, 13, NULL, 13, NULL, matrix));
    TRY_PETSC(MatSetOption(*matrix, MAT_IGNORE_LOWER_TRIANGULAR, PETSC_TRUE));
    TRY_PETSC(VecGetArrayRead(contrast, &contrasts));
    for (PetscInt row = first; row < end; row++)
        TRY(add_row(&domain, row, contrasts[row - first], *matrix));
    TRY_PETSC(VecRestoreArrayRead(contrast, &contrasts));
    TRY_PETSC(MatAssemblyBegin(*matrix, MAT_FINAL_ASSEMBLY));
    return petsc_status(MatAssemblyEnd(*matrix, MAT_FINAL_ASSEMBLY));
}
