#include "geometry/quadric.h"

/* A box as the quadric sees it: y = centre + the sum over a of s_a arms[a], with |s_a| <= 1. */
typedef struct {
    double centre[3], arms[3][3];
} Image;

static double furthest_squared(const Image *image)
{
    double most = 0;
    for (int corner = 0; corner < 8; corner++) {
        double y[3];
        for (int i = 0; i < 3; i++)
            y[i] = image->centre[i] + (corner & 1 ? image->arms[0][i] : -image->arms[0][i]) +
                   (corner & 2 ? image->arms[1][i] : -image->arms[1][i]) +
                   (corner & 4 ? image->arms[2][i] : -image->arms[2][i]);
        most = greater(most, vector_dot(y, y));
    }
    return most;
}

/* The least |y|^2 on the parallelogram y = c + s u + t v: on one of its sides, or else where the
 * perpendicular from the origin meets it. */
static double face_nearest_squared(const double c[3], const double u[3], const double v[3])
{
    const double uu = vector_dot(u, u), uv = vector_dot(u, v), vv = vector_dot(v, v);
    const double cu = vector_dot(c, u), cv = vector_dot(c, v), det = uu * vv - uv * uv;
    double places[5][2] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}, {0, 0}};
    for (int k = 0; k < 2; k++) {
        places[k][1] = vv > 0 ? -(cv + places[k][0] * uv) / vv : 0;
        places[2 + k][0] = uu > 0 ? -(cu + places[2 + k][1] * uv) / uu : 0;
    }
    if (det > 0) {
        places[4][0] = (cv * uv - cu * vv) / det;
        places[4][1] = (cu * uv - cv * uu) / det;
    }
    double least = INFINITY;
    for (int k = 0; k < 5; k++) {
        const double s = clamped(places[k][0], -1, 1), t = clamped(places[k][1], -1, 1);
        double y[3];
        for (int i = 0; i < 3; i++)
            y[i] = c[i] + s * u[i] + t * v[i];
        least = lesser(least, vector_dot(y, y));
    }
    return least;
}

static bool faces_reach_ball(const Image *image)
{
    for (int face = 0; face < 6; face++) {
        const int a = face / 2;
        double c[3];
        for (int i = 0; i < 3; i++)
            c[i] = image->centre[i] + (face & 1 ? image->arms[a][i] : -image->arms[a][i]);
        if (face_nearest_squared(c, image->arms[(a + 1) % 3], image->arms[(a + 2) % 3]) <= 1)
            return true;
    }
    return false;
}

Side quadric_side(const Quadric *quadric, const Bounds *box, double slack)
{
    double middle[3], half[3], from_centre[3];
    bounds_middle(box, middle, half);
    vector_minus(middle, quadric->centre, from_centre);
    Image image = {0};
    for (int i = 0; i < (quadric->is_cylinder ? 2 : 3); i++) {
        const double scale = 1 / greater(quadric->radii[i] + slack, ON_SURFACE);
        image.centre[i] = scale * vector_dot(quadric->axes[i], from_centre);
        for (int a = 0; a < 3; a++)
            image.arms[a][i] = scale * quadric->axes[i][a] * half[a];
    }

    /* The corner that leans furthest towards the quadric, and its opposite, settle most boxes. */
    double lean = 0, corner[3] = {image.centre[0], image.centre[1], image.centre[2]};
    for (int a = 0; a < 3; a++) {
        const double along = vector_dot(image.centre, image.arms[a]);
        lean += fabs(along);
        for (int i = 0; i < 3; i++)
            corner[i] -= along > 0 ? image.arms[a][i] : -image.arms[a][i];
    }
    const double distance2 = vector_dot(image.centre, image.centre);
    if (distance2 <= 1)
        return distance2 + 2 * lean <= 1 && furthest_squared(&image) <= 1 ? SIDE_BELOW : SIDE_BOTH;
    if (distance2 > lean && (distance2 - lean) * (distance2 - lean) > distance2)
        return SIDE_ABOVE;
    const Bounds centre = bounds_around(quadric->centre, 0);
    if (vector_dot(corner, corner) <= 1 || bounds_meet(box, &centre, 0) || faces_reach_ball(&image))
        return SIDE_BOTH;
    return SIDE_ABOVE;
}

double quadric_level(const Quadric *quadric, const double point[3], double gradient[3])
{
    double from_centre[3], y[3] = {0};
    vector_minus(point, quadric->centre, from_centre);
    for (int i = 0; i < (quadric->is_cylinder ? 2 : 3); i++)
        y[i] = vector_dot(quadric->axes[i], from_centre) / quadric->radii[i];
    const double length = vector_normalise(y);
    for (int a = 0; a < 3; a++) {
        gradient[a] = 0;
        for (int i = 0; i < 3; i++)
            gradient[a] += y[i] * quadric->axes[i][a] / quadric->radii[i];
    }
    return length - 1;
}

/* Fills `image` with the piece in the coordinates y. A cylinder's y_2 counts from the origin. */
static void transform(const Quadric *quadric, const Polyhedron *piece, const double origin[3],
                      Polyhedron *image)
{
    double from_centre[3], map[3][3], shift[3];
    vector_minus(origin, quadric->centre, from_centre);
    for (int i = 0; i < 3; i++) {
        const double scale = 1 / quadric->radii[i];
        for (int a = 0; a < 3; a++)
            map[i][a] = scale * quadric->axes[i][a];
        shift[i] = i == 2 && quadric->is_cylinder ? 0 : vector_dot(map[i], from_centre);
    }
    image->face_count = piece->face_count;
    image->edge_count = piece->edge_count;
    for (int f = 0; f < piece->face_count; f++) {
        double *normal = image->faces[f].plane.normal;
        for (int i = 0; i < 3; i++)
            normal[i] =
                quadric->radii[i] * vector_dot(quadric->axes[i], piece->faces[f].plane.normal);
        vector_normalise(normal);
    }
    for (int e = 0; e < piece->edge_count; e++) {
        for (int k = 0; k < 2; k++) {
            image->edges[e].face[k] = piece->edges[e].face[k];
            for (int i = 0; i < 3; i++)
                image->edges[e].end[k][i] = shift[i] + vector_dot(map[i], piece->edges[e].end[k]);
        }
    }
}

Measure quadric_measure(const Quadric *quadric, const Polyhedron *piece, const double origin[3],
                        double curved[3])
{
    Polyhedron image;
    transform(quadric, piece, origin, &image);
    const double *radii = quadric->radii;
    const double scale = radii[0] * radii[1] * radii[2];
    double areas[POLYHEDRON_FACES];
    const double volume = quadric->is_cylinder
                              ? unit_cylinder_overlap(&image, ON_SURFACE / radii[0], areas)
                              : unit_ball_overlap(&image, areas);

    /* The vector areas of a closed surface sum to zero, which gives the curved part's. */
    double all[3] = {0}, weighted[3] = {0};
    for (int f = 0; f < piece->face_count; f++) {
        for (int i = 0; i < 3; i++) {
            const double area = areas[f] * image.faces[f].plane.normal[i];
            all[i] += area;
            weighted[i] += piece->faces[f].weight * area;
        }
    }
    Measure measure = {.volume = scale * volume};
    curved[0] = curved[1] = curved[2] = 0;
    for (int i = 0; i < 3; i++) {
        const double stretch = scale / radii[i];
        for (int a = 0; a < 3; a++) {
            curved[a] += stretch * all[i] * quadric->axes[i][a];
            measure.gradient[a] += stretch * weighted[i] * quadric->axes[i][a];
        }
    }
    return measure;
}

CellImage quadric_cell_image(const Quadric *quadric)
{
    CellImage cell = {0};
    for (int a = 0; a < 3; a++) {
        for (int i = 0; i < 3; i++)
            cell.arms[a][i] = quadric->axes[i][a] / quadric->radii[i];
        cell.size2 += vector_dot(cell.arms[a], cell.arms[a]);
    }
    for (int a = 0; a < 3; a++) {
        vector_cross(cell.arms[(a + 1) % 3], cell.arms[(a + 2) % 3], cell.normals[a]);
        cell.areas[a] = vector_normalise(cell.normals[a]);
    }
    cell.volume = cell.areas[0] * vector_dot(cell.normals[0], cell.arms[0]);
    return cell;
}

bool quadric_measure_cell(const Quadric *quadric, const CellImage *cell, const double centre[3],
                          Measure *inside)
{
    double middle[3] = {0};
    for (int a = 0; a < 3; a++)
        for (int i = 0; i < 3; i++)
            middle[i] += (centre[a] - quadric->centre[a]) * cell->arms[a][i];
    return cell->volume > 0 && unit_ball_cell(cell, middle, inside);
}
