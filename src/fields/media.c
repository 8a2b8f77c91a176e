#include "fields/media.h"

#include "base/alloc.h"
#include "fields/stencil.h"
#include "scheme/labels.h"

#include <math.h>

enum { GRADED_REGIONS = 16 }; /* a body of more is taken to vary smoothly */

Complex *media_body_eps(const Filling *filling)
{
    const Scene *scene = filling->scene;
    Complex *eps = NEW(Complex, scene->body_count);
    for (int i = 0; i < scene->body_count; i++) {
        const Body *body = &scene->bodies[i];
        eps[i] = shape_region_count(body->shape) == 1 ? filling->eps[body->first_region] : NAN;
    }
    return eps;
}

/* A stored scene has no fingerprint, and a point in place of each imported shape. */
static bool lacks_shapes(const Scene *scene)
{
    for (int i = 0; i < scene->body_count && scene->fingerprint == 0; i++) {
        double lo[3], hi[3];
        shape_bounds(scene->bodies[i].shape, lo, hi);
        if (lo[0] == hi[0] && lo[1] == hi[1] && lo[2] == hi[2])
            return true;
    }
    return false;
}

typedef struct {
    int count;
    Complex eps[INT16_MAX];
} Register;

/* NaN equals nothing, and so is always a new medium. */
static MediumId medium_of(Register *known, Complex eps)
{
    if (eps_is_pec(eps))
        return MEDIUM_PEC;
    int index = 0;
    while (index < known->count && known->eps[index] != eps)
        index++;
    if (index == known->count && known->count < INT16_MAX + MEDIUM_PEC)
        known->eps[known->count++] = eps;
    return (MediumId)(eps_is_conductor(eps) ? MEDIUM_PEC - index : index);
}

static void number_media(Media *media, const Complex *body_eps)
{
    const Scene *scene = media->filling->scene;
    Register *known = NEW(Register, 1);
    known->eps[known->count++] = 1;
    for (int i = 0; i < scene->body_count; i++) {
        const Body *body = &scene->bodies[i];
        const int32_t regions = shape_region_count(body->shape);
        const bool whole = regions == 1 || regions > GRADED_REGIONS;
        media->of_body[i] = (MediumId)(whole ? medium_of(known, body_eps[i]) : MEDIUM_MIXED);
        for (int32_t r = body->first_region; r < body->first_region + regions; r++)
            media->of_region[r] =
                (MediumId)(whole ? media->of_body[i] : medium_of(known, media->filling->eps[r]));
    }
    free(known);
}

static MediumId medium_by_shape(const Media *media, const double point[3])
{
    const int32_t region = raster_region_at(media->raster, point);
    return (MediumId)(region < 0 ? MEDIUM_BACKGROUND : media->of_region[region]);
}

static MediumId medium_of_site(const Media *media, int16_t label, const int at[3], int component)
{
    const int body = label_body(label);
    if (label_is_mixture(label))
        return (MediumId)(shape_region_count(media->filling->scene->bodies[body].shape) >
                                  GRADED_REGIONS
                              ? media->of_body[body]
                              : MEDIUM_MIXED);
    if (media->of_body[body] != MEDIUM_MIXED || !media->raster)
        return media->of_body[body];
    const double *offset = media->filling->scheme->offset[component];
    return medium_by_shape(media,
                           (double[3]){at[0] + offset[0], at[1] + offset[1], at[2] + offset[2]});
}

Media media_create(const Filling *filling, const Complex *body_eps, const Volume *labels)
{
    const Scene *scene = filling->scene;
    Media media = {.filling = filling,
                   .raster = lacks_shapes(scene) ? NULL : filling->raster,
                   .of_body = NEW(MediumId, scene->body_count),
                   .of_region = NEW(MediumId, scene->region_count),
                   .sites = volume_create(labels->whole, labels->part, 3, VALUE_INT16)};
    number_media(&media, body_eps);
    const int16_t *label = labels->data;
    MediumId *medium = media.sites.data;
    FOR_BOX (at, labels->part)
        for (int c = 0; c < 3; c++, label++, medium++)
            if (*label != LABEL_BACKGROUND)
                *medium = medium_of_site(&media, *label, at, c);
    return media;
}

void media_destroy(Media *media)
{
    free(media->of_body);
    free(media->of_region);
    volume_destroy(&media->sites);
    *media = (Media){0};
}

Volume media_around(MPI_Comm comm, const Media *media, Box cells)
{
    return volume_redistribute(comm, &media->sites, box_grow(cells, STENCIL_REACH));
}

MediumId media_at(const Media *media, const Volume *around, const double point[3])
{
    if (media->raster)
        return medium_by_shape(media, point);
    /* The nearest site that is not mixed. A conductor may have no thickness, so it must be
     * clearly the nearest. */
    const Box near = box_grow(cell_of(point), 1);
    MediumId nearest = MEDIUM_MIXED;
    double least = INFINITY;
    FOR_BOX (at, near)
        for (int c = 0; c < 3; c++) {
            const MediumId medium = volume_int16(around, at)[c];
            double distance = medium_conducts(medium) && media->filling->scheme->on_edges ? 1 : 0;
            for (int a = 0; a < 3; a++)
                distance += pow(at[a] + media->filling->scheme->offset[c][a] - point[a], 2);
            if (medium != MEDIUM_MIXED && distance < least) {
                least = distance;
                nearest = medium;
            }
        }
    return nearest;
}
