#include "study/ports/inspect.h"

#include "base/alloc.h"

/* In cells: the raster itself puts a face that is this near a grid plane into it. */
#define ON_THE_GRID 1e-3

static const char *place_of(const Scene *scene, const Port *port)
{
    return scene->bodies[port->body].place;
}

static Status refuse_empty(const Scene *scene, double frequency, const Port *port, const Gap *gap)
{
    const Material *material = scene->region_materials[scene->bodies[port->body].first_region];
    Complex eps = 0;
    TRY(material_eps(material, frequency, &eps));
    if (eps == scene_background_eps(scene, frequency))
        return BAD_INPUT("%s: port '%s' holds no unknown: its material, %s, is the background's "
                         "and carries no current",
                         place_of(scene, port), port->name, material_name(material));
    if (gap->links == 0)
        return BAD_INPUT("%s: port '%s' holds no unknown along its direction: it lies outside "
                         "the grid, or between its points",
                         place_of(scene, port), port->name);
    return STATUS_OK;
}

/* An electric wall leaves the field across it even and that along it odd; a magnetic one is the
 * other way round. */
static bool has_wall(const Scene *scene, const Gap *gap, int axis)
{
    const Scheme *scheme = scheme_of(scene->scheme);
    FOR_BOX (at, gap->weights.whole)
        for (int c = 0; c < 3; c++) {
            Site image = {{at[0], at[1], at[2]}, c};
            image.index[axis] =
                scene->grid.cells[axis] - at[axis] - (int)lround(2 * scheme->offset[c][axis]);
            const double sign = (c == axis) == (scene->walls[axis] == WALL_ELECTRIC) ? 1 : -1;
            if (fabs(volume_real(&gap->weights, at)[c] - sign * gap_weight(gap, &image)) > 1e-9)
                return false;
        }
    return true;
}

static Status refuse_asymmetry(const Scene *scene, const Port *port, const Gap *gap)
{
    for (int a = 0; a < 3; a++)
        if (scene->walls[a] != WALL_NONE && !has_wall(scene, gap, a))
            return BAD_INPUT("%s: port '%s' lacks the symmetry of the %s wall across %c: each port "
                             "must be centred on every wall once it is snapped to the grid, and "
                             "point across an electric one and along a magnetic one",
                             place_of(scene, port), port->name,
                             scene->walls[a] == WALL_ELECTRIC ? "electric" : "magnetic", 'x' + a);
    return STATUS_OK;
}

static void warn_of_snapping(const Scene *scene, const Port *port, const Gap *gap, Report *report)
{
    if (port->oblique) {
        report_warning(
            report, "%s: port '%s' is oblique, and was snapped to a staircase of the grid, %g long",
            place_of(scene, port), port->name, port->length / scene->length_unit);
        return;
    }
    double lo[3], hi[3], size[3], centre[3], moved = 0;
    port_bounds(port, lo, hi);
    for (int a = 0; a < 3; a++) {
        moved = fmax(moved, fmax(fabs(gap->lo[a] - lo[a]), fabs(gap->hi[a] - hi[a])));
        size[a] = (gap->hi[a] - gap->lo[a]) / scene->length_unit;
        const double middle = (gap->hi[a] + gap->lo[a]) / 2;
        centre[a] = fabs(middle) < ON_THE_GRID * scene->grid.step ? 0 : middle / scene->length_unit;
    }
    if (moved > ON_THE_GRID * scene->grid.step)
        report_warning(report,
                       "%s: port '%s' was snapped to the grid by up to %.3g: its gap has size "
                       "[%g, %g, %g] and center [%g, %g, %g]",
                       place_of(scene, port), port->name, moved / scene->length_unit, size[0],
                       size[1], size[2], centre[0], centre[1], centre[2]);
}

static void warn_of_contacts(const Scene *scene, const Port *port, const Gap *gap, Report *report)
{
    const char *fault = NULL;
    if (gap->bypassed)
        fault = "is short-circuited by the conductor beside it; make it as wide as the conductor, "
                "or cut a gap for it";
    else if (gap->joined_ends == 0)
        fault = "touches no conductor at either end";
    else if (gap->joined_ends == 1)
        fault = "touches a conductor at one end only";
    if (fault)
        report_warning(report, "%s: port '%s' %s", place_of(scene, port), port->name, fault);
}

static Status inspect_gap(const Scene *scene, double frequency, const Port *port, const Gap *gap,
                          Report *report)
{
    TRY(refuse_empty(scene, frequency, port, gap));
    if (gap->shared_with >= 0)
        return BAD_INPUT("%s: port '%s' overlaps port '%s' on the grid, where they share unknowns; "
                         "leave a step between them",
                         place_of(scene, port), port->name,
                         scene->ports->ports[gap->shared_with].name);
    TRY(refuse_asymmetry(scene, port, gap));
    warn_of_snapping(scene, port, gap, report);
    warn_of_contacts(scene, port, gap, report);
    return STATUS_OK;
}

Status inspect_ports(const Scene *scene, double frequency, Report *report)
{
    Filling *filling = NULL;
    Status status = filling_create(scene, frequency, NULL, &filling);
    for (int i = 0; status == STATUS_OK && i < scene->ports->count; i++) {
        Gap gap = gap_create(filling, i);
        status = inspect_gap(scene, frequency, &scene->ports->ports[i], &gap, report);
        gap_destroy(&gap);
    }
    filling_destroy(filling);
    return status;
}
