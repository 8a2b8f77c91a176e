#include "scene/material_file.h"

#include "base/alloc.h"
#include "base/units.h"

#include <string.h>

static double unit_of_conductivity(const char *name)
{
    return strcmp(name, "s_m") == 0 || *name == '\0' ? 1 : strcmp(name, "s_cm") == 0 ? 100 : 0;
}

static const struct {
    const char *names;
    LossKind kind;
    double sign;
} loss_columns[] = {
    {"k|kappa|extinction_coefficient", LOSS_K, 1},
    {"eps_loss|eps''|epsilon''|e''|\u03B5''|\u03B5\u2033", LOSS_EPS, 1},
    {"eps_im|eps_imag|im_eps|imag_eps|epsilon_imag|im|imag", LOSS_EPS, -1},
    {"tan_delta|tand|tan_d|tandelta|tan|loss_tangent|tan_\u03B4|tan\u03B4", LOSS_TANGENT, 1},
    {"sigma|sigma_s_m|conductivity", LOSS_SIGMA, 1},
};

static const char EPS_NAMES[] = "eps|eps_r|eps_re|eps_real|re_eps|real_eps|re|real|eps'|epsilon|"
                                "epsilon_real|epsilon'|e'|permittivity|\u03B5|\u03B5'|\u03B5\u2032";

static Status find_abscissa(const Table *table, Measured *measured, int *column, double *unit)
{
    *column = table_quantity(table, "frequency|freq|f", unit_of_frequency, unit);
    if (*column < 0) {
        *column = table_quantity(table, "wavelength|wl|lambda|\u03BB", unit_of_length, unit);
        *unit *= 1e6;
        measured->by_wavelength = true;
    }
    if (*column < 0)
        return BAD_INPUT(
            "needs a header with a name for each of its %d columns, such as 'frequency "
            "(GHz), eps, tan_delta'; decimal commas need semicolons between columns",
            table->columns);
    if (*unit == 0)
        return BAD_INPUT("the column '%s' needs a unit in its heading, such as '%s'",
                         table->headings[*column].name,
                         measured->by_wavelength ? "wavelength (um)" : "frequency (GHz)");
    return STATUS_OK;
}

/* Finds the one column of loss, if any, and what to multiply it by. */
static Status find_loss(const Table *table, Measured *measured, int *column, double *factor)
{
    *column = -1;
    measured->loss_kind = LOSS_EPS;
    for (int i = 0; i < COUNT_OF(loss_columns); i++) {
        const int found = table_column(table, loss_columns[i].names);
        if (found < 0)
            continue;
        if (*column >= 0)
            return BAD_INPUT("the columns '%s' and '%s' both give the loss; keep one",
                             table->headings[*column].name, table->headings[found].name);
        *column = found;
        *factor = loss_columns[i].sign;
        measured->loss_kind = loss_columns[i].kind;
    }
    if (measured->loss_kind == LOSS_SIGMA)
        *factor = unit_of_conductivity(table->headings[*column].unit);
    if (measured->loss_kind == LOSS_SIGMA && *factor == 0)
        return BAD_INPUT("the conductivity must be in S/m or S/cm");
    return STATUS_OK;
}

typedef struct {
    int x, real, loss;
    double x_unit, loss_factor;
} Layout;

static Status find_layout(const Table *table, Measured *measured, Layout *layout)
{
    TRY(find_abscissa(table, measured, &layout->x, &layout->x_unit));
    TRY(find_loss(table, measured, &layout->loss, &layout->loss_factor));
    const int eps = table_column(table, EPS_NAMES),
              n = table_column(table, "n|index|refractive_index");
    measured->is_index = eps < 0 || measured->loss_kind == LOSS_K;
    layout->real = measured->is_index ? n : eps;
    if (layout->real < 0)
        return BAD_INPUT("needs a column named %s",
                         measured->loss_kind == LOSS_K ? "n, to go with k" : "eps or n");
    for (int i = 0; i < table->columns; i++) {
        const char *name = table->headings[i].name;
        if (*name && table_column(table, name) != i)
            return BAD_INPUT("two columns are named '%s'", name);
        if (*name && layout->loss < 0 && i != layout->x && i != eps && i != n)
            return BAD_INPUT("the column '%s' is not understood; loss is named eps_loss, eps_imag, "
                             "tan_delta, sigma or k",
                             name);
    }
    return STATUS_OK;
}

static Status refuse_conflicts(const char *path, const Curve *curve, double unit)
{
    for (int64_t i = 1; i < curve->count; i++) {
        const Sample *pair = curve->samples + i - 1;
        if (pair[0].x == pair[1].x && pair[0].y != pair[1].y)
            return BAD_INPUT("%s: two rows give different values at %.9g", path, pair[0].x / unit);
    }
    return STATUS_OK;
}

static Status take_table(const char *path, const Table *table, Report *report, Measured *measured)
{
    Layout layout = {0};
    if (find_layout(table, measured, &layout) != STATUS_OK)
        return BAD_INPUT("%s:%d: %s", path,
                         table->header_line ? table->header_line : table->lines[0],
                         error_message());
    for (int64_t i = 0; i < table->rows; i++) {
        const double x = table_row(table, i)[layout.x];
        if (x < 0 || (x == 0 && (measured->by_wavelength || table->rows == 1)))
            return BAD_INPUT("%s:%d: the %s must be positive, got %g", path, table->lines[i],
                             measured->by_wavelength ? "wavelength" : "frequency", x);
    }
    for (int i = 0; i < table->columns; i++)
        if (i != layout.x && i != layout.real && i != layout.loss)
            report_note(report, "%s: column %d, '%s', is not used", path, i + 1,
                        table->headings[i].name);
    curve_from_table(table, layout.x, layout.x_unit, layout.real, 1, &measured->real);
    if (layout.loss >= 0)
        curve_from_table(table, layout.x, layout.x_unit, layout.loss, layout.loss_factor,
                         &measured->loss);
    TRY(refuse_conflicts(path, &measured->real, layout.x_unit));
    return refuse_conflicts(path, &measured->loss, layout.x_unit);
}

Status material_file_parse(const char *path, const Bytes *bytes, Report *report, Measured *measured)
{
    *measured = (Measured){0};
    if (refractive_index_detect(bytes))
        return refractive_index_parse(path, bytes, measured);
    Table table;
    TRY(table_parse(path, bytes->data, bytes->size, &table));
    const Status status = take_table(path, &table, report, measured);
    table_destroy(&table);
    return status;
}
