/* Terms of a permittivity from physical models. Arguments are valid, and in SI and Hz. */
#ifndef VMOM_MATERIAL_MODELS_H
#define VMOM_MATERIAL_MODELS_H

#include "material/material.h"

#define SILICON_EPS 12.0
#define SILICON_MASS 0.29 /* of a conduction electron, in electron masses */

/* -j sigma / (omega eps0), with sigma = sigma_dc / (1 + j omega tau). */
Term term_drude(double sigma_dc, double tau);
/* delta_eps / (1 + j omega tau) */
Term term_debye(double delta_eps, double tau);
/* delta_eps f0^2 / (f0^2 - f^2 + j f damping) */
Term term_lorentz(double delta_eps, double resonance, double damping);
/* The free electrons of n-type silicon. The mass is in electron masses, and a tau of zero takes the
 * scattering time from the mobility at 300 K. */
Term term_silicon(double electrons, double mass, double tau);

#endif
