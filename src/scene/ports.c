#include "scene/ports.h"

#include "base/alloc.h"
#include "base/text.h"

const char *const ports_keys[] = {"ports", "reference_impedance", NULL};

static int nonzero_components(const double vector[3])
{
    return (vector[0] != 0) + (vector[1] != 0) + (vector[2] != 0);
}

/* The axis and the sense of a direction such as -x or [-1, 0, 0]. */
static Status read_direction(const Node *node, int *axis, double *sense)
{
    if (node->kind != NODE_LIST) {
        static const char *const words[] = {"x",  "y",  "z",  "+x", "+y",
                                            "+z", "-x", "-y", "-z", NULL};
        int choice = 0;
        TRY(read_choice(node, REQUIRED, words, &choice));
        *axis = choice % 3;
        *sense = choice < 6 ? 1 : -1;
        return STATUS_OK;
    }
    double vector[3];
    TRY(read_vector(node, REQUIRED, vector));
    if (nonzero_components(vector) != 1)
        return REFUSE(node, "must lie along x, y or z, got [%g, %g, %g]; `rotate` turns a port",
                      vector[0], vector[1], vector[2]);
    *axis = vector[0] != 0 ? 0 : vector[1] != 0 ? 1 : 2;
    *sense = copysign(1, vector[*axis]);
    return STATUS_OK;
}

static bool under_a_step(double length, double step)
{
    return length < 0.999 * step;
}

/* A gap under a step could fall between the unknowns. At 1.4 steps it snaps to one, or to two where
 * only that keeps the scene's symmetry. An oblique one must span a whole stair of its conductor. */
static double length_on_grid(const Port *port, double step)
{
    const double length = port->size[port->axis];
    if (port->oblique)
        return fmax(length, 2.5 * step);
    return under_a_step(length, step) ? 1.4 * step : length;
}

static Status read_geometry(Node *node, double step, Port *port)
{
    double sense = 1;
    TRY(read_vector(node_at(node, "size"), REQUIRED | NOT_NEGATIVE | LENGTH, port->size));
    TRY(read_placement(node, &port->placement));
    TRY(read_direction(node_at(node, "direction"), &port->axis, &sense));
    double lo[3], hi[3], cells = 1;
    port_bounds(port, lo, hi);
    for (int a = 0; a < 3; a++) {
        const double component = port->placement.rotation[a][port->axis];
        port->direction[a] = fabs(component) < 1e-9 ? 0 : sense * component;
        cells *= (hi[a] - lo[a]) / step + 1;
    }
    port->oblique = nonzero_components(port->direction) > 1;
    port->length = length_on_grid(port, step);
    if (cells > PORT_MAX_CELLS)
        return REFUSE(node_at(node, "size"), "a port may span at most %d voxels, got %.3g",
                      PORT_MAX_CELLS, cells);
    return STATUS_OK;
}

static Status read_source(Node *node, Port *port)
{
    TRY(read_complex(node_at(node, "voltage"), OPTIONAL, &port->voltage));
    if (port->voltage != 0 && cabs(port->voltage) < 1e-40)
        return REFUSE(node_at(node, "voltage"), "must be 0 or at least 1e-40, got %g",
                      cabs(port->voltage));
    TRY(read_complex(node_at(node, "impedance"), OPTIONAL, &port->impedance));
    if (creal(port->impedance) < 0)
        return REFUSE(node_at(node, "impedance"), "its real part must not be negative, got %g",
                      creal(port->impedance));
    return read_number(node_at(node, "reference_impedance"), POSITIVE, &port->reference);
}

static Status add_body(Reader *reader, Node *node, const char *name, Port *port)
{
    Scene *scene = reader->scene;
    const Material *material = NULL;
    TRY(read_material(reader, node_at(node, "material"), "pec", &material));
    double size[3] = {port->size[0], port->size[1], port->size[2]};
    size[port->axis] = port->length;
    Shape *shape = shape_cuboid(size);
    shape_place(shape, &port->placement);
    TRY(reader_add_body(reader, node, name, shape, &material));
    port->body = scene->body_count - 1;
    port->name = scene->bodies[port->body].name;
    scene->bodies[port->body].is_port = true;
    return STATUS_OK;
}

static Status read_port(Reader *reader, Node *node, int number, Port *port)
{
    TRY(read_map(node, REQUIRED));
    TRY(read_geometry(node, reader->scene->grid.step, port));
    TRY(read_source(node, port));
    char *name = NULL;
    Status status = read_name(node_at(node, "name"), "port", number, &name);
    if (status == STATUS_OK)
        status = add_body(reader, node, name, port);
    free(name);
    return status;
}

/* Half the port's shadow on a line. Solid sides give way by `slack`, so that ports may touch, and
 * flat ones swell by less, so that sheets and wires can cross. */
static double half_shadow(const Port *port, const double line[3], double slack)
{
    double sum = 0;
    for (int own = 0; own < 3; own++) {
        double cosine = 0;
        for (int a = 0; a < 3; a++)
            cosine += line[a] * port->placement.rotation[a][own];
        sum += fabs(cosine) * fmax(port->size[own] / 2 - slack, slack / 8);
    }
    return sum;
}

static bool line_separates(const Port *first, const Port *second, const double line[3],
                           double slack)
{
    double distance = 0;
    for (int a = 0; a < 3; a++)
        distance += line[a] * (first->placement.center[a] - second->placement.center[a]);
    return fabs(distance) > half_shadow(first, line, slack) + half_shadow(second, line, slack);
}

/* Two cuboids are apart if their shadows are, on an axis of either or across one axis of each. */
static bool overlap(const Port *first, const Port *second, double slack)
{
    const double(*u)[3] = first->placement.rotation, (*v)[3] = second->placement.rotation;
    for (int i = 0; i < 3; i++) {
        if (line_separates(first, second, (double[]){u[0][i], u[1][i], u[2][i]}, slack) ||
            line_separates(first, second, (double[]){v[0][i], v[1][i], v[2][i]}, slack))
            return false;
        for (int j = 0; j < 3; j++) {
            double across[3];
            for (int a = 0; a < 3; a++)
                across[a] =
                    u[(a + 1) % 3][i] * v[(a + 2) % 3][j] - u[(a + 2) % 3][i] * v[(a + 1) % 3][j];
            if (line_separates(first, second, across, slack))
                return false;
        }
    }
    return true;
}

static Status refuse_clashes(const Node *node, const Port *ports, int last, double step)
{
    for (int i = 0; i < last; i++) {
        if (text_equal(ports[i].name, ports[last].name))
            return REFUSE(node, "another port is already named '%s'", ports[last].name);
        if (overlap(&ports[i], &ports[last], 1e-6 * step))
            return REFUSE(node, "port '%s' overlaps port '%s'", ports[last].name, ports[i].name);
    }
    return STATUS_OK;
}

Status ports_read(Reader *reader, Node *root)
{
    Ports *ports = reader->scene->ports = NEW(Ports, 1);
    double reference = 50;
    TRY(read_number(node_at(root, "reference_impedance"), POSITIVE, &reference));
    Node *list = node_at(root, "ports");
    TRY(read_list(list, REQUIRED, PORTS_MAX));
    ports->count = node_count(list);
    ports->ports = NEW(Port, ports->count);
    bool driven = false;
    for (int i = 0; i < ports->count; i++) {
        Node *node = node_item(list, i);
        ports->ports[i] = (Port){.voltage = 1, .impedance = 50, .reference = reference};
        TRY(read_port(reader, node, i + 1, &ports->ports[i]));
        TRY(refuse_unknown_keys(node, true));
        TRY(refuse_clashes(node, ports->ports, i, reader->scene->grid.step));
        driven = driven || ports->ports[i].voltage != 0;
    }
    return driven ? STATUS_OK : REFUSE(list, "every port's voltage is 0, so nothing is driven");
}

void ports_destroy(Ports *ports)
{
    if (!ports)
        return;
    free(ports->ports);
    free(ports);
}

bool ports_thin_body(const Scene *scene, int body)
{
    if (!scene->bodies[body].is_port)
        return false;
    const double *size = scene->ports->ports[body - scene->ports->ports[0].body].size;
    return under_a_step(fmin(size[0], fmin(size[1], size[2])), scene->grid.step);
}

void port_bounds(const Port *port, double lo[3], double hi[3])
{
    for (int a = 0; a < 3; a++) {
        const double half = half_shadow(port, (double[]){a == 0, a == 1, a == 2}, 0);
        lo[a] = port->placement.center[a] - half;
        hi[a] = port->placement.center[a] + half;
    }
}
