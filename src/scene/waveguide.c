#include "scene/waveguide.h"

#include "base/alloc.h"

#include <string.h>

const char *const waveguide_keys[] = {"waveguide", NULL};

static Status read_position(Node *node, const Waveguide *guide, double position[3])
{
    TRY(read_vector(node, LENGTH, position));
    const double half[3] = {guide->width / 2, guide->height / 2, guide->thickness / 2};
    const double unit = node->tree->length_unit;
    for (int a = 0; a < 3; a++) {
        if (fabs(position[a]) > half[a] * (1 + 1e-9))
            return REFUSE(node, "must lie in the slab, within %g of its centre along %c, got %g",
                          half[a] / unit, "xyz"[a], position[a] / unit);
        position[a] = fmax(-half[a], fmin(half[a], position[a]));
    }
    return STATUS_OK;
}

static Status read_source(Node *node, Waveguide *guide, int index)
{
    WaveguideSource *source = &guide->sources[index];
    TRY(read_map(node, REQUIRED));
    TRY(read_name(node_at(node, "name"), "source", index + 1, &source->name));
    for (int other = 0; other < index; other++)
        if (strcmp(guide->sources[other].name, source->name) == 0)
            return REFUSE(node, "another source is already named '%s'", source->name);
    TRY(read_position(node_at(node, "position"), guide, source->position));
    Node *moment = node_at(node, "moment");
    TRY(read_list(moment, REQUIRED, 3));
    if (node_count(moment) != 3)
        return REFUSE(moment, "must be [x, y, z] in A m, got %d values", node_count(moment));
    for (int a = 0; a < 3; a++)
        TRY(read_complex(node_item(moment, a), REQUIRED, &source->moment[a]));
    return STATUS_OK;
}

Status waveguide_read(Reader *reader, Node *root)
{
    Waveguide *guide = reader->scene->waveguide = NEW(Waveguide, 1);
    Node *node = node_at(root, "waveguide"), *slab = node_at(node, "slab");
    TRY(read_number(node_at(node, "width"), REQUIRED | POSITIVE | LENGTH, &guide->width));
    TRY(read_number(node_at(node, "height"), REQUIRED | POSITIVE | LENGTH, &guide->height));
    TRY(read_number(node_at(slab, "thickness"), REQUIRED | POSITIVE | LENGTH, &guide->thickness));
    TRY(read_material(reader, node_at(slab, "material"), NULL, &guide->material));

    Node *sources = node_at(node, "sources");
    TRY(read_list(sources, OPTIONAL, WAVEGUIDE_MAX_SOURCES));
    guide->source_count = node_count(sources);
    guide->sources = NEW(WaveguideSource, guide->source_count);
    for (int s = 0; s < guide->source_count; s++)
        TRY(read_source(node_item(sources, s), guide, s));
    return warmth_read(node, guide->source_count > 0 ? 0 : NAN, &guide->warmth);
}

void waveguide_destroy(Waveguide *waveguide)
{
    if (!waveguide)
        return;
    for (int s = 0; s < waveguide->source_count; s++)
        free(waveguide->sources[s].name);
    free(waveguide->sources);
    free(waveguide->warmth.temperatures.values);
    free(waveguide);
}
