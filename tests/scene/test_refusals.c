/* Bad scenes get a message with the place and the cause. */
#include "support/check.h"
#include "support/scenes.h"

#include <string.h>

#define HEAD "units: {length: mm, frequency: GHz}\nfrequencies: 300\ngrid: {step: 0.1}\n"
#define SHAPE(keys) HEAD "shapes:\n  - {" keys "}\n"
#define BALL SHAPE("type: sphere, radius: 1, material: pec")

typedef struct {
    const char *input, *words;
} Case;

UNIT_TEST(mistakes_in_the_file)
{
    static const Case cases[] = {
        {SHAPE("type: sphere, radius: -1"),
         "scene.yaml:5: shapes[0].radius: must be positive, got -1"},
        {SHAPE("type: sphere, radus: 1"),
         "scene.yaml:5: shapes[0].radus: unknown key; did you mean 'radius'?"},
        {SHAPE("type: sphere, radius: 1, material: pec, centre: [0, 0, 0]"),
         "did you mean 'center'?"},
        {SHAPE("type: sphere, radius: 1, material: pec, colour: red"), "the keys here are"},
        {SHAPE("type: sphere, material: pec"), "scene.yaml:5: shapes[0].radius: is required"},
        {SHAPE("type: spere"), "did you mean 'sphere'?"},
        {SHAPE("type: sphere, radius: 1, material: pce"),
         "unknown material 'pce'; did you mean 'pec'?"},
        {SHAPE("type: sphere, radius: .nan"), "must be a finite number"},
        {SHAPE("type: sphere, radius: 1 mm"), "in the scene's units"},
        {SHAPE("type: sphere, radius: 1, Radius: 2"), "duplicate key"},
        {SHAPE("type: sphere, name: \"a\\nb\""), "one line"},
        {SHAPE("type: cuboid, size: [1, 0,5, 1]"), "decimal comma"},
        {SHAPE("type: cuboid, size: [1; 1; 1]"), "semicolons"},
        {SHAPE("type: cuboid, size: [1, 1, 0], material: {eps: 4}"), "only a conductor"},
        {BALL "materials: {si: {eps: 11,9}}",
         "scene.yaml:6: materials.si.eps: write a decimal point, not a decimal comma"},
        {BALL "materials:\n  si:\n    eps: 11,9",
         "scene.yaml:8: materials.si.eps: must be a finite number, got '11,9'; write a decimal "
         "point"},
        {BALL "materials: {si: {eps: 12-1j}}", "[re, im]"},
        {BALL "materials: {si: {eps:12}}", "a colon and a space"},
        {BALL "materials: {pec: {eps: 2}}", "built in"},
        {BALL "materails: {}", "scene.yaml:6: materails: unknown key; did you mean 'materials'?"},
        {BALL "frequencies: 1", "scene.yaml:6: frequencies: duplicate key, first given on line 2"},
        {BALL "solver: {tol: 1e-3}", "did you mean 'tolerance'?"},
        {BALL "solver: fast", "solver: must be a map"},
        {BALL "solver:\n\ttolerance: 1e-3", "scene.yaml:7: not valid YAML"},
        {BALL "plane_wave: {}\nthermal: {temperature: 300}", "one study"},
        {BALL "background: pec", "cannot be a perfect conductor"},
        {BALL "background: {sigma: 1e7}", "cannot be a conductor"},
        {BALL "---\nshapes: []", "second YAML document"},
        {BALL "solver: &a {tolerance: *a}", "inside what it names"},
        {BALL "solver: !!python/object:a {}", "tag"},
        {"frequencies: 300", "scene.yaml:1: units: is required"},
        {"units: {length: mm}", "units.frequency: is required"},
        {HEAD, "has no shapes to fit"},
        {"# nothing\n", "scene.yaml:1: is empty"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_refused(try_scene(cases[i].input, NULL, NULL), cases[i].words);
}

UNIT_TEST(mistakes_in_overrides)
{
    static const Case cases[] = {
        {"grid.step=-1", "scene.yaml: --set grid.step=-1: grid.step: must be positive, got -1"},
        {"grid.stpe=1", "--set grid.stpe=1: grid.stpe: unknown key; did you mean 'step'?"},
        {"gird.size=null", "did you mean 'grid'?"},
        {"grid.step", "must have the form key=value"},
        {"=1", "the path must have"},
        {"grid.size=[1, 2", "--set grid.size=[1, 2: grid.size: not valid YAML"},
        {"shapes[2].radius=1", "no item 2 in a list of 1"},
        {"shapes.lens.radius=1", "neither the index nor the name"},
        {"frequencies.points=3", "is a single value"},
        {"frequencies=[1,5, 2,5]", "decimal comma"},
        {"frequencies=[1, 2, 1]", "holds 1 twice"},
        {"frequencies={start: 1, stop: 2, points: 2.5}", "whole number"},
        {"frequencies={start: 1, stop: 2, points: 5, adaptive: true}", "needs `ports`"},
        {"units.length=furlong", "must be one of m, cm"},
        {"symmetry.w=electric", "unknown key"},
        {"grid.file=/no/such/grid.h5", "/no/such/grid.h5"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_refused(try_scene(BALL, NULL, OVERRIDES(cases[i].input)), cases[i].words);
}

static void check_repeated(const char *start, const char *piece, int count, const char *end,
                           const char *words)
{
    const size_t length = strlen(piece);
    char *middle = NEW(char, (int64_t)length *count + 1);
    for (size_t i = 0; i < length * (size_t)count; i++)
        middle[i] = piece[i % length];
    char *text = alloc_printf("%s%s%s", start, middle, end);
    assert_refused(try_scene(text, NULL, NULL), words);
    free(text);
    free(middle);
}

UNIT_TEST(limits)
{
    check_repeated("a: ", "[", 100000, "", "nested deeper than the limit of 32");
    check_repeated(HEAD "shapes: [", "{},", 30001, "]", "more than the limit of 30000");
    check_repeated("a: [", "&a 1,", 1001, "]", "more anchors");
    check_repeated("a: [&a 1", ",*a", 100001, "]", "more aliases");
    check_repeated("a: {", "k: 1,", 1001, "}", "more keys");
    check_repeated("a: [&a [1,1,1,1,1,1,1,1,1,1]", ",&b [*a,*a,*a,*a,*a,*a],&a [*b,*b,*b,*b,*b,*b]",
                   9, "]", "more values than the limit of 1000000");
    assert_refused(
        try_scene(BALL, NULL, OVERRIDES("frequencies={start: 1, stop: 2, points: 1e12}")),
        "limit of 100000");
    assert_refused(try_scene(BALL, NULL, OVERRIDES("frequencies={start: 1, stop: 2, step: 1e-30}")),
                   "limit of 100000");
    assert_refused(try_scene(BALL, NULL, OVERRIDES("grid.step=1e-10")),
                   "2e+10 cells, past the limit");
    assert_refused(try_scene(BALL, NULL, OVERRIDES("shapes.0.center=[1e11, 0, 0]")),
                   "steps from the origin");
    assert_ok(try_scene(BALL, NULL, OVERRIDES("grid={step: 0.002, size: [3, 3, 3]}")));
    assert_int_equal(box_count(grid_box(&tried_scene()->grid)), 3375000000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(mistakes_in_the_file),
                                       cmocka_unit_test(mistakes_in_overrides),
                                       cmocka_unit_test(limits)};
    return RUN_TESTS(tests);
}
