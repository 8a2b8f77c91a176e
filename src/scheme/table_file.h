/* Precomputed grids: the tables of a scene's scheme, stored for each of its frequencies. Any
 * geometry on that grid can reuse them. Both functions are collective. */
#ifndef VMOM_SCHEME_TABLE_FILE_H
#define VMOM_SCHEME_TABLE_FILE_H

#include "scheme/scheme.h"

/* Computes and stores them. `path` is either whole or as it was. */
Status table_file_write(MPI_Comm comm, const Scene *scene, const char *path, Report *report);

/* What scheme_table() would give for this lattice, read from scene->grid_file, in slabs across x.
 * A file for another grid, scheme, frequency or background is bad input. */
Status table_file_read(MPI_Comm comm, const Scene *scene, double frequency, Box lattice,
                       Volume *table);

#endif
