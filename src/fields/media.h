/* Which material fills each site and each point, as far as interpolation cares: bodies of one
 * permittivity are one medium, and so is a graded body. Nothing is collective. */
#ifndef VMOM_FIELDS_MEDIA_H
#define VMOM_FIELDS_MEDIA_H

#include "geometry/raster.h"
#include "solver/system.h"

/* Dielectrics count upwards from the background, and conductors downwards from the perfect one. */
typedef int16_t Medium;
enum { MEDIUM_BACKGROUND = 0, MEDIUM_MIXED = -1, MEDIUM_PEC = -2 };

static inline bool medium_conducts(Medium medium)
{
    return medium <= MEDIUM_PEC;
}

typedef struct {
    const Scene *scene;
    const Scheme *scheme;
    Medium *of_body, *of_region;
    Raster *raster; /* NULL if the scene lacks its imported shapes, as a stored one does */
    Volume sites;   /* three media at each index, over the labels' part */
} Media;

/* Relative to the background; NaN for a body of several regions. The caller frees them. */
Complex *media_body_eps(const Scene *scene, double frequency);
/* The scene's shapes as the solver saw them, or NULL. */
Raster *media_raster(const Scene *scene, const SystemInfo *info);

Media media_create(const Scene *scene, const SystemInfo *info, const Complex *body_eps,
                   const Volume *labels);
void media_destroy(Media *media);

/* Collective. The media within reach of a box of cells, with the background beyond the lattice. */
Volume media_around(MPI_Comm comm, const Media *media, Box cells);
/* At a position in cells, within the box that `around` was made for. */
Medium media_at(const Media *media, const Volume *around, const double point[3]);

#endif
