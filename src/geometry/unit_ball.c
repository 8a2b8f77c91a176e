/* The overlap of a polyhedron and the unit ball, as sums over edges.
 *
 * The field (1 - 1/r^3) r/3 has unit divergence and vanishes on the sphere, so the volume is its
 * flux through the parts of the faces inside the ball, plus its source if the centre is inside. On
 * a face at the distance d, the same device once more turns flux and area into integrals over the
 * angle phi around the foot of the perpendicular, along the parts of edges inside the ball:
 *
 *     3 flux = d (sum of the integrals of H(r) dphi - 2 pi H(|d|) if the foot is on the face)
 *     H = (r - 1)^2 (r + 2) / 2r,       and for the area (r^2 - 1)/2 takes the place of d H.
 *
 * No term is much larger than the result, so a small cube on a large sphere loses few digits. */
#include "geometry/quadric.h"

enum { NODES = 8 };

/* Gauss-Legendre on [0, 1]. */
static const double NODE[NODES] = {0.019855071751231884, 0.10166676129318664, 0.2372337950418355,
                                   0.4082826787521751,   0.5917173212478249,  0.7627662049581645,
                                   0.8983332387068134,   0.9801449282487681};
static const double WEIGHT[NODES] = {0.05061426814518813, 0.11119051722668724, 0.15685332293894363,
                                     0.181341891689181,   0.181341891689181,   0.15685332293894363,
                                     0.11119051722668724, 0.05061426814518813};

typedef struct {
    double distance; /* d, negative if the centre is outside the face's plane */
    bool far;        /* from the foot, so that quadrature is exact to rounding */
    double area, flux3;
} FaceSum;

/* A stretch of an edge's line. t runs along it from its point nearest the centre. */
typedef struct {
    double from, to;
} Stretch;

/* The integrands at the nodes of the stretch inside, times their weights. */
typedef struct {
    double t2[NODES], area[NODES], flux[NODES];
} Samples;

static void sample(Stretch inside, double half_chord2, Samples *samples)
{
    const double length = inside.to - inside.from;
#pragma omp simd
    for (int k = 0; k < NODES; k++) {
        const double t = inside.from + length * NODE[k];
        const double excess = t * t - half_chord2, r = sqrt(1 + excess); /* r^2 - 1 */
        samples->t2[k] = t * t;
        samples->area[k] = length * WEIGHT[k] * excess / 2;
        samples->flux[k] = samples->area[k] * excess * (r + 2) / (r * (r + 1) * (r + 1));
    }
}

/* The edge passes the foot at the signed distance h, so dphi = h dt / (h^2 + t^2). */
static void add_by_quadrature(FaceSum *face, double h, const Samples *samples)
{
    double area = 0, flux = 0;
#pragma omp simd reduction(+ : area, flux)
    for (int k = 0; k < NODES; k++) {
        const double turn = h / (h * h + samples->t2[k]);
        area += turn * samples->area[k];
        flux += turn * samples->flux[k];
    }
    face->area += area;
    face->flux3 += face->distance * flux;
}

/* The solid angle of the triangle between the foot and a stretch. */
static double solid_angle(double depth, double h, Stretch stretch)
{
    double angle[2];
    for (int e = 0; e < 2; e++) {
        const double t = e ? stretch.to : stretch.from;
        const double s2 = h * h + t * t, r = sqrt(s2 + depth * depth);
        angle[e] = atan2(t * h * s2, (depth + r) * (h * h * r + depth * t * t));
    }
    return angle[1] - angle[0];
}

static double plane_angle(double h, double from, double to)
{
    return to > from ? atan2(h * (to - from), h * h + from * to) : 0;
}

/* The angles of all edges sum to 2 pi if the foot is on the face, so the parts outside the ball
 * supply the term of the foot. */
static void add_in_closed_form(FaceSum *face, double h, Stretch whole, Stretch inside)
{
    const double depth = fabs(face->distance);
    const bool enters = inside.to > inside.from;
    const double outside =
        enters ? plane_angle(h, whole.from, inside.from) + plane_angle(h, inside.to, whole.to)
               : plane_angle(h, whole.from, whole.to);
    double flux3 = -(1 - depth) * (1 - depth) * (2 + depth) / 2 * outside;
    face->area += (1 - depth) * (1 + depth) / 2 * outside;
    if (enters) {
        const double triangle = h * (inside.to - inside.from) / 2;
        face->area += triangle;
        flux3 += depth * triangle - solid_angle(depth, h, inside);
    }
    face->flux3 += face->distance < 0 ? -flux3 : flux3;
}

/* If the centre is `close`, its source is shared out by solid angle, which is right even for a
 * centre on the boundary. */
static void add_edge(const Polyhedron *piece, const Edge *edge, bool close, FaceSum *faces)
{
    double along[3], moment[3];
    vector_minus(edge->end[1], edge->end[0], along);
    const double length = vector_normalise(along), start = vector_dot(along, edge->end[0]);
    /* A cut through a corner leaves edges whose direction is only rounding error. */
    if (length <= 4e-15 * vector_taxicab(edge->end[0]))
        return;
    vector_cross(edge->end[0], along, moment);
    const double half_chord2 = 1 - vector_dot(moment, moment);
    const double half_chord = sqrt(greater(half_chord2, 0));
    const Stretch whole = {start, start + length};
    const Stretch inside = {greater(whole.from, -half_chord), lesser(whole.to, half_chord)};
    const bool enters = inside.to > inside.from;

    Samples samples;
    if (enters)
        sample(inside, half_chord2, &samples);
    for (int side = 0; side < 2; side++) {
        FaceSum *face = &faces[edge->face[side]];
        const double *normal = piece->faces[edge->face[side]].plane.normal;
        const double h = (side ? -1 : 1) * vector_dot(moment, normal);
        const double depth = fabs(face->distance);
        if (face->far && enters)
            add_by_quadrature(face, h, &samples);
        else if (!face->far && depth < 1)
            add_in_closed_form(face, h, whole, inside);
        if (close)
            face->flux3 += (face->distance < 0 ? -1 : 1) * solid_angle(depth, h, whole);
    }
}

double unit_ball_overlap(const Polyhedron *piece, double *areas)
{
    const Bounds bounds = polyhedron_bounds(piece);
    double diagonal[3];
    vector_minus(bounds.hi, bounds.lo, diagonal);
    const double size2 = vector_dot(diagonal, diagonal), size = sqrt(size2);

    const double *corners[POLYHEDRON_FACES];
    for (int f = 0; f < piece->face_count; f++)
        corners[f] = piece->edges[0].end[0];
    for (const Edge *edge = piece->edges; edge < piece->edges + piece->edge_count; edge++)
        corners[edge->face[0]] = corners[edge->face[1]] = edge->end[0];
    FaceSum faces[POLYHEDRON_FACES];
    for (int f = 0; f < piece->face_count; f++) {
        const double d = vector_dot(piece->faces[f].plane.normal, corners[f]);
        faces[f] = (FaceSum){d, vector_dot(corners[f], corners[f]) - d * d > 9 * size2, 0, 0};
    }

    const Bounds centre = {{0}, {0}};
    const bool close = bounds_meet(&bounds, &centre, 0.01 * size);
    for (int e = 0; e < piece->edge_count; e++)
        add_edge(piece, &piece->edges[e], close, faces);
    double volume = 0;
    for (int f = 0; f < piece->face_count; f++) {
        areas[f] = faces[f].area;
        volume += faces[f].flux3 / 3;
    }
    return volume;
}

/* Adds the edge of a cell to its two faces. Its middle is `point`, where t = 0 and r^2 - 1 = c. */
static void add_cell_edge(const double point[3], double c, const double arm[3],
                          const double *normals[2], const double signs[2], FaceSum *faces[2])
{
    const double a = vector_dot(arm, arm), b = vector_dot(arm, point);
    const double square = b * b - a * c;
    if (square <= 0 || c - fabs(b) >= 0)
        return;
    /* The root that would cancel comes from the product of the two. */
    const double sum = -b - copysign(sqrt(square), b), roots[2] = {sum / a, c / sum};
    const double from = greater(lesser(roots[0], roots[1]), -0.5);
    const double length = greater(lesser(greater(roots[0], roots[1]), 0.5) - from, 0);
    /* Squared distances from each face's foot, which r^2 - d^2 would give with few digits. */
    double across[2][3];
    vector_cross(point, normals[0], across[0]);
    vector_cross(point, normals[1], across[1]);
    const double foot0 = vector_dot(across[0], across[0]), foot1 = vector_dot(across[1], across[1]);
    double area0 = 0, area1 = 0, flux0 = 0, flux1 = 0;
#pragma omp simd reduction(+ : area0, area1, flux0, flux1)
    for (int k = 0; k < NODES; k++) {
        const double t = from + length * NODE[k], more = t * (2 * b + t * a), excess = c + more;
        const double r = sqrt(1 + excess), below = r * (r + 1) * (r + 1);
        const double common = WEIGHT[k] * excess / ((foot0 + more) * (foot1 + more) * below);
        area0 += common * (foot1 + more) * below;
        area1 += common * (foot0 + more) * below;
        flux0 += common * (foot1 + more) * excess * (r + 2);
        flux1 += common * (foot0 + more) * excess * (r + 2);
    }
    double moment[3];
    vector_cross(point, arm, moment);
    for (int side = 0; side < 2; side++) {
        const double turn = signs[side] * vector_dot(moment, normals[side]) * length / 2;
        faces[side]->area += turn * (side ? area1 : area0);
        faces[side]->flux3 += turn * (side ? flux1 : flux0) * faces[side]->distance;
    }
}

bool unit_ball_cell(const CellImage *cell, const double middle[3], Measure *inside)
{
    /* All edges share its rounding, which so does no more than change the radius. */
    const double excess = vector_dot(middle, middle) - 1;
    FaceSum faces[3][2];
    for (int a = 0; a < 3; a++) {
        const double d = vector_dot(cell->normals[a], middle);
        const double half = vector_dot(cell->normals[a], cell->arms[a]) / 2;
        if (1 + excess - d * d < 12 * cell->size2)
            return false;
        faces[a][0] = (FaceSum){.distance = half - d};
        faces[a][1] = (FaceSum){.distance = half + d};
    }
    for (int a = 0; a < 3; a++)
        for (int corner = 0; corner < 4; corner++) {
            const int b = (a + 1) % 3, c = (a + 2) % 3, i = corner & 1, j = corner >> 1;
            double point[3], more = 0;
            for (int n = 0; n < 3; n++) {
                const double shift = (i - 0.5) * cell->arms[b][n] + (j - 0.5) * cell->arms[c][n];
                point[n] = middle[n] + shift;
                more += shift * (middle[n] + point[n]);
            }
            add_cell_edge(point, excess + more, cell->arms[a],
                          (const double *[]){cell->normals[b], cell->normals[c]},
                          (double[]){2 * j - 1, 1 - 2 * i},
                          (FaceSum *[]){&faces[b][i], &faces[c][j]});
        }
    inside->volume = 0;
    for (int a = 0; a < 3; a++) {
        inside->volume += (faces[a][0].flux3 + faces[a][1].flux3) / (3 * cell->volume);
        inside->gradient[a] = (faces[a][1].area - faces[a][0].area) / cell->areas[a];
    }
    return true;
}
