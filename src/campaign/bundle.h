/* Records as the checkpoint stores them, with all entries but the volumes in one array. HDF5 takes
 * longer over the few dozen datasets of a small item than the solver takes over the item.
 * Collective. */
#ifndef VMOM_CAMPAIGN_BUNDLE_H
#define VMOM_CAMPAIGN_BUNDLE_H

#include "base/error.h"
#include "base/record.h"

/* As record_file_store with volumes. The record lends them, and ends as it began. */
Status bundle_store(MPI_Comm comm, const char *path, Record *record);
/* As record_file_load. */
Status bundle_load(MPI_Comm comm, const char *path, bool with_volumes, Record **record);

#endif
