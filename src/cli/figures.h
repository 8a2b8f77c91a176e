/* Numbers out of a summary, and with their units into words. */
#ifndef VMOM_CLI_FIGURES_H
#define VMOM_CLI_FIGURES_H

#include <jansson.h>

/* A path has keys and indices between slashes, like "z_ohm/0/0/1". A "*" stands for the
 * first key. NULL or NaN if there is none. */
const json_t *figure_at(const json_t *root, const char *path);
double figure_number(const json_t *root, const char *path);
/* "" if there is none. */
const char *figure_text(const json_t *root, const char *path);

typedef struct {
    char text[48];
} Words;

/* With an SI prefix, as in "25 um". */
Words figure_scaled(double value, const char *unit);
Words figure_bytes(double bytes);
/* "40 x 40 x 28". */
Words figure_cells(const json_t *cells);

#endif
