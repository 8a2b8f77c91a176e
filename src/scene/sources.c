#include "scene/sources.h"

#include "base/alloc.h"

const char *const sources_keys[] = {"plane_wave", NULL};

static Status read_wave(Node *node, PlaneWave *wave)
{
    Node *e_phi = node_at(node, "e_phi");
    *wave = (PlaneWave){.theta = PI, .e_theta = node_given(e_phi) ? 0 : 1};
    TRY(read_map(node, OPTIONAL));
    TRY(read_number(node_at(node, "theta"), ANGLE, &wave->theta));
    TRY(read_number(node_at(node, "phi"), ANGLE, &wave->phi));
    TRY(read_complex(node_at(node, "e_theta"), OPTIONAL, &wave->e_theta));
    TRY(read_complex(e_phi, OPTIONAL, &wave->e_phi));
    TRY(refuse_unknown_keys(node, true));
    if (wave->e_theta == 0 && wave->e_phi == 0)
        return REFUSE(node, "has no field: e_theta and e_phi are both zero");
    return STATUS_OK;
}

Status sources_read(Reader *reader, Node *root)
{
    Sources *sources = reader->scene->sources = NEW(Sources, 1);
    Node *waves = node_at(root, "plane_wave");
    TRY(read_list(waves, REQUIRED, SOURCES_MAX_WAVES));
    sources->wave_count = node_count(waves);
    sources->waves = NEW(PlaneWave, sources->wave_count);
    for (int i = 0; i < sources->wave_count; i++)
        TRY(read_wave(node_item(waves, i), &sources->waves[i]));
    return STATUS_OK;
}

void sources_destroy(Sources *sources)
{
    if (!sources)
        return;
    free(sources->waves);
    free(sources);
}
