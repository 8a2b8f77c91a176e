/* The integral and the peak of |F|^2. */
#include "fields/far_field.h"

#include "base/alloc.h"

#include <petscdt.h>

/* The caller frees it. */
static double *squares_on(const FarField *far, Angles angles)
{
    const int64_t count = (int64_t)angles.theta_count * angles.phi_count;
    Complex *f = NEW(Complex, 2 * count);
    double *squares = NEW(double, count);
    far_field_grid(far, angles, f, f + count);
    for (int64_t i = 0; i < count; i++)
        squares[i] = abs2(f[i]) + abs2(f[count + i]);
    free(f);
    return squares;
}

static double *spaced(int count, double first, double spacing)
{
    double *angles = NEW(double, count);
    for (int i = 0; i < count; i++)
        angles[i] = first + i * spacing;
    return angles;
}

/* Gauss in cos(theta), and the trapezoidal rule in phi. */
double far_field_integral(const FarField *far)
{
    const int rings = far_field_degree(far) + 1, around = 2 * rings;
    double *theta = NEW(double, rings), *weights = NEW(double, rings);
    double *phi = spaced(around, 0, 2 * PI / around);
    PetscCallAbort(PETSC_COMM_SELF, PetscDTGaussQuadrature(rings, -1, 1, theta, weights));
    for (int i = 0; i < rings; i++)
        theta[i] = acos(theta[i]);
    double *squares = squares_on(far, (Angles){rings, around, theta, phi}), sum = 0;
    for (int64_t i = 0; i < (int64_t)rings * around; i++)
        sum += weights[i / around] * squares[i];
    free(theta);
    free(phi);
    free(weights);
    free(squares);
    return sum * 2 * PI / around;
}

/* Neither rounding nor the solver's residual may choose among a symmetric pattern's equal peaks. */
static const double TIE = 1e-5;

/* A compass search in the plane that touches the sphere, where the poles are nothing special. */
static FarPeak climb(const FarField *far, FarPeak peak, double step)
{
    static const int moves[4][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    for (int tries = 0; step > 1e-6 && tries < 400; tries++) {
        const Direction from = direction_at(peak.theta, peak.phi);
        const double before = peak.f_squared;
        for (int m = 0; m < COUNT_OF(moves); m++) {
            double r[3];
            for (int a = 0; a < 3; a++)
                r[a] = from.r[a] + step * (moves[m][0] * from.theta[a] + moves[m][1] * from.phi[a]);
            const double theta = atan2(hypot(r[0], r[1]), r[2]);
            const double phi = fmod(atan2(r[1], r[0]) + 2 * PI, 2 * PI);
            Complex f[2];
            far_field_at(far, theta, phi, f);
            if (abs2(f[0]) + abs2(f[1]) > peak.f_squared * (1 + 1e-12))
                peak = (FarPeak){theta, phi, abs2(f[0]) + abs2(f[1])};
        }
        if (peak.f_squared == before)
            step /= 4;
    }
    return peak;
}

static int64_t first_highest(const double *squares, int64_t count)
{
    double highest = 0;
    for (int64_t i = 0; i < count; i++)
        highest = fmax(highest, squares[i]);
    int64_t first = 0;
    while (squares[first] * (1 + TIE) < highest)
        first++;
    return first;
}

/* Strikes out a sample and its neighbours, so that the next highest is on another lobe. */
static void strike_out(double *squares, int rings, int around, int ring, int place)
{
    for (int i = max_int(ring - 2, 0); i <= min_int(ring + 2, rings - 1); i++) {
        const double radius = sin(PI * i / (rings - 1));
        const int spread = radius * around > 4 ? (int)(2.01 / radius) : around / 2;
        for (int j = place - spread; j <= place + spread; j++)
            squares[(int64_t)i * around + (j + around) % around] = 0;
    }
}

/* The narrowest lobe is sampled within 30 % of its peak, so only the lobes whose samples come
 * that near to the best peak so far need be climbed. */
FarPeak far_field_peak(const FarField *far)
{
    enum { MAX_LOBES = 8 };
    const int degree = far_field_degree(far), rings = 2 * degree + 1, around = 4 * degree;
    const double spacing = 2 * PI / around;
    double *angles = spaced(around, 0, spacing);
    double *squares = squares_on(far, (Angles){rings, around, angles, angles});
    FarPeak best = {0};
    for (int lobe = 0; lobe < MAX_LOBES; lobe++) {
        const int64_t top = first_highest(squares, (int64_t)rings * around);
        if (squares[top] <= 0.7 * best.f_squared)
            break;
        const int ring = (int)(top / around), place = (int)(top % around);
        const FarPeak sample = {angles[ring], angles[place], squares[top]};
        const FarPeak peak = climb(far, sample, spacing / 2);
        if (peak.f_squared > best.f_squared * (1 + TIE))
            best = peak.f_squared > sample.f_squared * (1 + TIE / 100) ? peak : sample;
        strike_out(squares, rings, around, ring, place);
    }
    free(angles);
    free(squares);
    return best;
}
