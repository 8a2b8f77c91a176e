/* What a precomputed grid file was made for. Nothing here is collective. */
#ifndef VMOM_SCENE_GRID_FILE_H
#define VMOM_SCENE_GRID_FILE_H

#include "base/h5file.h"
#include "base/record.h"
#include "scene/scene.h"

#define GRID_FILE_FORMAT ((H5Format){"vmom grid", 1})

typedef struct {
    Grid grid;
    SchemeKind scheme;
    int frequency_count;
    double *frequencies; /* owned, as is the next */
    Complex *background; /* its permittivity at each frequency */
} GridFile;

/* Opens the file on the calling rank and reads no table. A missing, truncated, foreign or newer
 * file is bad input, and the message names it. */
Status grid_file_read(const char *path, GridFile *header);
/* Accepts a zeroed struct, and leaves one. */
void grid_file_destroy(GridFile *header);

/* Refuses a scene with another step, size or scheme, or with a frequency or a background that the
 * file lacks. The grid may lie anywhere. The message names scene->grid_file. */
Status grid_file_check(const GridFile *header, const Scene *scene);
/* The index of a frequency among the file's, or -1. */
int grid_file_find(const GridFile *header, double frequency);

/* The header of a file for this scene, which the caller stores at the top and destroys. */
Record *grid_file_header(const Scene *scene);

/* Reads the grid and the scheme of such a header, or of a result. False if they are not ours. */
bool grid_recall(const Record *record, Grid *grid, SchemeKind *scheme);

#endif
