#include "geometry/polyhedron.h"

#include <string.h>

void polyhedron_box(const Bounds *box, Polyhedron *piece)
{
    const double *const limits[2] = {box->lo, box->hi};
    piece->face_count = 6;
    piece->edge_count = 12;
    for (int a = 0; a < 3; a++) {
        for (int side = 0; side < 2; side++) {
            const double sign = 2 * side - 1, offset = sign * limits[side][a];
            Face *face = &piece->faces[2 * a + side];
            *face = (Face){.plane.offset = offset, .weight = offset == 0.5};
            face->plane.normal[a] = sign;
        }
        const int b = (a + 1) % 3, c = (a + 2) % 3;
        for (int corner = 0; corner < 4; corner++) {
            const int i = corner & 1, j = corner >> 1;
            Edge *edge = &piece->edges[4 * a + corner];
            for (int e = 0; e < 2; e++) {
                edge->end[e][a] = limits[e][a];
                edge->end[e][b] = limits[i][b];
                edge->end[e][c] = limits[j][c];
            }
            edge->face[i != j] = 2 * b + i;
            edge->face[i == j] = 2 * c + j;
        }
    }
}

void polyhedron_range(const Polyhedron *piece, const double direction[3], double range[2])
{
    double least = INFINITY, most = -INFINITY;
    for (int e = 0; e < piece->edge_count; e++) {
        const double first = vector_dot(direction, piece->edges[e].end[0]);
        const double second = vector_dot(direction, piece->edges[e].end[1]);
        least = lesser(least, lesser(first, second));
        most = greater(most, greater(first, second));
    }
    range[0] = least;
    range[1] = most;
}

Side polyhedron_side(const Polyhedron *piece, const Plane *plane)
{
    double range[2];
    polyhedron_range(piece, plane->normal, range);
    const double below = plane->offset - range[0], above = range[1] - plane->offset;
    /* A cut adds at most three edges. */
    const bool full =
        piece->face_count == POLYHEDRON_FACES || piece->edge_count + 6 > POLYHEDRON_EDGES;
    if (below > ON_SURFACE && above > ON_SURFACE && !full)
        return SIDE_BOTH;
    return below >= above ? SIDE_BELOW : SIDE_ABOVE;
}

/* Where an edge passes through the plane. Going round face[0], it leaves the part below there, and
 * going round face[1] it comes back. */
typedef struct {
    double point[3];
    int face[2];
} Crossing;

static void add_edge(Polyhedron *piece, const double from[3], const double to[3], int left,
                     int right)
{
    if (!piece || piece->edge_count == POLYHEDRON_EDGES)
        return;
    Edge *edge = &piece->edges[piece->edge_count++];
    memcpy(edge->end[0], from, sizeof edge->end[0]);
    memcpy(edge->end[1], to, sizeof edge->end[1]);
    edge->face[0] = left;
    edge->face[1] = right;
}

static void start_part(const Polyhedron *piece, const Plane *plane, double sign, Polyhedron *part)
{
    if (!part)
        return;
    memcpy(part->faces, piece->faces, (size_t)piece->face_count * sizeof(Face));
    const double *n = plane->normal;
    part->faces[piece->face_count] =
        (Face){.plane = {{sign * n[0], sign * n[1], sign * n[2]}, sign * plane->offset}};
    part->face_count = piece->face_count + 1;
    part->edge_count = 0;
}

/* Every copy of a corner must fall on the same side, so the compiler gets no say in the rounding.
 */
static double height_of(const Plane *plane, const double point[3])
{
    const double *n = plane->normal;
    return fma(n[0], point[0], fma(n[1], point[1], fma(n[2], point[2], -plane->offset)));
}

void polyhedron_cut(const Polyhedron *piece, const Plane *plane, Polyhedron *below,
                    Polyhedron *above)
{
    start_part(piece, plane, 1, below);
    start_part(piece, plane, -1, above);
    Crossing crossings[POLYHEDRON_EDGES];
    int count = 0;
    for (const Edge *edge = piece->edges; edge < piece->edges + piece->edge_count; edge++) {
        const double height[2] = {height_of(plane, edge->end[0]), height_of(plane, edge->end[1])};
        const int low = height[0] > 0, high = 1 - low;
        if ((height[1] > 0) == low) {
            add_edge(low ? above : below, edge->end[0], edge->end[1], edge->face[0], edge->face[1]);
            continue;
        }
        Crossing *crossing = &crossings[count++];
        vector_between(edge->end[low], edge->end[high], height[low] / (height[low] - height[high]),
                       crossing->point);
        crossing->face[0] = edge->face[low];
        crossing->face[1] = edge->face[high];
        add_edge(below, edge->end[low], crossing->point, edge->face[low], edge->face[high]);
        add_edge(above, crossing->point, edge->end[high], edge->face[low], edge->face[high]);
    }
    for (const Crossing *out = crossings; out < crossings + count; out++) {
        for (Crossing *back = crossings; back < crossings + count; back++) {
            if (back->face[1] != out->face[0])
                continue;
            add_edge(below, out->point, back->point, out->face[0], piece->face_count);
            add_edge(above, back->point, out->point, out->face[0], piece->face_count);
            back->face[1] = -1;
            break;
        }
    }
}

Measure polyhedron_measure(const Polyhedron *piece, double *areas)
{
    double own[POLYHEDRON_FACES];
    if (!areas)
        areas = own;
    memset(areas, 0, (size_t)piece->face_count * sizeof(double));
    for (const Edge *edge = piece->edges; edge < piece->edges + piece->edge_count; edge++) {
        double swept[3];
        vector_cross(edge->end[0], edge->end[1], swept);
        areas[edge->face[0]] += vector_dot(swept, piece->faces[edge->face[0]].plane.normal) / 2;
        areas[edge->face[1]] -= vector_dot(swept, piece->faces[edge->face[1]].plane.normal) / 2;
    }
    Measure measure = {0};
    for (int f = 0; f < piece->face_count; f++) {
        const Face *face = &piece->faces[f];
        measure.volume += face->plane.offset * areas[f] / 3;
        for (int a = 0; a < 3; a++)
            measure.gradient[a] += face->weight * areas[f] * face->plane.normal[a];
    }
    return measure;
}

Bounds polyhedron_bounds(const Polyhedron *piece)
{
    Bounds bounds = bounds_empty();
    for (int e = 0; e < piece->edge_count; e++) {
        bounds_include(&bounds, piece->edges[e].end[0]);
        bounds_include(&bounds, piece->edges[e].end[1]);
    }
    return bounds;
}

void polyhedron_inner_point(const Polyhedron *piece, double point[3])
{
    for (int a = 0; a < 3; a++) {
        double sum = 0;
        for (int e = 0; e < piece->edge_count; e++)
            sum += piece->edges[e].end[0][a] + piece->edges[e].end[1][a];
        point[a] = sum / (2 * piece->edge_count);
    }
}
