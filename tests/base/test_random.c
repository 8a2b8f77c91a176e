#include "support/check.h"

#include "base/random.h"

#include <math.h>

enum { DRAWS = 20000 };

static const RandomStream STREAM = {.seed = 7, .frequency = 3e11, .realization = 2, .purpose = 1};

static Complex correlation(RandomStream other, const int shift[3], int component)
{
    Complex sum = 0;
    for (int i = 0; i < DRAWS; i++) {
        const int at[3] = {i % 30 - 15, i / 30 % 30, i / 900};
        const int moved[3] = {at[0] + shift[0], at[1] + shift[1], at[2] + shift[2]};
        sum += random_phase(&STREAM, at, 0) * conj(random_phase(&other, moved, component));
    }
    return sum / DRAWS;
}

UNIT_TEST(phases_are_uniform)
{
    Complex first = 0, second = 0;
    for (int i = 0; i < DRAWS; i++) {
        const Complex phase = random_phase(&STREAM, (int[]){i, 0, 0}, 0);
        assert_near(cabs(phase), 1, 1e-15);
        first += phase;
        second += phase * phase;
    }
    assert_below(cabs(first) + cabs(second), 6 * sqrt(DRAWS));
}

UNIT_TEST(every_part_of_the_key_gives_new_numbers)
{
    const int still[3] = {0};
    const double noise = 4 / sqrt(DRAWS);
    const RandomStream others[] = {
        {8, 3e11, 2, 1}, {7, 6e11, 2, 1}, {7, 3e11 + 300, 2, 1}, {7, 3e11, 3, 1}, {7, 3e11, 2, 2}};
    for (int i = 0; i < COUNT_OF(others); i++)
        assert_near(correlation(others[i], still, 0), 0, noise);
    for (int a = 0; a < 3; a++)
        assert_near(correlation(STREAM, (int[]){a == 0, a == 1, a == 2}, 0), 0, noise);
    assert_near(correlation(STREAM, still, 1), 0, noise);
}

UNIT_TEST(a_frequency_rounded_otherwise_keeps_its_numbers)
{
    RandomStream rounded = STREAM;
    rounded.frequency = nextafter(STREAM.frequency, 0);
    assert_near(correlation(rounded, (int[3]){0}, 0), 1, 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(phases_are_uniform),
        cmocka_unit_test(every_part_of_the_key_gives_new_numbers),
        cmocka_unit_test(a_frequency_rounded_otherwise_keeps_its_numbers)};
    return RUN_TESTS(tests);
}
