/* The section `shapes`. A new type of shape is a function and a row of the table. */
#include "base/alloc.h"
#include "scene/sections.h"

Status fill_shape(Reader *reader, Node *node, int32_t regions, FilledShape *filled)
{
    const Material *material = NULL;
    TRY(read_material(reader, node_at(node, "material"), NULL, &material));
    filled->materials = NEW(const Material *, regions);
    for (int32_t i = 0; i < regions; i++)
        filled->materials[i] = material;
    return STATUS_OK;
}

static Status read_sphere(Reader *reader, Node *node, FilledShape *filled)
{
    double radius = 0, truncation = PI;
    TRY(read_number(node_at(node, "radius"), REQUIRED | POSITIVE | LENGTH, &radius));
    TRY(read_between(node_at(node, "truncation"), POSITIVE | ANGLE, 0, 180, &truncation));
    filled->shape = shape_sphere(radius, truncation);
    return fill_shape(reader, node, 1, filled);
}

static Status read_cuboid(Reader *reader, Node *node, FilledShape *filled)
{
    Node *size_node = node_at(node, "size");
    double size[3] = {0, 0, 0};
    TRY(read_vector(size_node, REQUIRED | NOT_NEGATIVE | LENGTH, size));
    const int zeros = (size[0] == 0) + (size[1] == 0) + (size[2] == 0);
    if (zeros == 3)
        return REFUSE(size_node, "must be positive along at least one axis, got [0, 0, 0]");
    filled->flat = zeros > 0 ? size_node : NULL;
    filled->shape = shape_cuboid(size);
    return fill_shape(reader, node, 1, filled);
}

static Status read_cylinder(Reader *reader, Node *node, FilledShape *filled)
{
    Node *radius_node = node_at(node, "radius"), *height_node = node_at(node, "height");
    double radius = 0, height = 0;
    TRY(read_number(radius_node, REQUIRED | NOT_NEGATIVE | LENGTH, &radius));
    TRY(read_number(height_node, REQUIRED | (radius > 0 ? NOT_NEGATIVE : POSITIVE) | LENGTH,
                    &height));
    filled->flat = radius == 0 ? radius_node : height == 0 ? height_node : NULL;
    filled->shape = shape_cylinder(radius, height);
    return fill_shape(reader, node, 1, filled);
}

static Status read_ellipsoid(Reader *reader, Node *node, FilledShape *filled)
{
    double semi_axes[3] = {0, 0, 0};
    TRY(read_vector(node_at(node, "semi_axes"), REQUIRED | POSITIVE | LENGTH, semi_axes));
    filled->shape = shape_ellipsoid(semi_axes);
    return fill_shape(reader, node, 1, filled);
}

static Complex relative_eps(const Scene *scene, const Material *material, double frequency)
{
    Complex eps = NAN;
    material_eps(material, frequency, &eps);
    return eps_is_pec(eps) ? eps : eps / scene_background_eps(scene, frequency);
}

/* An ellipse of eccentricity 1/n turns the rays from its far focus into a parallel beam. */
static Status focusing_eccentricity(Reader *reader, const Node *node, const Material *material,
                                    double *eccentricity)
{
    const Scene *scene = reader->scene;
    double lowest = INFINITY, highest = 0;
    for (int i = 0; i < scene->frequency_count; i++) {
        lowest = fmin(lowest, scene->frequencies[i]);
        highest = fmax(highest, scene->frequencies[i]);
    }
    const double eps = creal(relative_eps(scene, material, (lowest + highest) / 2));
    if (reader->stored && isnan(eps))
        return STATUS_OK;
    if (!(eps > 1.000001) || isinf(eps))
        return REFUSE(node,
                      "is required, since 1/sqrt(eps) needs a dielectric denser than the "
                      "background, and Re eps relative to it is %g",
                      eps);
    *eccentricity = 1 / sqrt(eps);
    if (material_is_dispersive(material) && highest > lowest) {
        char *place = node_place(node);
        report_note(reader->report, "%s: taken as %.6g, for the middle of the band", place,
                    *eccentricity);
        free(place);
    }
    return STATUS_OK;
}

static Status read_lens(Reader *reader, Node *node, FilledShape *filled)
{
    Node *eccentricity_node = node_at(node, "eccentricity");
    double diameter = 0, truncation = 0, eccentricity = 0;
    TRY(read_number(node_at(node, "diameter"), REQUIRED | POSITIVE | LENGTH, &diameter));
    TRY(read_between(node_at(node, "truncation"), REQUIRED | ANGLE, 1e-3, 179, &truncation));
    TRY(read_between(eccentricity_node, OPTIONAL, 0, 0.999999, &eccentricity));
    TRY(fill_shape(reader, node, 1, filled));
    if (!node_given(eccentricity_node))
        TRY(focusing_eccentricity(reader, eccentricity_node, filled->materials[0], &eccentricity));
    filled->shape = shape_lens(diameter, truncation, eccentricity);
    return STATUS_OK;
}

static const struct {
    const char *name;
    Status (*read)(Reader *reader, Node *node, FilledShape *filled);
} types[] = {
    {"sphere", read_sphere},       {"cuboid", read_cuboid}, {"cylinder", read_cylinder},
    {"ellipsoid", read_ellipsoid}, {"lens", read_lens},     {"stl", stl_shape_read},
    {"voxels", voxel_shape_read},
};

/* A material that a stored scene cannot read was checked when it was solved. */
static bool conducts(const Scene *scene, const Material *material, double frequency)
{
    const Complex eps = relative_eps(scene, material, frequency);
    return eps_is_conductor(eps) || isnan(creal(eps));
}

/* Without a thickness a dielectric is nothing, unless it cuts a slot in an earlier conductor. */
static Status check_flat(const Scene *scene, const FilledShape *filled)
{
    for (int i = 0; filled->flat && i < scene->frequency_count; i++) {
        const double frequency = scene->frequencies[i];
        bool useful = conducts(scene, filled->materials[0], frequency);
        for (int32_t region = 0; region < scene->region_count && !useful; region++)
            useful = conducts(scene, scene->region_materials[region], frequency);
        if (!useful)
            return REFUSE(filled->flat,
                          "must be positive, got 0: only a conductor (|eps| > 1000 or Re eps < 0), "
                          "or a slot cut in an earlier one, may have no thickness, and '%s' is "
                          "neither at %.7g GHz",
                          material_name(filled->materials[0]), frequency / 1e9);
    }
    return STATUS_OK;
}

static Status add_shape(Reader *reader, Node *node, int number, char **name, FilledShape *filled)
{
    const char *names[COUNT_OF(types) + 1] = {NULL};
    for (int i = 0; i < COUNT_OF(types); i++)
        names[i] = types[i].name;
    int type = 0;
    Placement placement;
    double temperature = NAN;
    TRY(read_map(node, REQUIRED));
    TRY(read_choice(node_at(node, "type"), REQUIRED, names, &type));
    TRY(read_name(node_at(node, "name"), types[type].name, number, name));
    TRY(read_placement(node, &placement));
    TRY(read_number(node_at(node, "temperature"), NOT_NEGATIVE, &temperature));
    TRY(types[type].read(reader, node, filled));
    TRY(refuse_unknown_keys(node, true));
    TRY(check_flat(reader->scene, filled));

    Shape *shape = filled->shape;
    filled->shape = NULL;
    shape_place(shape, &placement);
    TRY(reader_add_body(reader, node, *name, shape, filled->materials));
    reader->scene->bodies[reader->scene->body_count - 1].temperature = temperature;
    return STATUS_OK;
}

Status shapes_read(Reader *reader, Node *root)
{
    Node *list = node_at(root, "shapes");
    TRY(read_list(list, OPTIONAL, SCENE_MAX_BODIES));
    if (reader->scene->study == STUDY_WAVEGUIDE && node_count(list) > 0)
        return REFUSE(list, "have no place in the waveguide study, whose only body is its slab");
    for (int i = 0; i < node_count(list); i++) {
        FilledShape filled = {0};
        char *name = NULL;
        const Status status = add_shape(reader, node_item(list, i), i + 1, &name, &filled);
        free(name);
        free(filled.materials);
        shape_destroy(filled.shape);
        TRY(status);
    }
    return STATUS_OK;
}
