/* The hidden folder in which rank 0 prepares a result's files. Nothing here is collective. */
#ifndef VMOM_OUTPUT_STAGE_H
#define VMOM_OUTPUT_STAGE_H

#include "base/error.h"

#include <stdio.h>

typedef struct Stage Stage;

/* Opens a text file, one at a time. Its name is "<stem><ending>", where the stem may hold any text:
 * it is reduced to letters, digits, '-' and '_', and made unique. The ending, such as ".csv", is
 * taken as it is. Numbers print in the C locale until the file is closed. */
Status stage_open(Stage *stage, const char *stem, const char *ending, FILE **file);
/* Reports any failure since stage_open, so single writes need no checks. */
Status stage_close(Stage *stage, FILE *file);

#endif
