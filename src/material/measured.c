#include "material/measured.h"

#include "base/alloc.h"

#include <string.h>

static int compare_samples(const void *first, const void *second)
{
    const Sample *a = first, *b = second;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->y > b->y) - (a->y < b->y);
}

void curve_from_table(const Table *table, int x, double x_unit, int y, double y_unit, Curve *curve)
{
    curve->count = table->rows;
    curve->samples = NEW(Sample, table->rows);
    for (int64_t i = 0; i < table->rows; i++)
        curve->samples[i] =
            (Sample){table_row(table, i)[x] * x_unit, table_row(table, i)[y] * y_unit};
    qsort(curve->samples, (size_t)curve->count, sizeof(Sample), compare_samples);
    curve->first = curve->samples[0].x;
    curve->last = curve->samples[curve->count - 1].x;
}

static double interpolate(const Curve *curve, double x)
{
    const Sample *samples = curve->samples;
    int64_t below = 0, above = curve->count - 1;
    if (x <= samples[below].x || x >= samples[above].x)
        return samples[x <= samples[below].x ? below : above].y;
    while (above - below > 1) {
        const int64_t middle = (below + above) / 2;
        *(samples[middle].x <= x ? &below : &above) = middle;
    }
    const double t = (x - samples[below].x) / (samples[above].x - samples[below].x);
    return (1 - t) * samples[below].y + t * samples[above].y;
}

int formula_length(int formula)
{
    static const int lengths[FORMULA_COUNT] = {17, 17, 17, 17, 11, 11, 6, 4, 6};
    return lengths[formula - 1];
}

/* A term that a file leaves out is zero even at its pole. */
static double ratio(double numerator, double denominator)
{
    return numerator == 0 ? 0 : numerator / denominator;
}

static double power_series(const double *c, int from, double x)
{
    double sum = 0;
    for (int i = from; i < FORMULA_MAX_COEFFICIENTS; i += 2)
        sum += c[i] * pow(x, c[i + 1]);
    return sum;
}

/* The index at a wavelength x in micrometres; NaN where the formula gives a negative square. */
static double formula_index(int formula, const double *c, double x)
{
    const double x2 = x * x;
    double sum = c[0];
    switch (formula) {
    case 1: /* Sellmeier, with poles as wavelengths or as their squares */
    case 2:
        for (int i = 1; i < FORMULA_MAX_COEFFICIENTS; i += 2)
            sum += ratio(c[i] * x2, x2 - (formula == 1 ? c[i + 1] * c[i + 1] : c[i + 1]));
        return sqrt(1 + sum);
    case 3: /* polynomial */
        return sqrt(sum + power_series(c, 1, x));
    case 4:
        for (int i = 1; i < 9; i += 4)
            sum += ratio(c[i] * pow(x, c[i + 1]), x2 - pow(c[i + 2], c[i + 3]));
        return sqrt(sum + power_series(c, 9, x));
    case 5: /* Cauchy */
        return sum + power_series(c, 1, x);
    case 6: /* gases */
        for (int i = 1; i < FORMULA_MAX_COEFFICIENTS; i += 2)
            sum += ratio(c[i], c[i + 1] - 1 / x2);
        return 1 + sum;
    case 7: /* Herzberger */
        return sum + ratio(c[1] + ratio(c[2], x2 - 0.028), x2 - 0.028) +
               x2 * (c[3] + x2 * (c[4] + x2 * c[5]));
    case 8: /* (n^2 - 1) / (n^2 + 2) */
        sum += ratio(c[1] * x2, x2 - c[2]) + c[3] * x2;
        return sqrt((1 + 2 * sum) / (1 - sum));
    default:
        return sqrt(sum + ratio(c[1], x2 - c[2]) +
                    ratio(c[3] * (x - c[4]), (x - c[4]) * (x - c[4]) + c[5]));
    }
}

static double curve_value(const Curve *curve, double x)
{
    if (curve->formula > 0)
        return formula_index(curve->formula, curve->coefficients, x);
    return curve->count > 0 ? interpolate(curve, x) : 0;
}

/* Frequency to x and back are the same map. */
static double convert(const Measured *measured, double value)
{
    return measured->by_wavelength ? 1e6 * SPEED_OF_LIGHT / value : value;
}

static Complex measured_eps(const void *data, double frequency)
{
    const Measured *measured = data;
    const double x = convert(measured, frequency);
    const double first = curve_value(&measured->real, x), loss = curve_value(&measured->loss, x);
    const double real = measured->is_index ? first * first : first;
    switch (measured->loss_kind) {
    case LOSS_K:
        return real - loss * loss - I * 2 * first * loss;
    case LOSS_TANGENT:
        return real - I * real * loss;
    case LOSS_SIGMA:
        return real - I * loss / (2 * PI * frequency * EPSILON_0);
    default:
        return real - I * loss;
    }
}

static Sample *move_samples(Curve *curve, Sample *place)
{
    if (curve->count > 0)
        curve->samples = memcpy(place, curve->samples, (size_t)curve->count * sizeof(Sample));
    return place + curve->count;
}

Status term_measured(const Measured *measured, Term *term)
{
    const Curve *real = &measured->real;
    const Curve *loss = curve_exists(&measured->loss) ? &measured->loss : real;
    const double first = fmax(real->first, loss->first), last = fmin(real->last, loss->last);
    if (first > last)
        return BAD_INPUT("n is given from %g to %g um and k from %g to %g um, which do not overlap",
                         real->first, real->last, loss->first, loss->last);
    const size_t samples = (size_t)(measured->real.count + measured->loss.count);
    Measured *copy = alloc_zeroed(1, sizeof(Measured) + samples * sizeof(Sample));
    *copy = *measured;
    move_samples(&copy->loss, move_samples(&copy->real, (Sample *)(copy + 1)));
    const double ends[2] = {convert(measured, first), convert(measured, last)};
    *term = (Term){.eps = measured_eps,
                   .data = copy,
                   .lowest = fmin(ends[0], ends[1]),
                   .highest = fmax(ends[0], ends[1])};
    return STATUS_OK;
}

void measured_destroy(Measured *measured)
{
    free(measured->real.samples);
    free(measured->loss.samples);
    *measured = (Measured){0};
}
