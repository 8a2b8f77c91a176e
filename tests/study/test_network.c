#include "study/ports/network.h"
#include "support/check.h"

#include <math.h>

/* A T of 10 and 20 + 5j in series and 30 - 40j across, between references of 50 and 75 ohms. */
static const Complex tee[4] = {40 - 40 * I, 30 - 40 * I, 30 - 40 * I, 50 - 35 * I};

static Network tee_network(void)
{
    Network network = network_create(2);
    const Complex determinant = tee[0] * tee[3] - tee[1] * tee[2];
    for (int i = 0; i < 4; i++)
        network.y[i] = (i % 3 == 0 ? tee[3 - i] : -tee[i]) / determinant;
    network.reference[0] = 50;
    network.reference[1] = 75;
    assert_ok(network_from_y(&network));
    return network;
}

UNIT_TEST(a_tee_has_its_textbook_matrices)
{
    Network network = tee_network();
    for (int i = 0; i < 4; i++)
        assert_near(network.z[i], tee[i], 1e-12);
    const Complex below = (tee[0] + 50) * (tee[3] + 75) - tee[1] * tee[2];
    assert_near(network.s[0], ((tee[0] - 50) * (tee[3] + 75) - tee[1] * tee[2]) / below, 1e-14);
    assert_near(network.s[2], 2 * tee[2] * sqrt(50 * 75) / below, 1e-14);
    assert_below(network_asymmetry(&network), 1e-14);
    assert_true(network_passivity(&network) > 0);
    assert_ok(network_from_s(&network));
    for (int i = 0; i < 4; i++)
        assert_near(network.z[i], tee[i], 1e-12);
    network_destroy(&network);
}

UNIT_TEST(sources_and_loads_obey_kirchhoff)
{
    Network network = tee_network();
    network.source_impedance[0] = 50 + 10 * I;
    network.source_impedance[1] = 25;
    Drive drive;
    assert_ok(network_drive(&network, (Complex[]){2 * I, 0}, &drive));
    const Complex seen = tee[0] - tee[1] * tee[2] / (tee[3] + 25);
    const Complex current = 2 * I / (50 + 10 * I + seen);
    assert_near(drive.current[0], current, 1e-15);
    assert_near(drive.voltage[0], seen * current, 1e-14);
    assert_near(drive.voltage[1], -25 * drive.current[1], 1e-14);
    assert_near(drive.input, creal(2 * I * conj(current)) / 2, 1e-15);
    assert_near(drive.source, (50 * abs2(current) + 25 * abs2(drive.current[1])) / 2, 1e-15);
    assert_near(drive.available, 4.0 / 400, 1e-15);
    drive_destroy(&drive);
    network_destroy(&network);
}

UNIT_TEST(an_ideal_source_is_mismatched_against_the_reference)
{
    Network network = network_create(1);
    network.y[0] = 1 / (73 + 42 * I);
    network.reference[0] = 50;
    assert_ok(network_from_y(&network));
    Drive drive;
    assert_ok(network_drive(&network, (Complex[]){1}, &drive));
    assert_near(drive.accepted / drive.available, 1 - abs2(network.s[0]), 1e-14);
    drive_destroy(&drive);
    network_destroy(&network);
}

UNIT_TEST(faulty_networks_are_found)
{
    Network network = tee_network();
    network.y[1] = network.y[2] = 1;
    assert_true(network_passivity(&network) < -1);
    network.y[1] = 0;
    assert_ok(network_from_y(&network));
    assert_true(network_asymmetry(&network) > 1);
    network.y[0] = network.y[1] = network.y[2] = network.y[3] = 1;
    assert_refused(network_from_y(&network), "no impedance matrix");
    network_destroy(&network);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tee_has_its_textbook_matrices),
        cmocka_unit_test(sources_and_loads_obey_kirchhoff),
        cmocka_unit_test(an_ideal_source_is_mismatched_against_the_reference),
        cmocka_unit_test(faulty_networks_are_found)};
    return RUN_TESTS(tests);
}
