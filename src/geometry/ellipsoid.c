/* Spheres, ellipsoids and lenses: each is the part of an ellipsoid above a plane across z. */
#include "geometry/shape_kind.h"

typedef struct {
    Shape base;
    double radii[3];
    double floor; /* the plane's height over radii[2]; -1 keeps all */
} Ellipsoid;

static double rim_radius(const Ellipsoid *ellipsoid)
{
    return sqrt((1 - ellipsoid->floor) * (1 + ellipsoid->floor));
}

static double reach(const Shape *shape, const double direction[3])
{
    const Ellipsoid *ellipsoid = (const Ellipsoid *)shape;
    const double *radii = ellipsoid->radii;
    const double across = hypot(radii[0] * direction[0], radii[1] * direction[1]);
    const double up = radii[2] * direction[2], whole = hypot(across, up);
    if (up >= ellipsoid->floor * whole)
        return whole;
    return across * rim_radius(ellipsoid) + up * ellipsoid->floor;
}

/* Simpson's rule from the floor to the top, and the midpoint rule around a quarter. */
static double area(const Shape *shape)
{
    enum { RINGS = 1000, SPOKES = 32 };
    const Ellipsoid *ellipsoid = (const Ellipsoid *)shape;
    const double a = ellipsoid->radii[0], b = ellipsoid->radii[1], c = ellipsoid->radii[2];
    const double width = (1 - ellipsoid->floor) / RINGS, rim = rim_radius(ellipsoid);
    double sum = 0;
    for (int spoke = 0; spoke < SPOKES; spoke++) {
        const double phi = (spoke + 0.5) * PI / (2 * SPOKES);
        const double across = c * hypot(b * cos(phi), a * sin(phi));
        for (int ring = 0; ring <= RINGS; ring++) {
            const double z = 1 - ring * width, weight = ring % RINGS == 0 ? 1 : 2 + 2 * (ring % 2);
            sum += weight * sqrt(across * across * greater(1 - z * z, 0) + a * a * b * b * z * z);
        }
    }
    return sum * width / 3 * 2 * PI / SPOKES + PI * a * b * rim * rim;
}

static Solid *solid(const Shape *shape, const Frame *frame)
{
    const Ellipsoid *ellipsoid = (const Ellipsoid *)shape;
    const double *radii = ellipsoid->radii;
    const double floor = ellipsoid->floor > -1 ? ellipsoid->floor * radii[2] : -INFINITY;
    const Convex convex = {.lo = {-INFINITY, -INFINITY, floor},
                           .hi = {INFINITY, INFINITY, INFINITY},
                           .radii = {radii[0], radii[1], radii[2]}};
    const Bounds bounds = shape_bounds_in_cells(shape, frame);
    return convex_solid(&convex, frame, &bounds);
}

/* A needle keeps its axis, and a flake its widest section. */
static void core(const Shape *shape, const Frame *frame, Triangles *triangles)
{
    const Ellipsoid *ellipsoid = (const Ellipsoid *)shape;
    const double *radii = ellipsoid->radii;
    const double widest = ellipsoid->floor > 0 ? rim_radius(ellipsoid) : 1;
    double half[3] = {widest * radii[0], widest * radii[1], (1 - ellipsoid->floor) * radii[2] / 2};
    int thin = 0;
    for (int i = 0; i < 3; i++) {
        if (2 * half[i] / frame->step < STURDY - ON_SURFACE) {
            half[i] = 0;
            thin++;
        }
    }
    const double z = half[2] > 0 ? radii[2] - half[2] : radii[2] * greater(ellipsoid->floor, 0);
    if (thin == 1 || thin == 2)
        shape_add_core(frame, z, half, true, triangles);
}

static const ShapeKind ELLIPSOID = {.reach = reach, .solid = solid, .area = area, .core = core};

static Shape *truncated(double x, double y, double z, double floor)
{
    Ellipsoid *ellipsoid = shape_allocate(&ELLIPSOID, sizeof *ellipsoid);
    ellipsoid->radii[0] = x;
    ellipsoid->radii[1] = y;
    ellipsoid->radii[2] = z;
    ellipsoid->floor = fabs(floor) < 1e-15 ? 0 : clamped(floor, -1, 1);
    return &ellipsoid->base;
}

Shape *shape_sphere(double radius, double truncation)
{
    return truncated(radius, radius, radius, cos(truncation));
}

Shape *shape_ellipsoid(const double semi_axes[3])
{
    return truncated(semi_axes[0], semi_axes[1], semi_axes[2], -1);
}

/* Equations (4.6) to (4.12) of Geng's thesis. Seen from the lower focus, the rim has the polar
 * angle `truncation` and the given diameter. */
Shape *shape_lens(double diameter, double truncation, double eccentricity)
{
    const double e = eccentricity, to_rim = diameter / (2 * sin(truncation));
    const double a = to_rim * (1 - e * cos(truncation)) / (1 - e * e), b = a * sqrt(1 - e * e);
    return truncated(b, b, a, to_rim * cos(truncation) / a - e);
}
