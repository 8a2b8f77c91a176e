#include "study/thermal/spectrum.h"

#include "base/alloc.h"

#include <stdio.h>

double spectrum_theta(ThermalLaw law, double frequency, double temperature)
{
    if (law == LAW_RAYLEIGH_JEANS || temperature == 0)
        return BOLTZMANN * temperature;
    return PLANCK * frequency / expm1(PLANCK * frequency / (BOLTZMANN * temperature));
}

/* Where a set of rows is recorded, and the ending and the unit of its powers. */
typedef struct {
    const char *group, *suffix, *unit;
} Table;

static const Table SPECTRUM = {"thermal", "_w_per_hz", "W/Hz"}, BAND = {"thermal_band", "_w", "W"};

enum { PATH_CAPACITY = 80 };

/* The first temperature's value as a plain number, and all of them in a list if there are more. */
static void record_column(Record *record, const char *group, const char *name, const char *suffix,
                          const char *unit, const double *values, int64_t count)
{
    char path[PATH_CAPACITY];
    snprintf(path, sizeof path, "%s/%s%s", group, name, suffix);
    record_real(record, path, unit, SHOW_SUMMARY, values[0]);
    snprintf(path, sizeof path, "%s/by_temperature/%s%s", group, name, suffix);
    if (count > 1)
        record_array(record, path, unit, SHOW_SUMMARY | SHOW_CSV, VALUE_REAL, 1, &count, values);
}

static void record_table(Record *record, const Table *table, const Warmth *warmth,
                         const Emission *rows)
{
    const int64_t count = warmth->temperatures.count;
    double *power = NEW(double, 4 * count), *error = power + count;
    double *black_body = error + count, *emissivity = black_body + count;
    for (int t = 0; t < count; t++) {
        power[t] = rows[t].power;
        error[t] = rows[t].std_error;
        black_body[t] = rows[t].black_body;
        emissivity[t] = rows[t].emissivity;
    }
    const char *group = table->group;
    record_column(record, group, "temperature", "_k", "K", warmth->temperatures.values, count);
    record_column(record, group, "power", table->suffix, table->unit, power, count);
    record_column(record, group, "std_error", table->suffix, table->unit, error, count);
    record_column(record, group, "black_body", table->suffix, table->unit, black_body, count);
    record_column(record, group, "emissivity", "", "", emissivity, count);
    free(power);
}

void spectrum_record(Record *result, const Warmth *warmth, const Emission *rows)
{
    record_table(result, &SPECTRUM, warmth, rows);
}

static double recorded(const Record *result, const char *name, int temperature)
{
    char path[PATH_CAPACITY];
    snprintf(path, sizeof path, "%s/%s%s%s", SPECTRUM.group,
             temperature > 0 ? "by_temperature/" : "", name, SPECTRUM.suffix);
    const Entry *entry = record_find(result, path);
    return entry ? creal(entry_value(entry, temperature)) : NAN;
}

typedef struct {
    double frequency;
    const Record *result;
} Point;

static int by_frequency(const void *first, const void *second)
{
    const double a = ((const Point *)first)->frequency, b = ((const Point *)second)->frequency;
    return (a > b) - (a < b);
}

/* Each frequency has its own random numbers, so the errors add in quadrature. */
static Emission integrate(const Point *points, int count, int temperature)
{
    Emission band = {0};
    for (int i = 0; i < count; i++) {
        const double width =
            (points[min_int(i + 1, count - 1)].frequency - points[max_int(i - 1, 0)].frequency) / 2;
        const Record *result = points[i].result;
        band.power += width * recorded(result, "power", temperature);
        band.black_body += width * recorded(result, "black_body", temperature);
        band.std_error = hypot(band.std_error, width * recorded(result, "std_error", temperature));
    }
    band.emissivity = band.black_body > 0 ? band.power / band.black_body : 0;
    return band;
}

void spectrum_integrate(const Warmth *warmth, Record *const *results, int count, Record *run)
{
    Point *points = NEW(Point, count);
    int found = 0;
    for (int i = 0; i < count; i++)
        if (results[i])
            points[found++] = (Point){record_number(results[i], "frequency_hz"), results[i]};
    if (found >= 2) {
        qsort(points, (size_t)found, sizeof *points, by_frequency);
        Emission *rows = NEW(Emission, warmth->temperatures.count);
        for (int t = 0; t < warmth->temperatures.count; t++)
            rows[t] = integrate(points, found, t);
        record_real(run, "thermal_band/start_hz", "Hz", SHOW_SUMMARY, points[0].frequency);
        record_real(run, "thermal_band/stop_hz", "Hz", SHOW_SUMMARY, points[found - 1].frequency);
        record_table(run, &BAND, warmth, rows);
        free(rows);
    }
    free(points);
}
