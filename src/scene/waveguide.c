#include "scene/waveguide.h"

#include "base/alloc.h"
#include "scene/thermal.h"

const char *const waveguide_keys[] = {"waveguide", NULL};

Status waveguide_read(Reader *reader, Node *root)
{
    Waveguide *guide = reader->scene->waveguide = NEW(Waveguide, 1);
    Node *node = node_at(root, "waveguide"), *slab = node_at(node, "slab");
    TRY(read_number(node_at(node, "width"), REQUIRED | POSITIVE | LENGTH, &guide->width));
    TRY(read_number(node_at(node, "height"), REQUIRED | POSITIVE | LENGTH, &guide->height));
    TRY(read_number(node_at(slab, "thickness"), REQUIRED | POSITIVE | LENGTH, &guide->thickness));
    TRY(read_material(reader, node_at(slab, "material"), NULL, &guide->material));
    return read_series(node_at(node, "temperature"), REQUIRED | NOT_NEGATIVE,
                       THERMAL_MAX_TEMPERATURES, &guide->temperatures);
}

void waveguide_destroy(Waveguide *waveguide)
{
    if (!waveguide)
        return;
    free(waveguide->temperatures.values);
    free(waveguide);
}
