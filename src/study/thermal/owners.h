/* Whose loss it is at each unknown, which decides its temperature and the shapes' shares. */
#ifndef VMOM_STUDY_THERMAL_OWNERS_H
#define VMOM_STUDY_THERMAL_OWNERS_H

#include "study/study.h"

enum { OWNER_NONE = -1, OWNER_PARTS = 2 };

/* The two bodies with the most loss in the unknown's cell. */
typedef struct {
    int16_t body[OWNER_PARTS]; /* OWNER_NONE where there are fewer */
    float second;              /* the second's part of the loss */
} Owner;

static inline double owner_fraction(const Owner *owner, int part)
{
    return part == 0 ? 1 - (double)owner->second : owner->second;
}

/* Collective. One owner for each of this rank's rows of Im K. A row of zeros has none. */
Status owners_find(const Task *task, Mat loss, const Site *sites, Owner *owners);

/* The sum of the moduli in a row that this rank holds. */
Status owners_row_weight(Mat matrix, PetscInt local_row, double *weight);

#endif
