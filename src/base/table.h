/* Columns of numbers, as spreadsheets and instruments save them: in any encoding; split by commas,
 * semicolons, tabs or blanks; with decimal commas where commas do not split; with quotes, blank
 * rows, comments after '#', titles above an optional header, a row of units under it, and columns
 * of remarks, which are left out. No MPI. */
#ifndef VMOM_BASE_TABLE_H
#define VMOM_BASE_TABLE_H

#include "base/files.h"

#include <stdint.h>

enum { TABLE_MAX_COLUMNS = 64, TABLE_NAME_CAPACITY = 64 };

/* The heading "Frequency (GHz)" has the name "frequency" and the unit "ghz". A name is in lower
 * case, with '_' for each run of blanks and punctuation other than primes. */
typedef struct {
    char name[TABLE_NAME_CAPACITY], unit[TABLE_NAME_CAPACITY]; /* "" for none */
} Heading;

typedef struct {
    int columns;
    int64_t rows;
    int header_line; /* zero if there is no header */
    Heading headings[TABLE_MAX_COLUMNS];
    double *values; /* [row][column] */
    int *lines;     /* of each row in the file, from 1 */
} Table;

/* Takes the file's bytes as they are. Every row must hold the same count of finite numbers, and
 * there must be one. Messages begin "<path>:<line>: ". A failure leaves nothing to destroy. */
Status table_parse(const char *path, const char *data, size_t size, Table *table);
void table_destroy(Table *table);

/* The first column that has one of the names, which are split by '|', or -1. */
int table_column(const Table *table, const char *names);
/* The same for a quantity with a unit, as in "x (mm)", "x/mm" or "x_mm". Gives the unit's size by a
 * function of base/units.h, or zero if the heading has no such unit. */
int table_quantity(const Table *table, const char *names, double (*unit_of)(const char *name),
                   double *unit);

static inline const double *table_row(const Table *table, int64_t row)
{
    return table->values + row * table->columns;
}

#endif
