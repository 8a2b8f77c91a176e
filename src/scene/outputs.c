#include "scene/outputs.h"

#include "base/alloc.h"
#include "base/text.h"

#include <math.h>

static Status read_angles(Node *node, int count, double spacing, Series *angles)
{
    if (node_given(node))
        return read_series(node, REQUIRED | ANGLE, OUTPUTS_MAX_POINTS, angles);
    *angles = (Series){count, NEW(double, count)};
    for (int i = 0; i < count; i++)
        angles->values[i] = i * spacing * DEGREE;
    return STATUS_OK;
}

static Status read_distance(const Scene *scene, Node *node, double *distance)
{
    TRY(read_number(node, POSITIVE | LENGTH, distance));
    const Grid *grid = &scene->grid;
    double square = 0;
    for (int a = 0; a < 3; a++)
        square += pow(fmax(-grid->origin[a], grid->origin[a] + grid->cells[a] * grid->step), 2);
    const double least = sqrt(square) + 2 * grid->step;
    if (node_given(node) && *distance < least)
        return REFUSE(node,
                      "must be at least %.4g to clear the grid, got %g; `lines` and `points` "
                      "may lie anywhere",
                      1.001 * least / scene->length_unit, *distance / scene->length_unit);
    return STATUS_OK;
}

static Status read_far_field(const Scene *scene, Node *node, FarFieldRequest *request)
{
    if (!node_given(node))
        return STATUS_OK;
    TRY(read_map(node, OPTIONAL));
    TRY(read_angles(node_at(node, "theta"), 181, 1, &request->theta));
    TRY(read_angles(node_at(node, "phi"), 2, 90, &request->phi));
    if ((int64_t)request->theta.count * request->phi.count > OUTPUTS_MAX_DIRECTIONS)
        return REFUSE(node, "%d by %d directions are more than the limit of %d",
                      request->theta.count, request->phi.count, OUTPUTS_MAX_DIRECTIONS);
    return read_distance(scene, node_at(node, "distance"), &request->distance);
}

static Status read_line(Node *node, int number, int room, PointList *line)
{
    double from[3], to[3];
    TRY(read_name(node_at(node, "name"), "line", number, &line->name));
    TRY(read_vector(node_at(node, "from"), REQUIRED | LENGTH, from));
    TRY(read_vector(node_at(node, "to"), REQUIRED | LENGTH, to));
    TRY(read_int(node_at(node, "points"), REQUIRED, 1, OUTPUTS_MAX_POINTS, &line->count));
    if (line->count > room)
        return REFUSE(node, "the lines have more points in all than the limit of %d",
                      OUTPUTS_MAX_POINTS);
    line->positions = NEW(double, 3 * (int64_t)line->count);
    for (int i = 0; i < line->count; i++) {
        const double share = i / fmax(line->count - 1, 1);
        for (int a = 0; a < 3; a++)
            line->positions[3 * i + a] =
                i > 0 && i == line->count - 1 ? to[a] : from[a] + share * (to[a] - from[a]);
    }
    return STATUS_OK;
}

static Status read_lines(Node *list, Outputs *outputs)
{
    int room = OUTPUTS_MAX_POINTS;
    for (int i = 0; i < node_count(list); i++) {
        Node *node = node_item(list, i);
        PointList *line = &outputs->lists[outputs->list_count++];
        TRY(read_line(node, i + 1, room, line));
        room -= line->count;
        for (int j = 0; j < i; j++)
            if (text_equal(outputs->lists[j].name, line->name))
                return REFUSE(node, "another line is already named '%s'", line->name);
    }
    return STATUS_OK;
}

static Status read_points(Node *list, Outputs *outputs)
{
    TRY(read_list(list, OPTIONAL, OUTPUTS_MAX_POINTS));
    if (node_count(list) == 0)
        return STATUS_OK;
    const bool lone = node_item(list, 0)->kind == NODE_SCALAR;
    PointList *points = &outputs->lists[outputs->list_count++];
    points->count = lone ? 1 : node_count(list);
    points->positions = NEW(double, 3 * (int64_t)points->count);
    for (int i = 0; i < points->count; i++)
        TRY(read_vector(lone ? list : node_item(list, i), REQUIRED | LENGTH,
                        points->positions + 3 * (int64_t)i));
    return STATUS_OK;
}

Status outputs_read(Reader *reader, Node *root)
{
    Outputs *outputs = reader->scene->outputs = NEW(Outputs, 1);
    Node *node = node_at(root, "outputs"), *lines = node_at(node, "lines");
    outputs->fields = true;
    TRY(read_map(node, OPTIONAL));
    TRY(read_bool(node_at(node, "fields"), OPTIONAL, &outputs->fields));
    TRY(read_far_field(reader->scene, node_at(node, "far_field"), &outputs->far_field));
    TRY(read_list(lines, OPTIONAL, OUTPUTS_MAX_LINES));
    outputs->lists = NEW(PointList, node_count(lines) + 1);
    TRY(read_lines(lines, outputs));
    return read_points(node_at(node, "points"), outputs);
}

void outputs_destroy(Outputs *outputs)
{
    if (!outputs)
        return;
    free(outputs->far_field.theta.values);
    free(outputs->far_field.phi.values);
    for (int i = 0; i < outputs->list_count; i++) {
        free(outputs->lists[i].name);
        free(outputs->lists[i].positions);
    }
    free(outputs->lists);
    free(outputs);
}
