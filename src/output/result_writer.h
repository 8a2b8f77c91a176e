/* Writes a run's files, one result at a time, so that a sweep never holds all its volumes. They are
 * staged out of sight and take their places only when all are complete. Every function but the
 * last is collective. */
#ifndef VMOM_OUTPUT_RESULT_WRITER_H
#define VMOM_OUTPUT_RESULT_WRITER_H

#include "output/findings.h"
#include "output/folder.h"

typedef struct ResultWriter ResultWriter;

/* The folder and the scene are borrowed for the writer's life. */
Status result_writer_create(MPI_Comm comm, const Folder *folder, const Scene *scene,
                            ResultWriter **writer);

/* Writes the volumes, the large arrays and the tables of findings->results[index], straight from
 * the record. Indices come in any order, each at most once. Afterwards the caller drops the
 * volumes, and may drop any array of more than 4096 values that is not in the summary. */
Status result_writer_add(ResultWriter *writer, int index, const Record *result);

/* Writes the rest, results that were never added included, and puts the files in place. */
Status result_writer_finish(ResultWriter *writer, const Findings *findings);

/* Removes whatever is still staged. Accepts NULL. */
void result_writer_destroy(ResultWriter *writer);

#endif
