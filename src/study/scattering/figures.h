/* The figures that a scattering result reports. Nothing is collective. */
#ifndef VMOM_STUDY_SCATTERING_FIGURES_H
#define VMOM_STUDY_SCATTERING_FIGURES_H

#include "fields/far_field.h"
#include "scene/sources.h"

/* What a solve leaves for the optical theorem. */
typedef struct {
    Complex overlap; /* e^H p */
    double norms;    /* |e| |p| */
    double residual; /* |r| / |e| */
} Extinction;

/* Its direction and amplitudes, under a folder of the summary. */
void figures_of_wave(const PlaneWave *wave, const char *folder, Record *record);

/* The cross-sections, and how well they balance. `lost` is in W. */
void figures_cross_sections(const SystemInfo *info, const PlaneWave *wave, const FarField *far,
                            Extinction extinction, double lost, Record *record);

/* Each adds its column to the record's far field, if it has one. */
void figures_radar(const PlaneWave *wave, Record *record);
void figures_directivity(const FarField *far, Record *record);

#endif
