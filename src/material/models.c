#include "material/models.h"

#include "base/alloc.h"

typedef struct {
    double strength, tau;
} Relaxation;

typedef struct {
    double strength, resonance, damping;
} Resonance;

static Complex debye_eps(const void *data, double frequency)
{
    const Relaxation *pole = data;
    return pole->strength / (1 + I * 2 * PI * frequency * pole->tau);
}

static Complex drude_eps(const void *data, double frequency)
{
    const Complex sigma = debye_eps(data, frequency);
    return -I * sigma / (2 * PI * frequency * EPSILON_0);
}

static Complex lorentz_eps(const void *data, double frequency)
{
    const Resonance *pole = data;
    const double f0 = pole->resonance;
    return pole->strength * f0 * f0 /
           ((f0 - frequency) * (f0 + frequency) + I * frequency * pole->damping);
}

Term term_drude(double sigma_dc, double tau)
{
    const Relaxation pole = {sigma_dc, tau};
    return (Term){.eps = drude_eps, .of_carriers = true, .data = alloc_copy(&pole, 1, sizeof pole)};
}

Term term_debye(double delta_eps, double tau)
{
    const Relaxation pole = {delta_eps, tau};
    return (Term){.eps = debye_eps, .data = alloc_copy(&pole, 1, sizeof pole)};
}

Term term_lorentz(double delta_eps, double resonance, double damping)
{
    const Resonance pole = {delta_eps, resonance, damping};
    return (Term){.eps = lorentz_eps, .data = alloc_copy(&pole, 1, sizeof pole)};
}

/* The fit for phosphorus of Masetti, Severi and Solmi, IEEE Trans. Electron Devices 30, 764 (1983),
 * which is in cm^2/Vs against a density in cm^-3. */
static double silicon_mobility(double electrons)
{
    const double n = electrons * 1e-6;
    return 1e-4 *
           (68.5 + 1345.5 / (1 + pow(n / 9.2e16, 0.711)) - 56.1 / (1 + pow(3.41e20 / n, 1.98)));
}

Term term_silicon(double electrons, double mass, double tau)
{
    const double charge_to_mass = ELECTRON_CHARGE / (mass * ELECTRON_MASS);
    if (tau == 0)
        tau = silicon_mobility(electrons) / charge_to_mass;
    return term_drude(electrons * ELECTRON_CHARGE * charge_to_mass * tau, tau);
}
