#include "scene/ports.h"

#include "base/alloc.h"
#include "base/text.h"

const char *const ports_keys[] = {"ports", NULL};

static Status add_body(Reader *reader, Node *node, const char *name, Port *port)
{
    Scene *scene = reader->scene;
    const Material *material = NULL;
    TRY(read_material(reader, node_at(node, "material"), "pec", &material));
    Shape *shape = shape_cuboid(port->size);
    shape_place(shape, &port->placement);
    TRY(reader_add_body(reader, node, name, shape, &material));
    port->body = scene->body_count - 1;
    port->name = scene->bodies[port->body].name;
    scene->bodies[port->body].is_port = true;
    return STATUS_OK;
}

static Status read_port(Reader *reader, Node *node, int number, Port *port)
{
    *port = (Port){.voltage = 1, .impedance = 50, .reference = 50};
    TRY(read_vector(node_at(node, "size"), REQUIRED | NOT_NEGATIVE | LENGTH, port->size));
    TRY(read_placement(node, &port->placement));
    TRY(read_axis(node_at(node, "direction"), REQUIRED, &port->axis));
    TRY(read_complex(node_at(node, "voltage"), OPTIONAL, &port->voltage));
    TRY(read_complex(node_at(node, "impedance"), OPTIONAL, &port->impedance));
    TRY(read_number(node_at(node, "reference"), POSITIVE, &port->reference));
    if (port->size[port->axis] == 0)
        return REFUSE(node_at(node, "size"), "must be positive along the port's direction, got 0");
    char *name = NULL;
    Status status = read_name(node_at(node, "name"), "port", number, &name);
    if (status == STATUS_OK)
        status = add_body(reader, node, name, port);
    free(name);
    return status;
}

Status ports_read(Reader *reader, Node *root)
{
    Ports *ports = reader->scene->ports = NEW(Ports, 1);
    Node *list = node_at(root, "ports");
    TRY(read_list(list, REQUIRED, PORTS_MAX));
    ports->count = node_count(list);
    ports->ports = NEW(Port, ports->count);
    for (int i = 0; i < ports->count; i++) {
        Node *node = node_item(list, i);
        TRY(read_port(reader, node, i + 1, &ports->ports[i]));
        for (int j = 0; j < i; j++)
            if (text_equal(ports->ports[j].name, ports->ports[i].name))
                return REFUSE(node, "another port is already named '%s'", ports->ports[i].name);
    }
    return STATUS_OK;
}

void ports_destroy(Ports *ports)
{
    if (!ports)
        return;
    free(ports->ports);
    free(ports);
}
