#include "study/thermal/area.h"

#include "scene/thermal.h"
#include "study/thermal/occupancy.h"
#include "study/thermal/plan.h"

enum { RAYS = 1 << 15, CELLS_ACROSS = 96, MOST_CELLS = 1 << 23 };
/* Of the count of rays that hit. */
static const double SHADOW_ACCURACY = 0.01;

/* The bodies on a grid of their own, which begins at the corner of their bounds. */
typedef struct {
    Grid grid;
    double size[3]; /* of the bounds, in cells */
    Occupancy occupancy;
    Volume bodies; /* spares the search for a body at most points */
} Silhouette;

static void lay_grid(const Scene *scene, Silhouette *shape)
{
    double size[3];
    plan_bounds(scene, shape->grid.origin, size);
    const double longest = fmax(scene->grid.step, fmax(size[0], fmax(size[1], size[2])));
    double step = scene->grid.step / ceil(CELLS_ACROSS * scene->grid.step / longest);
    while ((size[0] / step + 1) * (size[1] / step + 1) * (size[2] / step + 1) > MOST_CELLS)
        step *= 1.25;
    shape->grid.step = step;
    for (int a = 0; a < 3; a++) {
        shape->size[a] = size[a] / step;
        shape->grid.cells[a] = max_int(1, (int)ceil(shape->size[a] - 1e-6));
    }
}

/* A point of the four-dimensional Kronecker sequence, whose ratio solves x^5 = x + 1. */
static double spread_evenly(int index, int dimension)
{
    return fmod(0.5 + index * pow(1.1673039782614187, -1 - dimension), 1);
}

/* A ray that enters the bounds through a face, by Lambert's law. */
static bool ray_hits(const Silhouette *shape, int axis, bool from_above, int index)
{
    const int first = (axis + 1) % 3, second = (axis + 2) % 3;
    const double sine = sqrt(spread_evenly(index, 2)), turn = 2 * PI * spread_evenly(index, 3);
    double point[3], direction[3];
    point[axis] = shape->size[axis] * (from_above ? 1 - 1e-6 : 1e-6);
    point[first] = shape->size[first] * spread_evenly(index, 0);
    point[second] = shape->size[second] * spread_evenly(index, 1);
    direction[axis] = (from_above ? -1 : 1) * sqrt(1 - sine * sine);
    direction[first] = sine * cos(turn);
    direction[second] = sine * sin(turn);
    for (;;) {
        int at[3];
        for (int a = 0; a < 3; a++) {
            if (point[a] < 0 || point[a] > shape->size[a])
                return false;
            at[a] = min_int((int)point[a], shape->grid.cells[a] - 1);
        }
        if (*volume_int16(&shape->bodies, at) >= 0 &&
            occupancy_body_at(&shape->occupancy, point) >= 0)
            return true;
        for (int a = 0; a < 3; a++)
            point[a] += 0.9 * direction[a];
    }
}

/* Of all lines through a convex box, those that meet a body inside it are as its mean shadow to the
 * box's, which is a quarter of the box's surface. */
static double cast_shadows(const Silhouette *shape)
{
    const double *size = shape->size, step = shape->grid.step;
    const double surface = 2 * (size[0] * size[1] + size[1] * size[2] + size[2] * size[0]);
    double area = 0;
    for (int face = 0; face < 6 && surface > 0; face++) {
        const int axis = face / 2;
        const double part = size[(axis + 1) % 3] * size[(axis + 2) % 3];
        const int rays = 1 + (int)(RAYS * part / surface);
        int hits = 0;
        for (int i = 0; i < rays; i++)
            hits += ray_hits(shape, axis, face % 2, face * RAYS + i);
        area += part * hits / rays;
    }
    return area * step * step;
}

static Status measure_shadow(const Scene *scene, double frequency, double *area)
{
    Silhouette shape;
    lay_grid(scene, &shape);
    const Status status = occupancy_create(scene, &shape.grid, frequency, &shape.occupancy);
    if (status == STATUS_OK) {
        shape.bodies = occupancy_bodies(&shape.occupancy, grid_box(&shape.grid));
        *area = cast_shadows(&shape);
        volume_destroy(&shape.bodies);
    }
    occupancy_destroy(&shape.occupancy);
    return status;
}

Status area_find(const Scene *scene, double frequency, Area *area)
{
    *area = (Area){scene->thermal->area, "given by the scene"};
    if (area->value > 0)
        return STATUS_OK;
    double largest = NAN;
    for (int b = 0; b < scene->body_count; b++)
        largest = fmax(largest, shape_convex_area(scene->bodies[b].shape));
    *area = (Area){largest, "surface of the outer shape"};
    if (scene->body_count == 1 && !isnan(largest))
        return STATUS_OK;
    double shadow = 0;
    TRY(measure_shadow(scene, frequency, &shadow));
    /* Shapes within a shape, or a closed cavity, leave its shadow as it was. */
    if (!(fabs(shadow - largest) <= SHADOW_ACCURACY * largest))
        *area = (Area){shadow, "four times the mean shadow"};
    return STATUS_OK;
}
