/* Which material fills each site and each point, as far as interpolation cares: bodies of one
 * permittivity are one medium, and so is a graded body. Nothing is collective. */
#ifndef VMOM_FIELDS_MEDIA_H
#define VMOM_FIELDS_MEDIA_H

#include "scheme/filling.h"

/* Dielectrics count upwards from the background, and conductors downwards from the perfect one. */
typedef int16_t MediumId;
enum { MEDIUM_BACKGROUND = 0, MEDIUM_MIXED = -1, MEDIUM_PEC = -2 };

static inline bool medium_conducts(MediumId medium)
{
    return medium <= MEDIUM_PEC;
}

typedef struct {
    const Filling *filling; /* borrowed */
    const Raster *raster;   /* its own, or NULL if the scene lacks shapes, as a stored one may */
    MediumId *of_body, *of_region;
    Volume sites; /* three media at each index, over the labels' part */
} Media;

/* Relative to the background; NaN for a body of several regions. The caller frees them. */
Complex *media_body_eps(const Filling *filling);

Media media_create(const Filling *filling, const Complex *body_eps, const Volume *labels);
void media_destroy(Media *media);

/* Collective. The media within reach of a box of cells, with the background beyond the lattice. */
Volume media_around(MPI_Comm comm, const Media *media, Box cells);
/* At a position in cells, within the box that `around` was made for. */
MediumId media_at(const Media *media, const Volume *around, const double point[3]);

#endif
