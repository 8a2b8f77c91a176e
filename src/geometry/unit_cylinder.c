/* The overlap of a polyhedron and the unit cylinder around z. The volume is the flux of the field
 * (0, 0, z), none of which passes through the wall. The part of a face inside the cylinder is a
 * polygon of edges and chords, plus the elliptic segments beyond the chords. */
#include "geometry/quadric.h"

#include "base/constants.h"

#include <string.h>

typedef struct {
    const double *normal, *corner;
    double area, flux;
    double turn; /* around the axis, of the boundary outside the wall, less that of its chords */
} FaceSum;

/* Going round face[0], an edge leaves the cylinder here, and going round face[1] it comes back. */
typedef struct {
    double point[3];
    int face[2];
} Crossing;

typedef struct {
    FaceSum faces[POLYHEDRON_FACES];
    Crossing crossings[2 * POLYHEDRON_EDGES];
    int count;
} Sums;

static double turn_between(const double from[3], const double to[3])
{
    return atan2(from[0] * to[1] - from[1] * to[0], from[0] * to[0] + from[1] * to[1]);
}

static void add_straight(FaceSum *face, const double from[3], const double to[3])
{
    double area[3];
    vector_area(face->corner, from, to, area);
    face->area += vector_dot(area, face->normal) / 2;
    face->flux += area[2] * (face->corner[2] + from[2] + to[2]) / 6;
}

static bool along_axis(const FaceSum *face)
{
    return fabs(face->normal[2]) < 1e-12;
}

static void add_outside(Sums *sums, const Edge *edge, const double from[3], const double to[3])
{
    FaceSum *left = &sums->faces[edge->face[0]], *right = &sums->faces[edge->face[1]];
    if (along_axis(left) && along_axis(right))
        return;
    const double turn = turn_between(from, to);
    left->turn += turn;
    right->turn -= turn;
}

static void add_edge(Sums *sums, const Edge *edge, double limit2)
{
    const double *p = edge->end[0], *q = edge->end[1];
    bool inside[2];
    for (int e = 0; e < 2; e++)
        inside[e] =
            fma(edge->end[e][0], edge->end[e][0], edge->end[e][1] * edge->end[e][1]) < limit2;
    const double dx = q[0] - p[0], dy = q[1] - p[1], length2 = dx * dx + dy * dy;
    const double nearest = length2 > 0 ? -(p[0] * dx + p[1] * dy) / length2 : 0;
    const double x = p[0] + nearest * dx, y = p[1] + nearest * dy, miss2 = x * x + y * y;
    if (!inside[0] && !inside[1] && !(nearest > 0 && nearest < 1 && miss2 < limit2)) {
        add_outside(sums, edge, p, q);
        return;
    }
    const double half = length2 > 0 ? sqrt(greater(1 - miss2, 0) / length2) : 1;
    double ends[2][3];
    for (int e = 0; e < 2; e++) {
        memcpy(ends[e], edge->end[e], sizeof ends[e]);
        if (inside[e])
            continue;
        vector_between(p, q, clamped(e ? nearest + half : nearest - half, 0, 1), ends[e]);
        add_outside(sums, edge, e ? ends[e] : p, e ? q : ends[e]);
        sums->crossings[sums->count++] =
            (Crossing){{ends[e][0], ends[e][1], ends[e][2]}, {edge->face[1 - e], edge->face[e]}};
    }
    add_straight(&sums->faces[edge->face[0]], ends[0], ends[1]);
    add_straight(&sums->faces[edge->face[1]], ends[1], ends[0]);
}

/* Follows the wall the short way round. */
static void add_arc(FaceSum *face, const double from[3], const double to[3])
{
    add_straight(face, from, to);
    const double dx = to[0] - from[0], dy = to[1] - from[1], chord = sqrt(dx * dx + dy * dy);
    if (along_axis(face) || chord == 0)
        return;
    const double turn = turn_between(from, to), s = sin(turn / 2), c = cos(turn / 2);
    /* The segment's area seen along z, and its moment about the chord. */
    const double area = turn / 2 - s * c, moment = fabs(2 * s * s * s / 3 - area * c);
    const double *n = face->normal;
    const double slope = -(n[0] * dy - n[1] * dx) / (chord * n[2]);
    face->turn -= turn;
    face->area += area / n[2];
    face->flux += area * (from[2] + to[2]) / 2 + moment * slope;
}

/* Any pairing is right once whole turns are made up for, but only the nearest stays accurate on a
 * face that runs along the axis. */
static void join_crossings(Sums *sums)
{
    Crossing *const end = sums->crossings + sums->count;
    for (const Crossing *out = sums->crossings; out < end; out++) {
        Crossing *best = NULL;
        double least = INFINITY;
        for (Crossing *back = sums->crossings; back < end; back++) {
            const double dx = back->point[0] - out->point[0], dy = back->point[1] - out->point[1];
            if (back->face[1] == out->face[0] && dx * dx + dy * dy < least) {
                least = dx * dx + dy * dy;
                best = back;
            }
        }
        if (best) {
            add_arc(&sums->faces[out->face[0]], out->point, best->point);
            best->face[1] = -1;
        }
    }
}

double unit_cylinder_overlap(const Polyhedron *piece, double margin, double *areas)
{
    Sums sums;
    sums.count = 0;
    for (int f = 0; f < piece->face_count; f++)
        sums.faces[f] = (FaceSum){piece->faces[f].plane.normal, piece->edges[0].end[0], 0, 0, 0};
    for (const Edge *edge = piece->edges; edge < piece->edges + piece->edge_count; edge++)
        sums.faces[edge->face[0]].corner = sums.faces[edge->face[1]].corner = edge->end[0];
    for (int e = 0; e < piece->edge_count; e++)
        add_edge(&sums, &piece->edges[e], 1 - 2 * lesser(margin, 1e-6));
    join_crossings(&sums);

    double volume = 0;
    for (int f = 0; f < piece->face_count; f++) {
        FaceSum *face = &sums.faces[f];
        const double discs = along_axis(face) ? 0 : round(face->turn / (2 * PI));
        if (discs != 0) {
            face->area += PI * discs / face->normal[2];
            face->flux += PI * discs * vector_dot(face->normal, face->corner) / face->normal[2];
        }
        areas[f] = face->area;
        volume += face->flux;
    }
    return volume;
}
