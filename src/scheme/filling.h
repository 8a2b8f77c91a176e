/* A scene's matter at one frequency, as the grid sees it, and the rule for K in one cell. Nothing
 * here is collective. */
#ifndef VMOM_SCHEME_FILLING_H
#define VMOM_SCHEME_FILLING_H

#include "geometry/raster.h"
#include "scheme/scheme.h"

typedef struct {
    const Scene *scene; /* borrowed */
    const Scheme *scheme;
    Raster *raster;
    /* For each region, and for REGION_BACKGROUND at index -1. */
    Complex *eps;     /* relative to the background */
    Complex *inverse; /* 1 / eps, and zero in a perfect conductor */
    bool *conductor;
    double *film; /* the thickness in cells of an imperfect conductor thinner than one, or zero */
    int16_t *body;

    const Shape **shapes;
    const char **names;
} Filling;

Status filling_create(const Scene *scene, double frequency, Report *report, Filling **filling);
void filling_destroy(Filling *filling);

typedef struct {
    Complex diagonal[3];
    Complex cross[3]; /* yz, xz, xy */
    int16_t label;
} Cell;

/* K = (I - nn) / <eps> + nn <1 / eps> over the unit cube around a point, with any metal left out.
 * Safe to call from several threads. */
Cell filling_cell(const Filling *filling, const double centre[3]);
/* K of one component at a site of a film, whose current flows beside that of the dielectrics. */
Complex filling_film(const Filling *filling, int32_t region, const double site[3], int component);
/* <1 / eps> over the unit cube around a point. */
Complex filling_mean_inverse(const Filling *filling, const double centre[3]);

#endif
