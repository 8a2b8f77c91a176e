/* A box of lattice indices along x, y and z. Voxel (0, 0, 0) is the grid's lowest, so indices in
 * a margin around the grid are negative. */
#ifndef VMOM_BASE_BOX_H
#define VMOM_BASE_BOX_H

#include "base/constants.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int lo[3];
    int n[3]; /* the box is empty if any is zero */
} Box;

static inline int64_t box_count(Box box)
{
    return (int64_t)box.n[0] * box.n[1] * box.n[2];
}

static inline bool box_equal(Box first, Box second)
{
    for (int a = 0; a < 3; a++)
        if (first.lo[a] != second.lo[a] || first.n[a] != second.n[a])
            return false;
    return true;
}

static inline bool box_contains(Box box, const int at[3])
{
    for (int a = 0; a < 3; a++)
        if (at[a] < box.lo[a] || at[a] >= box.lo[a] + box.n[a])
            return false;
    return true;
}

/* The place of an index in an array over the box, with z running fastest. */
static inline int64_t box_offset(Box box, const int at[3])
{
    return ((int64_t)(at[0] - box.lo[0]) * box.n[1] + (at[1] - box.lo[1])) * box.n[2] +
           (at[2] - box.lo[2]);
}

static inline int64_t box_stride(Box box, int axis)
{
    return axis == 2 ? 1 : axis == 1 ? box.n[2] : (int64_t)box.n[1] * box.n[2];
}

static inline Box box_intersect(Box first, Box second)
{
    Box common;
    for (int a = 0; a < 3; a++) {
        common.lo[a] = max_int(first.lo[a], second.lo[a]);
        const int end = min_int(first.lo[a] + first.n[a], second.lo[a] + second.n[a]);
        common.n[a] = max_int(end - common.lo[a], 0);
    }
    return common;
}

/* An empty box stays empty. */
static inline Box box_grow(Box box, int margin)
{
    if (box_count(box) == 0)
        return box;
    for (int a = 0; a < 3; a++) {
        box.lo[a] -= margin;
        box.n[a] += 2 * margin;
    }
    return box;
}

/* Declares `int at[3]` and runs it over the box in the order of box_offset. */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define FOR_BOX(at, box)                                                                           \
    for (int at[3] = {(box).lo[0], 0, 0}; at[0] < (box).lo[0] + (box).n[0]; at[0]++)               \
        for (at[1] = (box).lo[1]; at[1] < (box).lo[1] + (box).n[1]; at[1]++)                       \
            for (at[2] = (box).lo[2]; at[2] < (box).lo[2] + (box).n[2]; at[2]++)
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
