/* With s the distance from the short, h the thickness, beta_0 the wavenumber along the open guide
 * and (kx, ky) = pi (m/width, n/height) of length kc, the field in the slab is
 *
 *     TE:  E = amplitude S(s) z x grad(phi)/kc                       phi ~ cos(kx x) cos(ky y)
 *     TM:  E = amplitude (beta^2 S(s) grad(psi)/kc - kc C(s) psi z)  psi ~ sin(kx x) sin(ky y)
 *
 * for phi and psi of unit norm, S = exp(-j beta h) sin(beta s)/beta and C = dS/ds. The exponential
 * keeps both bounded in a thick lossy slab, and nothing is divided by beta. */
#include "study/waveguide/guide.h"

#include "base/alloc.h"
#include "material/material.h"

/* A frequency this close to a cut-off is on it. */
static const double CUTOFF_MARGIN = 1e-13;

static double cutoff_wavenumber(const Guide *guide, const GuideMode *mode)
{
    return PI * hypot(mode->m / guide->width, mode->n / guide->height);
}

static double open_wavenumber(const Guide *guide)
{
    return 2 * PI * guide->frequency * sqrt(guide->filling) / SPEED_OF_LIGHT;
}

static void standing_wave(Complex beta, double h, double s, Complex *sine, Complex *cosine)
{
    const Complex down = cexp(-I * beta * (h - s)), up = cexp(-I * beta * (h + s));
    *cosine = (down + up) / 2;
    if (cabs(beta * s) > 1)
        *sine = (down - up) / (2 * I * beta);
    else
        *sine = cexp(-I * beta * h) * (beta == 0 ? s : csin(beta * s) / beta);
}

/* Matches the tangential fields at the slab's face to those of a mode of unit amplitude. */
static void match_at_face(const Guide *guide, GuideMode *mode)
{
    if (eps_is_pec(guide->eps)) {
        mode->reflection = -1;
        return;
    }
    const double omega = 2 * PI * guide->frequency, k = open_wavenumber(guide);
    const double kc = cutoff_wavenumber(guide, mode), beta_0 = sqrt((k - kc) * (k + kc));
    const Complex eps = guide->eps / guide->filling;
    const Complex root = csqrt(eps * k * k - kc * kc);
    mode->beta = cimag(root) > 0 ? -root : root;
    Complex sine, cosine;
    standing_wave(mode->beta, guide->thickness, guide->thickness, &sine, &cosine);
    /* The slab's impedance over the open guide's is voltage/current. */
    const Complex voltage = I * sine * (mode->tm ? mode->beta * mode->beta : beta_0);
    const Complex current = cosine * (mode->tm ? eps * beta_0 : 1);
    mode->reflection = (voltage - current) / (voltage + current);
    const double drive = mode->tm ? 1 / (omega * EPSILON_0 * guide->filling) : omega * MU_0;
    mode->amplitude = 2 * I * sqrt(drive * beta_0) / (voltage + current);
}

static int by_cutoff(const void *first, const void *second)
{
    const GuideMode *a = first, *b = second;
    if (fabs(a->cutoff - b->cutoff) > CUTOFF_MARGIN * a->cutoff)
        return a->cutoff < b->cutoff ? -1 : 1;
    return a->n != b->n ? a->n - b->n : a->tm - b->tm;
}

double guide_mode_bound(const Guide *guide)
{
    const double k = open_wavenumber(guide);
    return 2 * (floor(k * guide->width / PI) + 1) * (floor(k * guide->height / PI) + 1);
}

GuideMode *guide_modes(const Guide *guide, int *count)
{
    const double k = open_wavenumber(guide);
    GuideMode *modes = NEW(GuideMode, (int64_t)guide_mode_bound(guide));
    *count = 0;
    for (int m = 0; m <= k * guide->width / PI; m++)
        for (int n = m == 0; n <= k * guide->height / PI; n++)
            for (int tm = 0; tm <= (m > 0 && n > 0); tm++) {
                GuideMode mode = {.tm = tm, .m = m, .n = n};
                mode.cutoff = guide->frequency * cutoff_wavenumber(guide, &mode) / k;
                if (mode.cutoff >= guide->frequency * (1 - CUTOFF_MARGIN))
                    continue;
                match_at_face(guide, &mode);
                modes[(*count)++] = mode;
            }
    qsort(modes, (size_t)*count, sizeof *modes, by_cutoff);
    return modes;
}

double guide_source_power(const Guide *guide, const GuideMode *mode, const double position[3],
                          const Complex moment[3])
{
    const double kx = PI * mode->m / guide->width, ky = PI * mode->n / guide->height;
    const double kc = cutoff_wavenumber(guide, mode);
    const double x = kx * (position[0] + guide->width / 2);
    const double y = ky * (position[1] + guide->height / 2);
    Complex sine, cosine;
    standing_wave(mode->beta, guide->thickness, position[2] + guide->thickness / 2, &sine, &cosine);
    const Complex along_x = moment[0] * cos(x) * sin(y), along_y = moment[1] * sin(x) * cos(y);
    const Complex along_z = moment[2] * sin(x) * sin(y);
    const Complex reaction =
        mode->tm ? mode->beta * mode->beta * sine * (kx * along_x + ky * along_y) / kc -
                       kc * cosine * along_z
                 : sine * (ky * along_x - kx * along_y) / kc;
    const double norm = (mode->m > 0 && mode->n > 0 ? 4 : 2) / (guide->width * guide->height);
    return norm * abs2(mode->amplitude * reaction) / 8;
}

/* (sinh x - x)/x^3 for x^2 = square, and so (x - sin x)/x^3 for -x^2; |square| is at most one. */
static double cubic_remainder(double square)
{
    double term = 1.0 / 6, sum = 0;
    for (int n = 4; n <= 20; n += 2) {
        sum += term;
        term *= square / (n * (n + 1));
    }
    return sum;
}

/* The integrals of |S|^2 and |C|^2 through the slab, from 2 |sin(beta s)|^2 = cosh(2 a s) -
 * cos(2 b s) for beta = b - j a, arranged so that no terms cancel in a thin slab. */
static void through_slab(Complex beta, double h, double *sines, double *cosines)
{
    const double x = -2 * cimag(beta) * h, y = 2 * fabs(creal(beta)) * h, scale = exp(-x);
    const double growth = x < 1 ? scale * x * x * cubic_remainder(x * x) /* sinh(x)/x - 1 */
                                : (1 - scale * scale) / (2 * x) - scale;
    const double ripple = scale * (y < 1 ? y * y * cubic_remainder(-y * y) : 1 - sin(y) / y);
    *sines = beta == 0 ? h * h * h / 3 : h * (growth + ripple) / (2 * abs2(beta));
    *cosines = h * (scale + (growth - ripple) / 2);
}

/* The sources have the peak spectral density 8 Theta sigma in each orientation, so the sum is
 * Theta sigma times the integral of |E|^2. */
double guide_slab_emission(const Guide *guide, const GuideMode *mode)
{
    if (eps_is_pec(guide->eps) || cimag(guide->eps) == 0)
        return 0;
    const double sigma = -2 * PI * guide->frequency * EPSILON_0 * cimag(guide->eps);
    const double kc = cutoff_wavenumber(guide, mode);
    double sines, cosines;
    through_slab(mode->beta, guide->thickness, &sines, &cosines);
    const double field =
        mode->tm ? abs2(mode->beta * mode->beta) * sines + kc * kc * cosines : sines;
    return sigma * abs2(mode->amplitude) * field;
}
