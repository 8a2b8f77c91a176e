/* Copies of the SHOW_XDMF volumes that XDMF readers can take: those want x to run fastest and know
 * no complex numbers. A real volume has one view, and a complex one has its real part, imaginary
 * part and magnitude. Each is [z][y][x] or [z][y][x][3], in single precision. */
#ifndef VMOM_OUTPUT_VIEWS_H
#define VMOM_OUTPUT_VIEWS_H

#include "base/h5file.h"
#include "base/record.h"

#define VIEWS_GROUP "xdmf"

typedef struct {
    int result;
    char *name; /* what a viewer lists, such as "e_abs" */
    char *path; /* in result.h5 */
    int components;
} View;

typedef struct {
    View *items;
    int64_t count, capacity;
} ViewList;

/* Not collective. Gives a result's views their room in the file, and adds them to the list. */
Status views_declare(H5File *file, int index, const Record *result, ViewList *list);
/* Collective, once rank 0 has closed the file. Holds no more than a few planes at a time. */
Status views_fill(MPI_Comm comm, const H5File *shared, int index, const Record *result);

void view_list_release(ViewList *list);

#endif
