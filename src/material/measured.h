/* Terms of a permittivity from measured data: two real curves, each a table or a formula. */
#ifndef VMOM_MATERIAL_MEASURED_H
#define VMOM_MATERIAL_MEASURED_H

#include "base/table.h"
#include "material/material.h"

enum { FORMULA_COUNT = 9, FORMULA_MAX_COEFFICIENTS = 17 };

typedef struct {
    double x, y;
} Sample;

/* A table, interpolated linearly, or one of refractiveindex.info's formulas for n, or else zero. */
typedef struct {
    int64_t count;
    Sample *samples; /* by rising x */
    int formula;     /* from 1 */
    double coefficients[FORMULA_MAX_COEFFICIENTS];
    double first, last; /* the range of x */
} Curve;

/* How the second curve gives the loss. */
typedef enum { LOSS_K, LOSS_EPS, LOSS_TANGENT, LOSS_SIGMA } LossKind;

typedef struct {
    bool by_wavelength; /* x is the wavelength in vacuum in micrometres, or else the frequency in Hz
                         */
    bool is_index;      /* the first curve is n, or else Re eps, which cannot go with LOSS_K */
    LossKind loss_kind;
    Curve real, loss;
} Measured;

static inline bool curve_exists(const Curve *curve)
{
    return curve->count > 0 || curve->formula > 0;
}

/* Takes two columns, in any order of rows, each times its unit. */
void curve_from_table(const Table *table, int x, double x_unit, int y, double y_unit, Curve *curve);
/* The most coefficients that a formula takes. */
int formula_length(int formula);

/* Copies the data. Its range is where both curves have values, and they must overlap. */
Status term_measured(const Measured *measured, Term *term);
void measured_destroy(Measured *measured);

#endif
