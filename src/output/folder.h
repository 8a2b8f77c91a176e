/* An output folder, held by one run at a time. Only opening is collective. */
#ifndef VMOM_OUTPUT_FOLDER_H
#define VMOM_OUTPUT_FOLDER_H

#include "base/error.h"

#include <mpi.h>
#include <stdbool.h>

typedef struct Folder Folder;

/* Creates the folder if need be, proves that it can be written, and takes a lock that dies with
 * the process. Refuses a folder that another run holds, and one with a result unless `replace`. An
 * earlier result stays as it is until a new one is complete. */
Status folder_open(MPI_Comm comm, const char *path, bool replace, Folder **folder);
/* Removes a folder that folder_open made if it is still empty. Accepts NULL. */
void folder_close(Folder *folder);

const char *folder_path(const Folder *folder);
/* Whether it held a result.h5 when it was opened. */
bool folder_had_result(const Folder *folder);

#endif
