#include "scene/outputs.h"

#include "base/alloc.h"
#include "base/text.h"

static Status read_far_field(Node *node, FarFieldRequest *request)
{
    if (!node_given(node))
        return STATUS_OK;
    TRY(read_series(node_at(node, "theta"), REQUIRED | ANGLE, OUTPUTS_MAX_POINTS, &request->theta));
    TRY(read_series(node_at(node, "phi"), REQUIRED | ANGLE, OUTPUTS_MAX_POINTS, &request->phi));
    if ((int64_t)request->theta.count * request->phi.count > OUTPUTS_MAX_DIRECTIONS)
        return REFUSE(node, "%d by %d directions are more than the limit of %d",
                      request->theta.count, request->phi.count, OUTPUTS_MAX_DIRECTIONS);
    return STATUS_OK;
}

static Status read_lines(Node *list, Outputs *outputs)
{
    TRY(read_list(list, OPTIONAL, OUTPUTS_MAX_LINES));
    outputs->line_count = node_count(list);
    outputs->lines = NEW(LineRequest, outputs->line_count);
    int64_t total = 0;
    for (int i = 0; i < outputs->line_count; i++) {
        Node *node = node_item(list, i);
        LineRequest *line = &outputs->lines[i];
        TRY(read_name(node_at(node, "name"), "line", i + 1, &line->name));
        TRY(read_vector(node_at(node, "from"), REQUIRED | LENGTH, line->from));
        TRY(read_vector(node_at(node, "to"), REQUIRED | LENGTH, line->to));
        TRY(read_int(node_at(node, "points"), REQUIRED, 1, OUTPUTS_MAX_POINTS, &line->points));
        total += line->points;
        if (total > OUTPUTS_MAX_POINTS)
            return REFUSE(list, "more points in all than the limit of %d", OUTPUTS_MAX_POINTS);
        for (int j = 0; j < i; j++)
            if (text_equal(outputs->lines[j].name, line->name))
                return REFUSE(node, "another line is already named '%s'", line->name);
    }
    return STATUS_OK;
}

Status outputs_read(Reader *reader, Node *root)
{
    Outputs *outputs = reader->scene->outputs = NEW(Outputs, 1);
    Node *node = node_at(root, "outputs");
    TRY(read_far_field(node_at(node, "far_field"), &outputs->far_field));
    return read_lines(node_at(node, "lines"), outputs);
}

void outputs_destroy(Outputs *outputs)
{
    if (!outputs)
        return;
    free(outputs->far_field.theta.values);
    free(outputs->far_field.phi.values);
    for (int i = 0; i < outputs->line_count; i++)
        free(outputs->lines[i].name);
    free(outputs->lines);
    free(outputs);
}
