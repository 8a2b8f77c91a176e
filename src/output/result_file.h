/* result.h5: its format, its closing entries, and reading it back. */
#ifndef VMOM_OUTPUT_RESULT_FILE_H
#define VMOM_OUTPUT_RESULT_FILE_H

#include "base/h5record.h"
#include "output/findings.h"

#define RESULT_FORMAT ((H5Format){"vmom result", 1})
#define RESULT_FILE "result.h5"

typedef struct {
    char text[32];
} ResultGroup;

ResultGroup result_group(int index);

/* Not collective. Writes every small entry that the file still lacks, and the names of the `files`
 * that belong with it. */
Status result_file_complete(H5File *file, const Findings *findings, const H5Texts *files);
/* Not collective. Those names, from a folder's result.h5; none if it cannot be read. */
H5Texts result_file_companions(const char *folder);

/* Collective. Loads what spans the results: the run's own record, with all that findings_describe
 * adds and `frequency_hz`. The stored notes and warnings go to the report, which may be NULL. */
Status result_file_load_run(MPI_Comm comm, const char *folder, Report *report, Record **run,
                            int *result_count);
/* Collective. Volumes come in even slabs across x. */
Status result_file_load(MPI_Comm comm, const char *folder, int index, bool with_volumes,
                        Record **result);

#endif
