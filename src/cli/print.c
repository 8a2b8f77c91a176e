#include "cli/print.h"

#include "cli/figures.h"

#include <math.h>
#include <stdbool.h>

enum { MOST_ROWS = 21, MOST_COLUMNS = 5 };

/* A run's table shows the first few of these that its results have. */
static const struct {
    const char *path, *heading;
} COLUMNS[] = {
    {"cross_sections_m2/extinction", "C_ext (m^2)"},
    {"cross_sections_m2/scattering", "C_sca (m^2)"},
    {"cross_sections_m2/absorption", "C_abs (m^2)"},
    {"z_ohm/0/0/0", "R11 (ohm)"},
    {"z_ohm/0/0/1", "X11 (ohm)"},
    {"max_directivity_dbi", "D max (dBi)"},
    {"efficiency/total", "efficiency"},
    {"waveguide/sources/*/power_w", "source 1 (W)"},
    {"thermal/power_w_per_hz", "P (W/Hz)"},
    {"thermal/std_error_w_per_hz", "+- (W/Hz)"},
    {"thermal/emissivity", "emissivity"},
    {"power_w/radiated", "radiated (W)"},
    {"power_w/lost", "lost (W)"},
};

static void print_grid(const json_t *summary)
{
    if (!(figure_number(summary, "grid/step_m") > 0))
        return;
    printf("grid      %s voxels of %s, %s scheme, %.0f unknowns\n",
           figure_cells(figure_at(summary, "grid/cells")).text,
           figure_scaled(figure_number(summary, "grid/step_m"), "m").text,
           figure_text(summary, "grid/scheme"), figure_number(summary, "grid/unknowns"));
    const double sampling = figure_number(summary, "grid/voxels_per_wavelength");
    if (sampling > 0)
        printf("sampling  %.1f voxels per wavelength in the densest material\n", sampling);
}

static int choose_columns(const json_t *result, size_t chosen[MOST_COLUMNS])
{
    /* Cross-sections and an efficiency each say what the powers would. */
    const int most = figure_at(result, "cross_sections_m2") ? 3
                     : figure_at(result, "z_ohm")           ? 4
                                                            : MOST_COLUMNS;
    int count = 0;
    for (size_t c = 0; c < sizeof COLUMNS / sizeof COLUMNS[0] && count < most; c++)
        if (figure_at(result, COLUMNS[c].path))
            chosen[count++] = c;
    return count;
}

static void print_row(const json_t *result, const size_t *columns, int count, bool iterated)
{
    printf("%14s", figure_scaled(figure_number(result, "frequency_hz"), "Hz").text);
    for (int c = 0; c < count; c++) {
        const double value = figure_number(result, COLUMNS[columns[c]].path);
        if (isnan(value))
            printf(" %13s", "-");
        else
            printf(" %13.6g", value);
    }
    if (!iterated)
        putchar('\n');
    else if (json_is_false(figure_at(result, "solved")))
        printf(" %10s\n", "fitted");
    else
        printf(" %10.0f %9.1e%s\n", figure_number(result, "iterations"),
               figure_number(result, "residual"),
               json_is_false(figure_at(result, "converged")) ? "  NOT CONVERGED" : "");
}

static void print_results(const json_t *results, bool iterated)
{
    size_t columns[MOST_COLUMNS];
    const int count = choose_columns(json_array_get(results, 0), columns);
    printf("\n%14s", "frequency");
    for (int c = 0; c < count; c++)
        printf(" %13s", COLUMNS[columns[c]].heading);
    printf(iterated ? " iterations  residual\n" : "\n");
    const size_t total = json_array_size(results), rows = total < MOST_ROWS ? total : MOST_ROWS;
    for (size_t row = 0; row < rows; row++)
        print_row(json_array_get(results, row == 0 ? 0 : row * (total - 1) / (rows - 1)), columns,
                  count, iterated);
    if (rows < total)
        printf("%zu of %zu results; spectrum.csv has them all\n", rows, total);
    putchar('\n');
}

void print_run(const json_t *summary, const char *folder)
{
    const json_t *results = figure_at(summary, "results");
    if (json_array_size(results) > 0) {
        print_grid(summary);
        bool iterated = false;
        for (size_t i = 0; i < json_array_size(results); i++)
            iterated |= figure_number(json_array_get(results, i), "residual") > 0;
        print_results(results, iterated);
        if (figure_number(summary, "thermal_band/power_w") > 0)
            printf("band      %.6g +- %.2g W\n", figure_number(summary, "thermal_band/power_w"),
                   figure_number(summary, "thermal_band/std_error_w"));
        printf("time      %.2f s, %.0f operator products\n",
               figure_number(summary, "timing_s/total"),
               figure_number(summary, "operator_products"));
    }
    printf("wrote     %s\n", folder);
}

static void print_bodies(const json_t *bodies, const char *kind)
{
    for (size_t i = 0; i < json_array_size(bodies); i++) {
        const json_t *body = json_array_get(bodies, i);
        printf("%-9s %s: %.7g voxels, %.6g m^3\n", kind, figure_text(body, "name"),
               figure_number(body, "voxels"), figure_number(body, "volume_m3"));
    }
}

void print_check(const json_t *summary)
{
    const json_t *frequencies = figure_at(summary, "frequencies_hz");
    const size_t count = json_array_size(frequencies);
    printf("study     %s at %s", figure_text(summary, "study"),
           figure_scaled(figure_number(frequencies, "0"), "Hz").text);
    if (count > 1)
        printf(" to %s, %zu frequencies",
               figure_scaled(json_number_value(json_array_get(frequencies, count - 1)), "Hz").text,
               count);
    putchar('\n');
    print_grid(summary);
    print_bodies(figure_at(summary, "shapes"), "shape");
    print_bodies(figure_at(summary, "ports"), "port");
    const double ranks = figure_number(summary, "memory/ranks");
    const double available = figure_number(summary, "memory/bytes_available");
    printf("memory    %s", figure_bytes(figure_number(summary, "memory/bytes_per_rank")).text);
    printf(ranks == 1 ? " on %.0f rank" : " on each of %.0f ranks", ranks);
    if (!isnan(available))
        printf("; %s are at hand here", figure_bytes(available).text);
    putchar('\n');
}

static void print_figure(const json_t *figure)
{
    const json_t *values = figure_at(figure, "values");
    printf("  %-30s", figure_text(figure, "name"));
    for (size_t i = 0; i < json_array_size(values); i++)
        printf(" %12.6g", json_number_value(json_array_get(values, i)));
    printf(" %12.6g +- %-8.2g %s", figure_number(figure, "extrapolated"),
           figure_number(figure, "error"), figure_text(figure, "trend"));
    if (!isnan(figure_number(figure, "order")))
        printf(", order %.1f", figure_number(figure, "order"));
    putchar('\n');
}

void print_ladder(const json_t *summary)
{
    const json_t *steps = figure_at(summary, "steps"), *figures = figure_at(summary, "figures");
    printf("%14s %20s %12s %22s\n", "step", "voxels", "unknowns", "voxels per wavelength");
    for (size_t i = 0; i < json_array_size(steps); i++) {
        const json_t *step = json_array_get(steps, i);
        printf("%14s %20s %12.0f %22.1f%s\n",
               figure_scaled(figure_number(step, "step_m"), "m").text,
               figure_cells(figure_at(step, "cells")).text, figure_number(step, "unknowns"),
               figure_number(step, "voxels_per_wavelength"),
               json_is_false(figure_at(step, "converged")) ? "  NOT CONVERGED" : "");
    }
    double result = -1;
    for (size_t f = 0; f < json_array_size(figures); f++) {
        const json_t *figure = json_array_get(figures, f);
        if (figure_number(figure, "result") != result) {
            result = figure_number(figure, "result");
            printf("\n%-32s", figure_scaled(figure_number(figure, "frequency_hz"), "Hz").text);
            for (size_t i = 0; i < json_array_size(steps); i++)
                printf(" %12s",
                       figure_scaled(figure_number(json_array_get(steps, i), "step_m"), "m").text);
            printf(" %12s    %s\n", "extrapolated", "error");
        }
        print_figure(figure);
    }
}
