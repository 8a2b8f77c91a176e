#include "fields/direction.h"
#include "study/ports/lobes.h"
#include "support/check.h"

/* A short dipole along the unit vector in `context`. */
static void dipole(const void *context, double theta, double phi, Complex field[2])
{
    const double *axis = context;
    const Complex moment[3] = {I * axis[0], I * axis[1], I * axis[2]};
    const Direction direction = direction_at(theta, phi);
    field[0] = component_along(moment, direction.theta);
    field[1] = component_along(moment, direction.phi);
}

static double sinc(double x)
{
    return x == 0 ? 1 : sin(x) / x;
}

/* A uniform aperture of 4 by 10 wavelengths, polarised along its short side, x. Backwards it has a
 * tenth of the field. */
static void aperture(const void *context, double theta, double phi, Complex field[2])
{
    (void)context;
    const Direction direction = direction_at(theta, phi);
    const double amplitude =
        sinc(4 * PI * direction.r[0]) * sinc(10 * PI * direction.r[1]) * (theta > PI / 2 ? 0.1 : 1);
    field[0] = amplitude * cos(phi);
    field[1] = -amplitude * sin(phi);
}

UNIT_TEST(a_tilted_dipole_has_a_ring_and_no_side_lobe)
{
    const double axis[3] = {0, 0.6, 0.8};
    const Lobes lobes = lobes_measure(&(Pattern){axis, dipole, 1}, PI / 2, 0);
    assert_near(lobes.e_plane_width, PI / 2, 1e-8);
    assert_near(lobes.h_plane_width, 2 * PI, 0);
    assert_near(lobes.side_lobe, 0, 0);
    assert_near(lobes.back, 1, 1e-12);
}

UNIT_TEST(an_aperture_has_the_widths_and_lobes_of_a_sinc)
{
    const Lobes lobes = lobes_measure(&(Pattern){NULL, aperture, 36}, 0, 0);
    const double half_power = 1.3915573783;
    assert_near(lobes.e_plane_width, 2 * asin(half_power / (4 * PI)), 1e-8);
    assert_near(lobes.h_plane_width, 2 * asin(half_power / (10 * PI)), 1e-8);
    assert_near(10 * log10(lobes.side_lobe), -13.26146, 2e-3);
    assert_near(lobes.back, 0.01, 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tilted_dipole_has_a_ring_and_no_side_lobe),
        cmocka_unit_test(an_aperture_has_the_widths_and_lobes_of_a_sinc)};
    return RUN_TESTS(tests);
}
