#include "study/ports/network.h"

#include "base/alloc.h"

#include <lapacke.h>
#include <math.h>
#include <stdbool.h>

Network network_create(int count)
{
    const int64_t entries = (int64_t)count * count;
    return (Network){.count = count,
                     .y = NEW(Complex, entries),
                     .z = NEW(Complex, entries),
                     .s = NEW(Complex, entries),
                     .reference = NEW(double, count),
                     .source_impedance = NEW(Complex, count)};
}

void network_destroy(Network *network)
{
    free(network->y);
    free(network->z);
    free(network->s);
    free(network->reference);
    free(network->source_impedance);
    *network = (Network){0};
}

/* Overwrites `right` with matrix^-1 right, and the matrix with its factors. */
static bool solve(int n, Complex *matrix, int columns, Complex *right)
{
    lapack_int *pivots = NEW(lapack_int, n);
    const lapack_int info =
        LAPACKE_zgesv(LAPACK_ROW_MAJOR, n, columns, matrix, n, pivots, right, columns);
    free(pivots);
    return info == 0;
}

/* out = (I + in)^-1 (I - in), which takes the normalised Y to S and back. It works in place. */
static bool cayley_transform(int n, const Complex *in, Complex *out)
{
    Complex *sum = NEW(Complex, (int64_t)n * n);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            sum[i * n + j] = (i == j) + in[i * n + j];
            out[i * n + j] = (i == j) - in[i * n + j];
        }
    const bool exists = solve(n, sum, n, out);
    free(sum);
    return exists;
}

/* out = R^power in R^power, with R the diagonal of references. */
static void normalise(const Network *network, const Complex *in, double power, Complex *out)
{
    const int n = network->count;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            out[i * n + j] =
                in[i * n + j] * pow(network->reference[i] * network->reference[j], power);
}

static Status invert_y(Network *network)
{
    const int n = network->count;
    Complex *factors = alloc_copy(network->y, (int64_t)n * n, sizeof(Complex));
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            network->z[i * n + j] = i == j;
    const bool exists = solve(n, factors, n, network->z);
    free(factors);
    return exists ? STATUS_OK
                  : BAD_INPUT("the ports have no impedance matrix: some set of voltages on them "
                              "drives no current");
}

Status network_from_y(Network *network)
{
    normalise(network, network->y, 0.5, network->s);
    if (!cayley_transform(network->count, network->s, network->s))
        return FAILURE("the ports' admittance matrix has no scattering matrix");
    return invert_y(network);
}

Status network_from_s(Network *network)
{
    if (!cayley_transform(network->count, network->s, network->y))
        return FAILURE("the ports' scattering matrix has no admittance matrix");
    normalise(network, network->y, -0.5, network->y);
    return invert_y(network);
}

Complex network_wave_voltage(const Network *network, int port, int driven)
{
    return sqrt(network->reference[port]) *
           ((port == driven) + network->s[port * network->count + driven]);
}

Complex network_voltage_wave(const Network *network, int port, int driven)
{
    const double reference = network->reference[port];
    return ((port == driven) + reference * network->y[port * network->count + driven]) /
           (2 * sqrt(reference));
}

double network_asymmetry(const Network *network)
{
    const int n = network->count;
    double largest = 0;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < i; j++)
            largest = fmax(largest, cabs(network->s[i * n + j] - network->s[j * n + i]));
    return largest;
}

double network_passivity(const Network *network)
{
    const int n = network->count;
    const Complex *y = network->y;
    for (int i = 0; i < n; i++)
        if (creal(y[i * n + i]) <= 0)
            return -1;
    Complex *scaled = NEW(Complex, (int64_t)n * n);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            scaled[i * n + j] = (y[i * n + j] + conj(y[j * n + i])) /
                                (2 * sqrt(creal(y[i * n + i]) * creal(y[j * n + j])));
    double *eigenvalues = NEW(double, n);
    const lapack_int info = LAPACKE_zheev(LAPACK_ROW_MAJOR, 'N', 'U', n, scaled, n, eigenvalues);
    const double least = info == 0 ? eigenvalues[0] : -1;
    free(eigenvalues);
    free(scaled);
    return least;
}

/* An ideal source could give any power, so it counts that of the wave (V + R I) / 2 sqrt(R). */
static double available_power(const Network *network, const Drive *drive, int port, Complex source)
{
    const double resistance = creal(network->source_impedance[port]);
    if (source == 0)
        return 0;
    if (resistance > 0)
        return abs2(source) / (8 * resistance);
    const double reference = network->reference[port];
    return abs2(drive->voltage[port] + reference * drive->current[port]) / (8 * reference);
}

/* Each source's voltage falls across its impedance and its gap: (I + Zs Y) V = Vs. */
Status network_drive(const Network *network, const Complex *source_voltage, Drive *drive)
{
    const int n = network->count;
    *drive = (Drive){.voltage = alloc_copy(source_voltage, n, sizeof(Complex)),
                     .current = NEW(Complex, n)};
    Complex *loop = NEW(Complex, (int64_t)n * n);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            loop[i * n + j] = (i == j) + network->source_impedance[i] * network->y[i * n + j];
    const bool exists = solve(n, loop, 1, drive->voltage);
    free(loop);
    if (!exists)
        return BAD_INPUT("the source impedances cancel the antenna's, so no current is finite");

    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            const Complex y = network->y[i * n + j];
            drive->current[i] += y * drive->voltage[j];
            /* The Hermitian part alone, lest a large reactive power round the real one away. */
            const Complex conductance = (y + conj(network->y[j * n + i])) / 2;
            drive->accepted += creal(conj(drive->voltage[i]) * conductance * drive->voltage[j]) / 2;
        }
        drive->source += abs2(drive->current[i]) * creal(network->source_impedance[i]) / 2;
        drive->available += available_power(network, drive, i, source_voltage[i]);
    }
    drive->input = drive->accepted + drive->source;
    return STATUS_OK;
}

void drive_destroy(Drive *drive)
{
    free(drive->voltage);
    free(drive->current);
    *drive = (Drive){0};
}
