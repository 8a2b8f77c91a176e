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
