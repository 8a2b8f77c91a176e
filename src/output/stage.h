/* The hidden folder in which rank 0 prepares a result's files. Nothing here is collective. */
#ifndef VMOM_OUTPUT_STAGE_H
#define VMOM_OUTPUT_STAGE_H

#include "base/h5record.h"

#include <stdio.h>

#define STAGE_FOLDER ".staging"

typedef struct Stage Stage;

/* Clears what a killed run left, so the caller must hold the output folder. */
Status stage_create(const char *folder, Stage **stage);
/* Removes whatever was not committed. Accepts NULL. */
void stage_destroy(Stage *stage);

/* Opens a text file, one at a time. Its name is "<stem><ending>", where the stem may hold any text:
 * it is reduced to letters, digits, '-' and '_', and made unique. The ending, such as ".csv", is
 * taken as it is. Numbers print in the C locale until the file is closed. */
Status stage_open(Stage *stage, const char *stem, const char *ending, FILE **file);
/* Reports any failure since stage_open, so single writes need no checks. */
Status stage_close(Stage *stage, FILE *file);

/* The staged files, in alphabetical order. The caller releases them. */
H5Texts stage_names(const Stage *stage);
Status stage_change_ending(Stage *stage, const char *from, const char *to);

/* Moves the files into the output folder, in place of the `earlier` ones. summary.json goes first
 * and comes last, so it vouches for the rest; result.h5 is replaced in one step. */
Status stage_commit(Stage *stage, const H5Texts *earlier);

#endif
