/* The faces of the Yee grid. The curl-curl's row for an edge is the sum, over the four faces that
 * hold the edge, of the circulation around each. */
#ifndef VMOM_SOLVER_YEE_H
#define VMOM_SOLVER_YEE_H

#include "solver/system.h"

typedef struct {
    Site edges[4]; /* the first is the edge asked about */
    int signs[4];
    int normal;
    double centre[3];
} Face;

/* Face 0 to 3 of an edge. */
static inline Face yee_face(const Site *edge, int which)
{
    const int a = edge->component, b = (a + 1 + which / 2) % 3, way = which % 2 ? 1 : -1;
    Face face = {{*edge, *edge, *edge, *edge}, {1, -1, -way, way}, 3 - a - b, {0}};
    face.edges[1].index[b] += way;
    for (int end = 0; end < 2; end++) {
        face.edges[2 + end].component = b;
        face.edges[2 + end].index[a] += end;
        face.edges[2 + end].index[b] -= way < 0;
    }
    for (int c = 0; c < 3; c++)
        face.centre[c] = edge->index[c] + (c == a ? 0.5 : c == b ? 0.5 * way : 0);
    return face;
}

#endif
