/* Records as HDF5 groups. An entry is a dataset under its own path, with the attributes `units`,
 * `show` and `order`; a volume is [x][y][z][component] and also has `first_index`. A group is
 * named like "results/3", or "" for the whole file. */
#ifndef VMOM_BASE_H5RECORD_H
#define VMOM_BASE_H5RECORD_H

#include "base/h5file.h"
#include "base/record.h"

/* Not collective. Writes one entry, unless the file has it already. A volume only gets its room. */
Status h5_entry_write(H5File *file, const char *group, const Record *record, int index);
/* Not collective. Likewise for every entry, with or without the volumes. */
Status h5_record_write(H5File *file, const char *group, const Record *record, bool with_volumes);
/* Collective. Fills the volumes, once rank 0 has given them room and closed the file. */
Status h5_record_fill_shared(MPI_Comm comm, const H5File *shared, const char *group,
                             const Record *record);
/* Collective. The same, on a file that it shares and closes itself. */
Status h5_record_fill(MPI_Comm comm, const H5Draft *draft, const char *group, const Record *record);

/* Not collective. Adds a group's entries to a record, but not those of a subgroup that has the
 * attribute `separate`. Volumes come with an empty part, or not at all. */
Status h5_record_read(const H5File *file, const char *group, bool with_volumes, Record *record);
/* Collective. Rank 0 reads for all, except that each reads its own slab across x of a volume. The
 * record must match its checksum, which covers the volumes too if they were `summed`. The caller
 * destroys the record, which is NULL after a failure. */
Status h5_record_load(MPI_Comm comm, const char *path, H5Format format, const char *group,
                      bool with_volumes, bool summed, Record **record);

/* Not collective. Makes a group that h5_record_read of its parent leaves out. */
Status h5_separate_group(H5File *file, const char *group);

typedef struct {
    int count;
    char **items; /* owned, each and all */
} H5Texts;

/* Not collective. A list of texts, which is no entry. Release it even after a failure. */
Status h5_texts_write(H5File *file, const char *path, int count, const char *const *texts);
Status h5_texts_read(const H5File *file, const char *path, H5Texts *texts);
void h5_texts_release(H5Texts *texts);

#endif
