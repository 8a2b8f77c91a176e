/* Material models and files, against values worked out by hand. */
#include "support/check.h"
#include "support/scenes.h"

#define ONE_MICRON "299792.458"

/* The material m at one frequency, in GHz. */
static Status load(const char *material, const char *frequency, const char *file)
{
    char *text = alloc_printf("units: {length: mm, frequency: GHz}\nfrequencies: %s\n"
                              "grid: {step: 1, size: [1, 1, 1]}\nmaterials:\n  m: %s\n"
                              "shapes: {type: sphere, radius: 0.5, material: m}\n",
                              frequency, material);
    const Status status = try_scene(text, file, NULL);
    free(text);
    return status;
}

static Complex eps_of(const char *material, const char *frequency, const char *file)
{
    Complex eps = 0;
    assert_ok(load(material, frequency, file));
    assert_ok(material_eps(tried_scene()->materials[0], tried_scene()->frequencies[0], &eps));
    return eps;
}

UNIT_TEST(models)
{
    assert_near(eps_of("{eps: 12, eps_loss: 1}", "300", NULL), 12 - I, 0);
    assert_near(eps_of("{eps: [12, -1]}", "300", NULL), 12 - I, 0);
    assert_near(eps_of("{eps: 2, tan_delta: 0.01}", "300", NULL), 2 - 0.02 * I, 1e-15);
    assert_near(eps_of("{sigma: 1}", "1", NULL), 1 - 17.975104 * I, 1e-6);
    /* omega tau = 1 in the next two. */
    assert_near(eps_of("{eps: 12, drude: {sigma_dc: 2, tau: 1.591549431e-10}}", "1", NULL),
                12 - 17.975104 * (1 + I), 1e-6);
    assert_near(material_conductivity(tried_scene()->materials[0], 1e9), 1 - I, 1e-8);
    assert_near(eps_of("{eps: 5, debye: {delta_eps: 70, tau: 1.591549431e-10}}", "1", NULL),
                40 - 35 * I, 1e-7);
    assert_near(material_conductivity(tried_scene()->materials[0], 1e9), 35 / 17.975104, 1e-6);
    assert_near(eps_of("{lorentz: [{delta_eps: 2, frequency: 100, damping: 10},"
                       " {delta_eps: 3, frequency: 200, damping: 0}]}",
                       "100", NULL),
                5 - 20 * I, 1e-12);
    assert_ok(load("pec", "1", NULL));
}

/* Handbooks give 0.53 ohm cm for 1e16 phosphorus atoms in a cubic centimetre. */
UNIT_TEST(doped_silicon)
{
    const Complex eps = eps_of("{silicon: {electrons: 1e22}}", "1", NULL);
    const Complex resistivity = 1 / material_conductivity(tried_scene()->materials[0], 1e9);
    assert_near(creal(resistivity), 0.0053, 0.0001);
    assert_near(cimag(resistivity) / creal(resistivity) / (2 * PI * 1e9), 1.952e-13, 1e-16);
    assert_near(eps + I * 17.97510358 / resistivity, 12, 1e-5);
    assert_near(
        eps_of("{eps: 11.7, silicon: {electrons: 1e22, tau: 1e-13, mass: 0.5}}", "300", NULL),
        eps_of("{eps: 11.7, drude: {sigma_dc: 56.358807, tau: 1e-13}}", "300", NULL), 1e-6);
}

UNIT_TEST(gain_and_singular_values_are_refused)
{
    const char *gains[] = {"{eps: [12, 1]}", "{eps_loss: -1}", "{tan_delta: -0.1}", "{sigma: -1}",
                           "{debye: {delta_eps: -1, tau: 1e-12}}"};
    for (int i = 0; i < COUNT_OF(gains); i++)
        assert_refused(load(gains[i], "300", NULL), "gain: time goes as exp(+j omega t)");
    assert_refused(load("{file: m.csv}", "1", "f (GHz),eps,eps_imag\n1,2,0.1\n"), "means gain");
    assert_refused(load("{eps: 0}", "1", NULL), "materials.m: has a permittivity of zero");
    assert_refused(load("{lorentz: {delta_eps: 1, frequency: 2, damping: 0}}", "[1, 2]", NULL),
                   "no finite permittivity at 2 GHz");
}

UNIT_TEST(database_formulas)
{
    /* At a wavelength of 2 um. */
    const struct {
        const char *coefficients;
        double eps;
    } cases[] = {{"0.5 1 1.5", 1.5 + 4 / 1.75},
                 {"0.5 1 1.5", 1.5 + 4 / 2.5},
                 {"2 0.5 2 4 -2", 5},
                 {"2 3 1 0.5 2 0 0 2 2 0.25 3", 2 + 6 / 3.75 + 2},
                 {"1.5 2 -2", 4},
                 {"0.5 1 2.25", 4},
                 {"1 3.972 15.776784 0.25 0.0625 0.015625", 36},
                 {"0.1 0.1 2 0.05", 4},
                 {"2 3 1 4 1 3", 4}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char *file = alloc_printf("DATA:\n  - type: formula %d\n    wavelength_range: 1 3\n"
                                  "    coefficients: %s\n",
                                  i + 1, cases[i].coefficients);
        assert_near(eps_of("{file: m.yml}", "149896.229", file), cases[i].eps, 1e-12);
        free(file);
    }
}

UNIT_TEST(database_tables)
{
    const char *both = "COMMENTS: |\n  Made up.\nDATA:\n  - type: tabulated nk\n    data: |\n"
                       "      1.5 4 0.4\n      0.5 2 0.2\nPROPERTIES: {type: formula A}\n";
    assert_near(eps_of("{file: m.yml}", ONE_MICRON, both), (3 - 0.3 * I) * (3 - 0.3 * I), 1e-12);
    assert_ok(try_scene("units: {length: mm, frequency: GHz}\nfrequencies: 300\n"
                        "grid: {step: 1, size: [1, 1, 1]}\nmaterials: {unused: {file: m.yml}}\n",
                        both, NULL));
    assert_refused(load("{file: m.yml}", "300", both),
                   "scene.yaml:5: materials.m: m.yml: 0.3 THz is outside the range of its data, "
                   "199.8616 to 599.5849 THz (wavelengths of 0.5 to 1.5 um)");
    const char *apart = "DATA:\n- type: tabulated n\n  data: |\n    0.5 2\n    1.5 4\n"
                        "- type: tabulated k\n  data: |\n    0.5 0.1\n    0.8 0.1\n";
    assert_refused(load("{file: m.yml}", ONE_MICRON, apart), "0.5 to 0.8 um");
    assert_near(eps_of("{file: m.yml, ignore_loss: true}", ONE_MICRON, apart), 9, 1e-12);
    assert_refused(
        load("{file: m.yml}", "1", "DATA:\n- type: tabulated n\n  data: |\n    1 2\n    2 x\n"),
        "m.yml:5: column 2");
}

UNIT_TEST(tables_against_frequency)
{
    const char *files[] = {
        "frequency (GHz),eps,eps_loss\n100,3,0.1\n300,5,0.3\n",
        "Eps';Eps'';Freq [THz]\n5;0,3;0,3\n3;0,1;0,1\n",
        "frequency_hz,eps_real,eps_imag,error\n1e11,3,-0.1,9\n3e11,5,-0.3,9\n",
        "f (GHz),Re(eps),tan(delta)\n100,3,0.05\n300,5,0.05\n",
        "f (GHz),eps,sigma (S/cm)\n200,4,0.0222530011089\n",
        "wavelength (\xB5m),n,k\n1498.96229,2.000624512299,0.04998439206\n",
    };
    for (int i = 0; i < COUNT_OF(files); i++)
        assert_near(eps_of("{file: m.csv}", "200", files[i]), 4 - 0.2 * I, 1e-9);
    assert_refused(load("{file: m.csv}", "[200, 301]", files[0]),
                   "301 GHz is outside the range of its data, 100 to 300 GHz");
    assert_refused(load("{file: m.csv}", "1", "frequency,eps\n1,2\n"),
                   "m.csv:1: the column 'frequency' needs a unit");
    assert_refused(load("{file: m.csv}", "1", "1,2\n"), "needs a header");
    assert_refused(load("{file: m.csv}", "1", "f (GHz),eps,lost\n1,2,3\n"),
                   "'lost' is not understood");
    assert_refused(load("{file: m.csv}", "1", "f (GHz),eps\n1,2\n1,3\n"), "different values at 1");
    assert_refused(load("{file: m.csv, eps: 2}", "200", files[0]), "cannot go with `file`");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(models),
                                       cmocka_unit_test(doped_silicon),
                                       cmocka_unit_test(gain_and_singular_values_are_refused),
                                       cmocka_unit_test(database_formulas),
                                       cmocka_unit_test(database_tables),
                                       cmocka_unit_test(tables_against_frequency)};
    return RUN_TESTS(tests);
}
